import { range } from "d3-array";
import type { VNode } from "preact";
import { clock } from "../format";
import { widthOf, type TimeScale } from "./timeScale";

const TICK_STEPS_S = [0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200];
const LEAST_TICK_PX = 80;
const HEIGHT_PX = 24;

function tickStepS(x: TimeScale): number {
  return TICK_STEPS_S.find((stepS) => x(stepS) - x(0) >= LEAST_TICK_PX) ?? 86_400;
}

function ticksS(x: TimeScale): number[] {
  const stepS = tickStepS(x);
  return range(Math.ceil(x.invert(0) / stepS), x.invert(widthOf(x)) / stepS).map((tick) => tick * stepS);
}

export function gridPath(x: TimeScale, heightPx: number): string {
  return ticksS(x)
    .map((timeS) => `M${Math.round(x(timeS)) + 0.5},0v${heightPx}`)
    .join("");
}

export function Axis({ x }: { x: TimeScale }): VNode {
  return (
    <svg class="axis" width={widthOf(x)} height={HEIGHT_PX} aria-hidden="true">
      <path class="grid" d={gridPath(x, HEIGHT_PX)} />
      {ticksS(x)
        .filter((timeS) => x(timeS) < widthOf(x) - LEAST_TICK_PX * 0.6)
        .map((timeS, index) => (
          <text key={index} x={x(timeS) + 5} y={16}>
            {clock(timeS, tickStepS(x) < 1 ? 1 : 0)}
          </text>
        ))}
    </svg>
  );
}
