import type { VNode } from "preact";
import { useStore } from "../store";
import type { MissionClock } from "./MissionClock";
import { widthOf, type TimeScale } from "./timeScale";

/** Pales what a run under way has yet to do. */
export function Future({ clock, x }: { clock: MissionClock; x: TimeScale }): VNode | null {
  const nowS = useStore(clock.nowS);
  return nowS === undefined ? null : <rect class="future" x={Math.min(widthOf(x), Math.max(0, x(nowS)))} width="100%" height="100%" />;
}
