import type { EditorView } from "@codemirror/view";
import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { get } from "../service/client";
import { useResource } from "../service/hooks";
import type { Example, Preset } from "../service/types";
import { Card, Heading, Loading } from "../shell/parts";
import { href, route } from "../shell/route";
import { useStore } from "../store";
import { presetRequest, requestOf, withFleet } from "./drafts";
import { ElementsImport } from "./ElementsImport";
import { RequestEditor, rewrite } from "./RequestEditor";

const TITLE = "Plan a job";

/** A request to begin from. */
interface Start {
  address: string;
  name: string;
  description: string;
  text: string;
}

async function loadStarts(signal: AbortSignal): Promise<Record<"examples" | "presets", Start[]>> {
  const [{ examples }, { presets }] = await Promise.all([
    get<{ examples: Example[] }>("v1/examples", signal),
    get<{ presets: Preset[] }>("v1/presets", signal),
  ]);
  return {
    examples: examples.map((example) => ({ ...example, address: href("", undefined, { example: example.name }), text: example.json })),
    presets: presets.map((preset) => ({ ...preset, address: href("", undefined, { preset: preset.id }), text: presetRequest(preset) })),
  };
}

export function RequestPage(): VNode {
  const { params } = useStore(route);
  const { value: starts, error } = useResource(loadStarts, []);
  const view = useRef<EditorView | null>(null);
  if (!starts) {
    return <Loading title={TITLE} error={error} />;
  }

  const address = href("", undefined, Object.fromEntries(params));
  const [planned, fleetId] = [requestOf(params.get("plan") ?? ""), params.get("fleet")];
  const onFleet = fleetId === null ? null : withFleet(starts.presets[0]?.text ?? "{}", "fleet_id", fleetId);
  const own = planned ?? onFleet;
  const picked = [...starts.examples, ...starts.presets].find((start) => start.address === address) ?? starts.examples[0];
  const { address: origin = address, text = "" } = (own === null ? picked : { address, text: own }) ?? {};

  const list = (title: string, items: Start[]): VNode => (
    <Card title={title}>
      <ul class="starts">
        {items.map((start) => (
          <li key={start.address}>
            <a href={start.address} aria-current={start.address === origin}>
              <strong>{start.name}</strong>
              <span>{start.description}</span>
            </a>
          </li>
        ))}
      </ul>
    </Card>
  );
  return (
    <>
      <Heading title={TITLE} detail="Begin from an example or a preset, change what you like, and plan it." />
      <div class="workbench">
        {list("Examples", starts.examples)}
        <RequestEditor key={origin} origin={origin} original={text} view={view} />
        <div class="stack">
          <ElementsImport onUse={(ids) => rewrite(view.current, (request) => withFleet(request, "satellite_ids", ids))} />
          {list("Presets", starts.presets)}
        </div>
      </div>
    </>
  );
}
