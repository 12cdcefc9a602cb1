import type { VNode } from "preact";
import { clock, shortId, utc } from "../format";
import { get, path } from "../service/client";
import { useResource } from "../service/hooks";
import type { Run } from "../service/types";
import { pageOffset, Pager } from "../shell/Pager";
import { Heading, Loading, PAGE_SIZE, Problem, Table } from "../shell/parts";
import { href } from "../shell/route";
import { Status } from "./status";

export function RunsPage(): VNode {
  const url = path`api/deployments?offset=${pageOffset()}&limit=${PAGE_SIZE}`;
  const { value, error } = useResource(
    (signal) => get<{ deployments: Run[]; total: number }>(url, signal),
    [url],
    () => true,
  );
  if (!value) {
    return <Loading title="Runs" error={error} />;
  }

  return (
    <>
      <Heading
        title="Runs"
        detail={
          value.total === 0 ? (
            <>
              There is none yet. <a href={href("")}>Plan a job</a> and run it.
            </>
          ) : (
            "Newest first"
          )
        }
      />
      <Problem error={error} isRetried />
      {value.total > 0 && (
        <div class="card">
          <Table label="Runs" columns={["Run", "Status", "Mode", "Mission time", "Created", "Plan"]}>
            {value.deployments.map((run) => (
              <tr key={run.id}>
                <td>
                  <a href={href("runs", run.id)}>{run.name ?? shortId(run.id)}</a>{" "}
                  {run.name && <span class="detail">{shortId(run.id)}</span>}
                </td>
                <td>
                  <Status run={run} />
                </td>
                <td>{run.mode}</td>
                <td>{`${clock(run.elapsed_s)} of ${clock(run.planned_end_s)}`}</td>
                <td>{utc(run.created_at)}</td>
                <td>
                  <a href={href("plans", run.plan_id)}>{shortId(run.plan_id)}</a>
                </td>
              </tr>
            ))}
          </Table>
        </div>
      )}
      <Pager total={value.total} />
    </>
  );
}
