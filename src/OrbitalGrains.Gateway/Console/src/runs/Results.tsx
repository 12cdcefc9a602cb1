import type { VNode } from "preact";
import { count } from "../format";
import type { Names } from "../service/chart";
import { get, path, send } from "../service/client";
import { useAction, useResource } from "../service/hooks";
import type { Bundle, Run } from "../service/types";
import { Card, Problem, Table, useShowMore } from "../shell/parts";
import { hasEnded } from "./status";

const KINDS = ["results", "logs"] as const;

/** A live run's outputs that have reached the ground, and its handlers' logs. */
export function Results({ run, names }: { run: Run; names: Names }): VNode {
  const saving = useAction();
  const { value: files = [], error } = useResource(
    (signal) => filesOf(run.id, signal),
    [run.status],
    () => !hasEnded(run),
  );
  const [shown, more] = useShowMore(files);

  // A link could not send the key.
  const save = (url: string, name: string): void =>
    saving.perform(async (signal) => {
      const href = URL.createObjectURL(await (await send(url, { signal })).blob());
      Object.assign(document.createElement("a"), { href, download: name.split("/").at(-1) }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    });

  return (
    <Card title="Results and logs">
      <Problem error={saving.error ?? error} />
      {files.length > 0 && (
        <div class="scroller">
          <Table label="Files" columns={["File", "Of", "Size"]}>
            {shown.map(({ kind, bundle, file, url }) => (
              <tr key={url + file.path}>
                <td>
                  <button class="link" onClick={() => save(url, file.path)}>
                    {file.path}
                  </button>
                </td>
                <td>{`${names.step(bundle.step_id)}: ${kind === "logs" ? `log of attempt ${bundle.attempt}` : "result"}`}</td>
                <td>{count(file.bytes, "byte")}</td>
              </tr>
            ))}
          </Table>
          {more}
        </div>
      )}
      <p class="detail padded">
        {files.length === 0 && "There is none yet. "}
        <code>orbital results {run.id}</code> saves all results, checked, and suits large files.
      </p>
    </Card>
  );
}

interface StoredFile {
  kind: (typeof KINDS)[number];
  bundle: Bundle;
  file: Bundle["files"][number];
  url: string;
}

async function filesOf(id: string, signal: AbortSignal): Promise<StoredFile[]> {
  const lists = KINDS.map(async (kind) => {
    const { bundles } = await get<{ bundles: Bundle[] }>(path`api/deployments/${id}/${kind}`, signal);
    return bundles.flatMap((bundle) =>
      bundle.files.map((file) => {
        const url = path`api/deployments/${id}/${kind}/${file.sha256}?step_id=${bundle.step_id}&attempt=${bundle.attempt}`;
        return { kind, bundle, file, url };
      }),
    );
  });
  return (await Promise.all(lists)).flat();
}
