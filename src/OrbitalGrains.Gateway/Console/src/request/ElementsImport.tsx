import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { count, number } from "../format";
import { call } from "../service/client";
import { useAction } from "../service/hooks";
import type { CatalogImport } from "../service/types";
import { Card, Problem, useShowMore } from "../shell/parts";
import { FileButton } from "./FileButton";

export function ElementsImport({ onUse }: { onUse: (satelliteIds: number[]) => void }): VNode {
  const action = useAction();
  const [last, setLast] = useState<{ name: string; result: CatalogImport }>();
  const [notes, more] = useShowMore([
    ...(last?.result.skipped.map(({ line, reason }) => `Line ${line} is skipped: ${reason}`) ?? []),
    ...(last?.result.warnings.map((warning) => warning.message) ?? []),
  ]);

  // The bytes go as they are, since the service tells the format and the encoding.
  const upload = (file: File): void =>
    action.perform(async (signal) => {
      setLast(undefined);
      setLast({ name: file.name, result: await call<CatalogImport>("v1/catalog", { method: "POST", body: file, signal }) });
    });

  return (
    <Card title="Real satellites">
      <div class="stack padded">
        <p class="detail">Orbital elements: TLE, or OMM as JSON, CSV, XML or KVN.</p>
        <FileButton label="Import elements…" onPick={upload} />
        <Problem error={action.error} />
        <p role="status">
          {action.isBusy && "Importing…"}
          {last && `${last.name}: ${number(last.result.imported)} imported, ${number(last.result.unchanged)} unchanged.`}
        </p>
        {last && (
          <button onClick={() => onUse(last.result.satellite_ids)}>
            Use {count(last.result.satellite_ids.length, "satellite")} as the fleet
          </button>
        )}
        {notes.length > 0 && (
          <div class="scroller" tabIndex={0} role="group" aria-label="Notes on the file">
            <ul class="notice notable">
              {notes.map((note, index) => (
                <li key={index}>{note}</li>
              ))}
            </ul>
            {more}
          </div>
        )}
      </div>
    </Card>
  );
}
