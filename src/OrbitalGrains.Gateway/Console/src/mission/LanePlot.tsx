import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { tell } from "../events/prose";
import { hasEndedShort, type Chart } from "../service/chart";
import { gridPath } from "./Axis";
import { Future } from "./Future";
import type { LegendEntry } from "./Legend";
import type { Mission } from "./mission";
import { pointedAt, type Pointed } from "./pointing";
import type { Band, Scene } from "./scene";
import { widthOf } from "./timeScale";

interface Props {
  mission: Mission;
  scene: Scene;
}

export function LanePlot({ mission, scene }: Props): VNode {
  const [tip, setTip] = useState<Pointed & { xPx: number; yPx: number }>();
  const under = (event: MouseEvent & { currentTarget: Element }): Pointed | undefined => {
    const { left, top } = event.currentTarget.getBoundingClientRect();
    const isOnFlag = event.target instanceof Element && event.target.matches(".incident");
    return isOnFlag ? undefined : pointedAt(scene, event.clientX - left, event.clientY - top, mission.names);
  };

  return (
    <div
      class={tip?.step ? "pointing" : undefined}
      onClick={(event) => {
        const step = under(event)?.step;
        if (step) {
          event.stopPropagation();
          mission.choose(step);
        }
      }}
      onMouseMove={(event) => {
        const pointed = under(event);
        setTip(pointed && { ...pointed, xPx: event.clientX, yPx: event.clientY });
      }}
      onMouseLeave={() => setTip(undefined)}
    >
      <Drawing mission={mission} scene={scene} />
      {tip && (
        <div class="tip" style={{ left: `${Math.min(tip.xPx + 12, innerWidth - 330)}px`, top: `${tip.yPx + 16}px` }}>
          {tip.text}
        </div>
      )}
    </div>
  );
}

function Drawing({ mission, scene }: Props): VNode {
  const { x, sky, ground, skyPx, heightPx } = scene;
  const layer = (draw: (band: Band) => VNode[]): VNode => (
    <>
      <svg height={skyPx}>
        <g transform={`translate(0,${sky.shiftPx})`}>{draw(sky)}</g>
      </svg>
      <g transform={`translate(0,${ground.shiftPx})`}>{draw(ground)}</g>
    </>
  );
  return (
    <svg class="plot" width={widthOf(x)} height={heightPx} aria-hidden="true">
      <rect class="earth" y={skyPx} width="100%" height={heightPx - skyPx} />
      <path class="grid" d={gridPath(x, heightPx)} />
      {layer((band) => paths(band.shapes))}
      {paths(scene.routes)}
      <Future clock={mission.clock} x={x} />
      {layer(labels)}
      <Incidents mission={mission} scene={scene} />
    </svg>
  );
}

function paths(shapes: Map<string, string>): VNode[] {
  return [...shapes].filter(([, data]) => data).map(([name, data]) => <path key={name} class={name} d={data} />);
}

function labels(band: Band): VNode[] {
  return band.labels.map(({ bar, text, xPx, yPx, isInside }, index) => (
    <text key={index} class={`label ${bar.kind}${isInside ? "" : " beside"}`} x={xPx} y={yPx}>
      {text}
    </text>
  ));
}

/** A flag where a satellite had trouble, and a line across all where the run was interrupted. */
function Incidents({ mission, scene }: Props): VNode {
  const laneById = new Map(scene.sky.lanes.map((lane) => [lane.satellite?.id, lane]));
  const flags = mission.chart.incidents.toReversed().map((event) => {
    const lane = laneById.get(event.satellite_id);
    const [topPx, heightPx] = lane ? [lane.topPx + scene.sky.shiftPx, lane.heightPx] : [0, scene.heightPx];
    return (
      (lane !== undefined || event.satellite_id === undefined) && (
        <path
          key={event.seq}
          class="incident"
          d={`M${scene.x(event.timestamp_s)},${topPx}m-5,0h10l-5,8zm5,0v${Math.min(heightPx, scene.heightPx - topPx)}`}
        >
          <title>{tell(event, mission.names)?.text}</title>
        </path>
      )
    );
  });
  return <>{flags}</>;
}

/** The legend of the shapes that this chart has. */
export function legendOf(chart: Chart): LegendEntry[] {
  const [box, arrow] = ["M1.5,2.5h19v9h-19z", "M1,7h19m-5,-3l5,3l-5,3"];
  const only = (isUsed: boolean, entry: LegendEntry): LegendEntry[] => (isUsed ? [entry] : []);
  const [hasLeftPlan, hasCheckpoint] = [chart.steps.some((step) => step.planned), chart.transfers.some((one) => one.checkpoint)];
  return [
    ["Step", "bar step", box],
    ["Critical path", "bar critical", box],
    ...only(
      chart.steps.some((step) => step.attempts.some((one) => hasEndedShort(one) && one.segments.length > 0)),
      ["Ended short", "bar short", box],
    ),
    ...only(hasLeftPlan, ["As planned", "bar planned", box]),
    ["Transfer", "route", arrow],
    ...only(hasCheckpoint, ["Checkpoint", "route rescue", arrow]),
    ...only(chart.incidents.length > 0, ["Trouble", "incident", "M6,1h10l-5,8zm5,0v13"]),
    ["Eclipse", "eclipse", "M1,0h20v14h-20z"],
    ["Ground pass", "pass", "M1,5h20v4h-20z"],
  ];
}
