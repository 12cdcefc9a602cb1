import type { VNode } from "preact";
import { duration, number } from "../format";
import { get, path } from "../service/client";
import { useResource } from "../service/hooks";
import type { Fleet } from "../service/types";
import { pageOffset, Pager } from "../shell/Pager";
import { Badge, Heading, Loading, PAGE_SIZE, Problem, Table } from "../shell/parts";
import { href } from "../shell/route";

export function FleetsPage(): VNode {
  const url = path`v1/fleets?offset=${pageOffset()}&limit=${PAGE_SIZE}`;
  const { value, error } = useResource(
    (signal) => get<{ fleets: Fleet[]; total: number }>(url, signal),
    [url],
    () => true,
  );
  if (!value) {
    return <Loading title="Fleets" error={error} />;
  }

  const detail = (
    <>
      {value.total === 0 && "There is none yet. "}A live fleet is one whose satellites run agents. <code>orbital fleet apply</code> defines
      one.
    </>
  );
  return (
    <>
      <Heading title="Fleets" detail={detail} />
      <Problem error={error} isRetried />
      {value.total > 0 && (
        <div class="card">
          <Table label="Fleets" columns={["Fleet", "Status", "Present", "Heartbeat interval"]}>
            {value.fleets.map((fleet) => (
              <tr key={fleet.id}>
                <td>
                  <a href={href("fleets", fleet.id)}>{fleet.id}</a>
                </td>
                <td>
                  <Badge word={fleet.degraded ? "degraded" : "not degraded"} />
                </td>
                <td>{`${number(fleet.present_count)} of ${number(fleet.satellite_count)}`}</td>
                <td>{duration(fleet.heartbeat_interval_ms / 1000)}</td>
              </tr>
            ))}
          </Table>
        </div>
      )}
      <Pager total={value.total} />
    </>
  );
}
