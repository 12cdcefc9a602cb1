import type { VNode } from "preact";
import { duration, number, utc } from "../format";
import type { Chart } from "../service/chart";
import type { Member } from "../service/types";
import { Badge, Card, Table, useFilter, useShowMore } from "../shell/parts";

interface Props {
  members: Member[];
  /** Given for a run. A live fleet tells its members' ailments and heartbeats itself. */
  limits?: Chart["limits"];
}

export function MemberTable({ members, limits }: Props): VNode {
  const [found, filter] = useFilter("Find a satellite", members, (m) => `${m.id} ${m.name} ${m.state} ${m.role} ${m.presence ?? ""}`);
  const [shown, more] = useShowMore(found);
  const columns = ["Satellite", "State", "Role", "Battery", "Temperature", "Health", ...(limits ? [] : ["Last heartbeat"])];
  return (
    <Card title="Satellites" tools={filter}>
      <div class={limits ? "scroller" : "wide"} tabIndex={0} role="group" aria-label="Satellites">
        <Table label="Satellites" columns={columns}>
          {shown.map((member) => (
            <tr key={member.id}>
              <td>
                <bdi>{member.name}</bdi> {member.id !== member.name && <span class="detail">{member.id}</span>}
              </td>
              <td>
                <Badge word={member.state} />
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
              <td>{healthOf(member, limits)}</td>
              {!limits && <td>{member.last_heard ? <time title={utc(member.last_heard)}>{ago(member.last_heard)}</time> : "never"}</td>}
            </tr>
          ))}
        </Table>
        {more}
      </div>
    </Card>
  );
}

function healthOf({ state, present, presence, ailment, battery_percent, temperature_c }: Member, limits?: Chart["limits"]): VNode {
  if (!present || state === "ERROR") {
    return <Badge word={present ? "lost" : (presence ?? "lost")} />;
  }

  const isLow = limits && (battery_percent ?? Infinity) < limits.failover_battery_percent;
  const isHot = limits && (temperature_c ?? -Infinity) > limits.failover_temperature_c;
  const trouble = isLow ? "low battery" : isHot ? "too hot" : ailment;
  return trouble ? (
    <Badge word={trouble} tone="bad" />
  ) : (
    <Badge word={(battery_percent ?? temperature_c) === null ? "present" : "healthy"} />
  );
}

function ago(time: string): string {
  return `${duration(Math.max(0, Math.round((Date.now() - Date.parse(time)) / 1000)))} ago`;
}
