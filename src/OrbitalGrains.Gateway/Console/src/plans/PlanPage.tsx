import type { VNode } from "preact";
import { duration, megabytes, number, shortId, utc, words } from "../format";
import { MissionView } from "../mission/MissionView";
import { useMission } from "../mission/useMission";
import { requestOf } from "../request/drafts";
import type { Chart } from "../service/chart";
import { get, path } from "../service/client";
import { useResource } from "../service/hooks";
import type { Plan } from "../service/types";
import { Figures, Heading, Loading, Warnings } from "../shell/parts";
import { href } from "../shell/route";
import { RunForm } from "./RunForm";

export function PlanPage({ id }: { id: string }): VNode {
  const { value, error } = useResource(
    (signal) => Promise.all([get<Plan>(path`v1/plan/${id}`, signal), get<Chart>(path`v1/plan/${id}/timeline`, signal)]),
    [],
  );
  return value ? <Loaded plan={value[0]} chart={value[1]} /> : <Loading title="Plan" error={error} />;
}

function Loaded({ plan, chart }: { plan: Plan; chart: Chart }): VNode {
  const mission = useMission(chart);
  const detail = (
    <>
      Plan <span title={plan.id}>{shortId(plan.id)}</span> · objective: {words(plan.plan.policy.objective)} · starts {utc(chart.start)}
      {requestOf(plan.id) !== null && (
        <>
          {" · "}
          <a href={href("", undefined, { plan: plan.id })}>Edit its request</a>
        </>
      )}
    </>
  );
  return (
    <>
      <Heading title={chart.name} detail={detail}>
        <Figures
          figures={[
            ["Ends after", duration(plan.plan.total_duration_s)],
            ["No plan beats", duration(plan.plan.lower_bound_s)],
            ["Steps", number(chart.steps.length)],
            ["Satellites", number(chart.satellites.length)],
            ["Sent down", megabytes(plan.transfer_schedule.total_downlink_mb)],
            ["Delivery confidence", `${number(100 * plan.error_budget.delivery_confidence)}%`],
          ]}
        />
      </Heading>
      <Warnings warnings={plan.warnings} />
      <RunForm planId={plan.id} durationS={plan.plan.total_duration_s} />
      <MissionView mission={mission} summary={`On the critical path, ${plan.critical_path.explanation}`} />
    </>
  );
}
