import type { EditorView } from "@codemirror/view";
import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { get } from "../service/client";
import { useResource } from "../service/hooks";
import type { Example, Preset } from "../service/types";
import { Card, Heading, Loading } from "../shell/parts";
import { href, route } from "../shell/route";
import { useStore } from "../store";
import { presetRequest, requestOf } from "./drafts";
import { ElementsImport } from "./ElementsImport";
import { RequestEditor, rewrite } from "./RequestEditor";
import { withFleet } from "./withFleet";

const TITLE = "Plan a job";

/** A request to begin from. */
interface Start {
  address: string;
  name: string;
  description: string;
  text: string;
}

interface Starts {
  examples: Start[];
  presets: Start[];
  /** A first job for a live fleet. */
  onFleet: (fleetId: string) => string | undefined;
}

async function loadStarts(signal: AbortSignal): Promise<Starts> {
  const [{ examples }, { presets }] = await Promise.all([
    get<{ examples: Example[] }>("v1/examples", signal),
    get<{ presets: Preset[] }>("v1/presets", signal),
  ]);
  return {
    examples: examples.map((example) => ({ ...example, address: href("", undefined, { example: example.name }), text: example.json })),
    presets: presets.map((preset) => ({ ...preset, address: href("", undefined, { preset: preset.id }), text: presetRequest(preset) })),
    onFleet: (fleetId) => presets[0] && presetRequest(presets[0], fleetId),
  };
}

/** What the address names: an example, a preset, a plan's request or a fleet. */
function startOf(params: URLSearchParams, starts: Starts): Pick<Start, "address" | "text"> | undefined {
  const [address, fleetId] = [href("", undefined, Object.fromEntries(params)), params.get("fleet")];
  const text = fleetId === null ? requestOf(params.get("plan") ?? "") : starts.onFleet(fleetId);
  return text == null ? [...starts.examples, ...starts.presets].find((start) => start.address === address) : { address, text };
}

export function RequestPage(): VNode {
  const { params } = useStore(route);
  const { value: starts, error } = useResource(loadStarts, []);
  const view = useRef<EditorView | null>(null);
  if (!starts) {
    return <Loading title={TITLE} error={error} />;
  }

  const named = startOf(params, starts);
  const { address: origin = "", text = "" } = named ?? starts.examples[0] ?? {};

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
      {!named && params.size > 0 && <p class="notice notable">This tab has no such request, so the first example is shown.</p>}
      <div class="workbench">
        {list("Examples", starts.examples)}
        <RequestEditor key={origin} origin={origin} original={text} view={view} />
        <div class="stack">
          <ElementsImport onUse={(ids) => rewrite(view.current, (request) => withFleet(request, ids))} />
          {list("Presets", starts.presets)}
        </div>
      </div>
    </>
  );
}
