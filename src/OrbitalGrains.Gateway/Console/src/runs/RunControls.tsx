import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { tell } from "../events/prose";
import { clock } from "../format";
import type { Mission } from "../mission/mission";
import { lastAttempt } from "../service/chart";
import { call, path, post } from "../service/client";
import { useAction } from "../service/hooks";
import type { Run } from "../service/types";
import { Problem, submitting } from "../shell/parts";
import { href } from "../shell/route";
import { useStore } from "../store";

const FAULTS: { type: string; name: string; unit?: string; value?: string }[] = [
  { type: "battery", name: "Battery drops to", unit: "%", value: "8" },
  { type: "temperature", name: "Temperature rises to", unit: "°C", value: "80" },
  { type: "silence", name: "Falls silent" },
  { type: "error", name: "Reports ERROR" },
  { type: "safe", name: "Goes to SAFE" },
  { type: "depart", name: "Departs in order" },
  { type: "isl_down", name: "Loses its inter-satellite links" },
];

interface Props {
  run: Run;
  mission: Mission;
  onChange: () => void;
}

/** For a run that has not ended. */
export function RunControls({ run, mission, onChange }: Props): VNode {
  const action = useAction();
  const url = path`api/deployments/${run.id}`;
  const order = (request: () => Promise<unknown>): void => action.perform(() => request().then(onChange));

  function cancel(): void {
    if (confirm("Cancel this run? It cannot be resumed, and its record stays.")) {
      order(() => call(url, { method: "DELETE" }));
    }
  }

  return (
    <>
      <div class="toolbar">
        <Progress run={run} mission={mission} />
        {run.status === "interrupted" && (
          <button class="primary" onClick={() => order(() => post(`${url}/resume`, {}))}>
            Resume
          </button>
        )}
        <button onClick={cancel}>Cancel the run</button>
        {run.mode === "simulated" && <FaultForm mission={mission} onInject={(fault) => order(() => post(`${url}/faults`, fault))} />}
      </div>
      <Holdup run={run} mission={mission} />
      <Problem error={action.error} />
    </>
  );
}

/** Why a run is not moving. */
function Holdup({ run, mission }: { run: Run; mission: Mission }): VNode | null {
  if (run.status === "pending" && run.mode === "live") {
    return (
      <p class="notice notable">
        The run waits for the agents of its satellites to come to RUN. <a href={href("fleets")}>Fleets</a> shows which are present.
      </p>
    );
  }

  const troubled = (run.satellites ?? []).filter((member) => !member.present || member.state === "ERROR");
  const who = troubled
    .map((member) => `${member.name} (${member.present ? member.state : member.presence}, role ${member.role})`)
    .join(", ");
  const interrupt = mission.chart.incidents.findLast((event) => event.type === "job.interrupted");
  return run.status === "interrupted" ? (
    <p class="notice notable">
      {interrupt && `${tell(interrupt, mission.names)?.text ?? ""}. `}
      {who && `In trouble: ${who}. `}Resume plans what is left on the satellites that can go on.
    </p>
  ) : null;
}

function Progress({ run, mission }: { run: Run; mission: Mission }): VNode {
  const nowS = useStore(mission.clock.nowS) ?? run.elapsed_s;
  return (
    <>
      <progress aria-label="Progress" max={Math.max(run.planned_end_s, 1e-3)} value={nowS} />
      <span class="tight">{`${clock(nowS)} of ${clock(run.planned_end_s)}`}</span>
    </>
  );
}

function FaultForm({ mission, onInject }: { mission: Mission; onInject: (fault: object) => void }): VNode | null {
  const [fault, setFault] = useState(FAULTS[0]);
  const [picked, setPicked] = useState<string>();

  // Until a satellite is picked, the fault is aimed where it would show the most.
  const attempts = mission.steps.map(lastAttempt).filter((attempt) => attempt.satellite_id !== null);
  const busiest = attempts.find((attempt) => attempt.state === "executing") ?? attempts.find((attempt) => attempt.state === "pending");
  const satelliteId = picked ?? mission.satelliteId ?? busiest?.satellite_id ?? mission.chart.satellites[0]?.id;
  return !fault || satelliteId === undefined ? null : (
    <form
      class="row fault"
      aria-label="Inject a fault"
      onSubmit={submitting(() => onInject({ type: fault.type, value: fault.value, satellite_id: satelliteId }))}
    >
      <select aria-label="Satellite" value={satelliteId} onChange={(e) => setPicked(e.currentTarget.value)}>
        {mission.chart.satellites.map(({ id, name }) => (
          <option key={id} value={id}>
            {name}
          </option>
        ))}
      </select>
      <select aria-label="Fault" value={fault.type} onChange={(e) => setFault(FAULTS[e.currentTarget.selectedIndex])}>
        {FAULTS.map(({ type, name }) => (
          <option key={type} value={type}>
            {name}
          </option>
        ))}
      </select>
      {fault.unit && (
        <label>
          <input
            type="number"
            required
            step="any"
            aria-label={`Value in ${fault.unit}`}
            value={fault.value}
            onInput={(e) => setFault({ ...fault, value: e.currentTarget.value })}
          />
          {fault.unit}
        </label>
      )}
      <button>Inject the fault</button>
    </form>
  );
}
