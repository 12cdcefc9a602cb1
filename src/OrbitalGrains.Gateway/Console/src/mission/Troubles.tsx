import { group } from "d3-array";
import type { VNode } from "preact";
import { tell } from "../events/prose";
import { clock } from "../format";
import type { LogEvent } from "../service/types";
import type { Mission } from "./mission";

const MOST_TROUBLES = 8;

/** Leads to the lanes of the satellites that had trouble, where there are too many lanes to see at once. */
export function Troubles({ mission }: { mission: Mission }): VNode | null {
  const bySatellite = group(mission.chart.incidents, (event) => event.satellite_id);
  const firsts = [...bySatellite].flatMap(([id, events]) => (id === undefined ? [] : events.slice(0, 1)));

  function show({ satellite_id, timestamp_s }: LogEvent): void {
    mission.chooseSatellite(satellite_id);
    mission.clock.set(timestamp_s);
  }

  return firsts.length === 0 ? null : (
    <div class="troubles">
      {firsts.slice(-MOST_TROUBLES).map((event) => (
        <button key={event.seq} class="link" onClick={() => show(event)}>
          {clock(event.timestamp_s)} {tell(event, mission.names)?.text}
        </button>
      ))}
    </div>
  );
}
