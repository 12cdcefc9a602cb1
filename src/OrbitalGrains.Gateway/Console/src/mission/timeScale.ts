import type { ScaleLinear } from "d3-scale";
import type { Interval } from "../service/chart";

const OVERHANG_PX = 8;

/** From mission seconds to pixels, with the start of the view at 0. */
export type TimeScale = ScaleLinear<number, number>;

export function isInView(time: Interval, x: TimeScale): boolean {
  return x(time.end_s) >= 0 && x(time.start_s) <= widthOf(x);
}

export function widthOf(x: TimeScale): number {
  return x.range()[1] ?? 0;
}

export function box(time: Interval, x: TimeScale, yPx: number, heightPx: number, leastPx = 0): string {
  const [leftPx, rightPx] = [leftOf(time, x), rightOf(time, x)];
  return isInView(time, x) ? `M${px(leftPx)},${yPx}H${px(Math.max(rightPx, leftPx + leastPx))}v${heightPx}H${px(leftPx)}z` : "";
}

// What reaches far out of view is cut, since at a deep zoom it would be millions of pixels long.
export function leftOf(time: Interval, x: TimeScale): number {
  return Math.max(-OVERHANG_PX, x(time.start_s));
}

export function rightOf(time: Interval, x: TimeScale): number {
  return Math.min(widthOf(x) + OVERHANG_PX, x(time.end_s));
}

export function px(value: number): number {
  return Math.round(value * 10) / 10;
}
