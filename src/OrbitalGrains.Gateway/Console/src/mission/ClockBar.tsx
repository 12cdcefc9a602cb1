import type { VNode } from "preact";
import { clock as clockText, utc } from "../format";
import type { Chart } from "../service/chart";
import { useAddress } from "../shell/route";
import { useStore } from "../store";
import type { MissionClock } from "./MissionClock";

export function ClockBar({ chart, clock }: { chart: Chart; clock: MissionClock }): VNode {
  const [timeS, motion, nowS] = [useStore(clock.timeS), useStore(clock.motion), useStore(clock.nowS)];
  useAddress({ t: motion === "stands" ? timeS.toFixed(1) : undefined });

  return (
    <div class="clock-bar">
      <button onClick={() => clock.togglePlay()}>{motion === "plays" ? "Pause" : "Play"}</button>
      <input
        type="range"
        aria-label="Mission time"
        aria-valuetext={clockText(timeS)}
        max={chart.span_s}
        step="any"
        value={timeS}
        onInput={(e) => clock.set(e.currentTarget.valueAsNumber)}
      />
      <time>
        <strong>{clockText(timeS)}</strong> {utc(chart.start, timeS)}
      </time>
      {nowS !== undefined && (
        <button aria-pressed={motion === "follows"} onClick={() => (clock.motion.value = motion === "follows" ? "stands" : "follows")}>
          Follow the run
        </button>
      )}
    </div>
  );
}
