import type { VNode } from "preact";
import { duration, number, utc } from "../format";
import { serviceNowMs } from "../service/client";
import type { Member } from "../service/types";
import { Badge, Card, Table, useFilter, useShowMore } from "../shell/parts";

export function MemberTable({ members, hasHeartbeats = false }: { members: Member[]; hasHeartbeats?: boolean }): VNode {
  const [found, filter] = useFilter("Find a satellite", members, (m) => `${m.id} ${m.name} ${m.state} ${m.role} ${m.presence}`);
  const [shown, more] = useShowMore(found);
  const columns = ["Satellite", "State", "Role", "Battery", "Temperature", "Health", ...(hasHeartbeats ? ["Last heartbeat"] : [])];
  return (
    <Card title="Satellites" tools={filter}>
      <div class={hasHeartbeats ? "wide" : "scroller"} tabIndex={0} role="group" aria-label="Satellites">
        <Table label="Satellites" columns={columns}>
          {shown.map((member) => (
            <tr key={member.id}>
              <td>
                <bdi>{member.name}</bdi> {member.id !== member.name && <span class="detail">{member.id}</span>}
              </td>
              <td>
                <Badge word={member.state} tone={member.present ? undefined : "plain"} />
              </td>
              <td>{member.role}</td>
              <td class="tight">
                {member.battery_percent === null ? (
                  "–"
                ) : (
                  <>
                    <progress aria-hidden="true" max={100} value={member.battery_percent} /> {number(member.battery_percent, 0)}%
                  </>
                )}
              </td>
              <td>{member.temperature_c === null ? "–" : `${number(member.temperature_c, 0)} °C`}</td>
              <td>{healthOf(member)}</td>
              {hasHeartbeats && (
                <td>{member.last_heard ? <time title={utc(member.last_heard)}>{ago(member.last_heard)}</time> : "never"}</td>
              )}
            </tr>
          ))}
        </Table>
        {more}
      </div>
    </Card>
  );
}

function healthOf({ state, present, presence, ailment, battery_percent, temperature_c }: Member): VNode {
  if (!present || state === "ERROR") {
    return <Badge word={present ? "in_error" : presence} />;
  }

  return ailment ? (
    <Badge word={ailment} tone="bad" />
  ) : (
    <Badge word={(battery_percent ?? temperature_c) === null ? presence : "healthy"} />
  );
}

function ago(time: string): string {
  return `${duration(Math.max(0, Math.round((serviceNowMs() - Date.parse(time)) / 1000)))} ago`;
}
