import type { VNode } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { EventFeed } from "../events/EventFeed";
import { MemberTable } from "../fleets/MemberTable";
import { clock, duration, number, shortId, utc } from "../format";
import { MissionView } from "../mission/MissionView";
import { useMission } from "../mission/useMission";
import { warningsOf } from "../request/drafts";
import { lastAttempt, type Chart } from "../service/chart";
import { get, path } from "../service/client";
import { useResource, type Resource } from "../service/hooks";
import type { Run } from "../service/types";
import { Figures, Heading, Loading, Problem, Warnings } from "../shell/parts";
import { href } from "../shell/route";
import { Results } from "./Results";
import { RunControls } from "./RunControls";
import { hasEnded, Status } from "./status";

interface Watched {
  run: Run;
  chart: Chart;
}

export function RunPage({ id }: { id: string }): VNode {
  // The timeline changes only with an event, except that a real handler may overrun its time.
  async function load(signal: AbortSignal, last?: Watched): Promise<Watched> {
    const run = await get<Run>(path`api/deployments/${id}`, signal);
    const mayOverrun = run.mode === "live" && run.status === "running";
    const isSame = last?.run.event_count === run.event_count && last.run.status === run.status && !mayOverrun;
    return { run, chart: isSame ? last.chart : await get<Chart>(path`api/deployments/${id}/timeline`, signal) };
  }

  const watched = useResource(load, [], ({ run }) => !hasEnded(run));
  return watched.value ? <Loaded {...watched.value} resource={watched} /> : <Loading title="Run" error={watched.error} />;
}

function Loaded({ run, chart, resource }: Watched & { resource: Resource<Watched> }): VNode {
  const mission = useMission(chart);
  useLayoutEffect(() => {
    mission.clock.report(run.elapsed_s, run.status === "running" ? run.speed_multiplier : 0, hasEnded(run));
  }, [run]);

  const completed = chart.steps.filter((step) => lastAttempt(step).state === "completed").length;
  const failovers = chart.steps.flatMap(({ attempts }) =>
    attempts.filter((attempt, index) => attempts[index - 1]?.state === "failed_over" && (attempt.satellite_id ?? attempt.segments[0])),
  ).length;
  const status = (
    <span role="status">
      <Status run={run} />
    </span>
  );
  const detail = (
    <>
      {run.mode === "live" ? "Live" : "Simulated"} run <span title={run.id}>{shortId(run.id)}</span> of{" "}
      <a href={href("plans", run.plan_id)}>plan {shortId(run.plan_id)}</a> · starts {utc(chart.start)}
    </>
  );
  return (
    <>
      <Heading title={chart.name} detail={detail}>
        <Figures
          figures={[
            ["Status", status],
            ["Steps completed", `${number(completed)} of ${number(chart.steps.length)}`],
            ["Failovers", number(failovers)],
            [hasEnded(run) ? "Ended after" : "Now ends after", duration(hasEnded(run) ? run.elapsed_s : run.planned_end_s)],
            ["Planned", duration(chart.planned_end_s)],
          ]}
        />
      </Heading>
      <Problem error={resource.error} isRetried />
      <Warnings warnings={warningsOf(run.id)} />
      {!hasEnded(run) && <RunControls run={run} mission={mission} onChange={resource.refresh} />}
      <MissionView
        mission={mission}
        wide={
          <>
            {run.mode === "live" && <Results run={run} names={mission.names} />}
            <MemberTable members={run.satellites ?? []} />
          </>
        }
        narrow={
          <EventFeed url={path`api/deployments/${run.id}/events`} names={mission.names} timeOf={(event) => clock(event.timestamp_s)} />
        }
      />
    </>
  );
}
