import type { VNode } from "preact";
import type { Chart } from "../service/chart";

const BOX = "M1.5,2.5h19v9h-19z";
const ARROW = "M1,7h19m-5,-3l5,3l-5,3";

export function Legend({ chart, note }: { chart: Chart; note: string | undefined }): VNode {
  const hasLeftPlan = chart.steps.some((step) => step.planned);
  const entries: [name: string, shape: string, path: string, isShown: boolean][] = [
    ["Step", "bar step", BOX, true],
    ["Critical path", "bar critical", BOX, true],
    ["Ended short", "bar short", BOX, hasLeftPlan],
    ["As planned", "bar planned", BOX, hasLeftPlan],
    ["Transfer", "route", ARROW, true],
    ["Checkpoint", "route rescue", ARROW, chart.transfers.some((transfer) => transfer.checkpoint)],
    ["Trouble", "incident", "M6,1h10l-5,8zm5,0v13", chart.incidents.length > 0],
    ["Eclipse", "eclipse", "M1,0h20v14h-20z", true],
    ["Ground pass", "pass", "M1,5h20v4h-20z", true],
  ];
  return (
    <ul class="legend" aria-label="Legend">
      {entries.map(
        ([name, shape, path, isShown]) =>
          isShown && (
            <li key={name}>
              <svg width={22} height={14} aria-hidden="true">
                <path class={shape} d={path} />
              </svg>
              {name}
            </li>
          ),
      )}
      {note && <li class="note">{note}</li>}
    </ul>
  );
}
