import { least } from "d3-array";
import { megabytes, span, words } from "../format";
import { covers, type Names, type Step } from "../service/chart";
import { PASS_STRIP_PX, type Bar } from "./lanes";
import type { Line, Scene } from "./scene";

const REACH_PX = 4;

/** What lies under the pointer. */
export interface Pointed {
  text: string;
  step?: Step;
}

export function pointedAt(scene: Scene, xPx: number, yPx: number, names: Names): Pointed | undefined {
  const band = yPx < scene.skyPx ? scene.sky : scene.ground;
  const [downPx, timeS] = [yPx - band.shiftPx, scene.x.invert(xPx)];
  const lane = band.lanes.find((one) => one.topPx <= downPx && downPx < one.topPx + one.heightPx);
  if (!lane) {
    return undefined;
  }

  const isLevel = (bar: Bar): boolean => Math.abs(lane.topPx + bar.yPx + bar.heightPx / 2 - downPx) <= bar.heightPx / 2 + 1;
  const awayPx = (bar: Bar): number => Math.max(0, scene.x(bar.start_s) - xPx, xPx - scene.x(bar.end_s));
  const bar =
    least(
      lane.bars.filter((one) => isLevel(one) && awayPx(one) <= REACH_PX),
      awayPx,
    ) ??
    band.labels.find(
      (label) => Math.abs(label.yPx - downPx) <= label.bar.heightPx / 2 && label.xPx <= xPx && xPx <= label.xPx + label.widthPx,
    )?.bar;
  if (bar) {
    const state = bar.attempt ? (bar.attempt.state === "pending" ? "" : `, ${words(bar.attempt.state)}`) : ", as first planned";
    return { text: `${bar.step.name}: ${span(bar.start_s, bar.end_s)}${state}`, step: bar.step };
  }

  const line = scene.lines.find((one) => distancePx(one, xPx, yPx) <= REACH_PX);
  if (line) {
    const { transfer, leg } = line.arrow;
    const way = `${names.place(leg.from)} to ${names.place(leg.to)}, ${span(leg.start_s, leg.end_s)}`;
    return { text: `${names.cargo(transfer)}, ${megabytes(transfer.raw_data_mb)}: ${way}${transfer.aborted ? ", given up" : ""}` };
  }

  const passes =
    downPx > lane.topPx + lane.heightPx - 2 * PASS_STRIP_PX ? lane.satellite?.passes.filter((pass) => covers(pass, timeS)) : [];
  const eclipse = lane.satellite?.eclipses.find((one) => covers(one, timeS));
  return passes?.length
    ? { text: passes.map((pass) => `Pass over ${names.place(pass.station_id)}: ${span(pass.start_s, pass.end_s)}`).join("\n") }
    : eclipse && { text: `Eclipse: ${span(eclipse.start_s, eclipse.end_s)}` };
}

function distancePx({ x1, y1, x2, y2 }: Line, xPx: number, yPx: number): number {
  const along = ((xPx - x1) * (x2 - x1) + (yPx - y1) * (y2 - y1)) / ((x2 - x1) ** 2 + (y2 - y1) ** 2 || 1);
  const share = Math.min(1, Math.max(0, along));
  return Math.hypot(x1 + share * (x2 - x1) - xPx, y1 + share * (y2 - y1) - yPx);
}
