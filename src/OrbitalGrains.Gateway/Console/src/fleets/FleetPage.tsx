import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { EventFeed } from "../events/EventFeed";
import { duration, number, utc } from "../format";
import { namesOf } from "../service/chart";
import { get, path, post } from "../service/client";
import { useAction, useResource } from "../service/hooks";
import type { CommandResult, Fleet } from "../service/types";
import { Badge, Figures, Heading, Loading, Problem, Warnings } from "../shell/parts";
import { href } from "../shell/route";
import { MemberTable } from "./MemberTable";

const COMMANDS = ["initialize", "launch", "start", "stop", "land"];

/** A fleet's log has no end, so the page begins with its tail. */
const RECENT_EVENTS = 500;
const MOST_REFUSALS = 5;

export function FleetPage({ id }: { id: string }): VNode {
  const url = path`v1/fleets/${id}`;
  const {
    value: fleet,
    error,
    refresh,
  } = useResource(
    (signal) => get<Fleet>(url, signal),
    [],
    () => true,
  );
  const names = useMemo(() => namesOf(fleet?.satellites ?? []), [fleet]);
  if (!fleet) {
    return <Loading title="Fleet" error={error} />;
  }

  return (
    <>
      <Heading
        title={fleet.id}
        detail={
          <>
            Live fleet · <a href={href("", undefined, { fleet: fleet.id })}>Plan a job on it</a>
          </>
        }
      >
        <Figures
          figures={[
            ["Status", <Badge word={fleet.degraded ? "degraded" : "not degraded"} />],
            ["Present", `${number(fleet.present_count)} of ${number(fleet.satellite_count)}`],
            ["Heartbeat interval", duration(fleet.heartbeat_interval_ms / 1000)],
          ]}
        />
      </Heading>
      <Problem error={error} isRetried />
      <Commands url={`${url}/commands`} onChange={refresh} />
      <div class="mission">
        <MemberTable members={fleet.satellites ?? []} hasHeartbeats />
        <EventFeed
          url={`${url}/events`}
          afterSeq={Math.max(0, fleet.event_count - RECENT_EVENTS)}
          names={names}
          timeOf={(e) => utc(e.timestamp).slice(5, -4)}
        />
      </div>
    </>
  );
}

function Commands({ url, onChange }: { url: string; onChange: () => void }): VNode {
  const action = useAction();
  const [refusals, setRefusals] = useState<CommandResult["satellites"]>([]);

  function send(command: string): void {
    if (confirm(`Send “${command}” to every satellite of this fleet?`)) {
      action.perform(async () => {
        setRefusals((await post<CommandResult>(url, { command })).satellites.filter((answer) => !answer.accepted));
        onChange();
      });
    }
  }

  const told = refusals.slice(0, MOST_REFUSALS).map(({ name, error }) => error ?? `${name} refuses.`);
  const untold = refusals.length > MOST_REFUSALS ? [`${number(refusals.length - MOST_REFUSALS)} more refuse.`] : [];
  return (
    <>
      <div class="toolbar" role="group" aria-label="Command all">
        <span>Command all</span>
        {COMMANDS.map((command) => (
          <button key={command} onClick={() => send(command)}>
            {command}
          </button>
        ))}
      </div>
      <Problem error={action.error} />
      <Warnings warnings={[...told, ...untold].map((message) => ({ message }))} />
    </>
  );
}
