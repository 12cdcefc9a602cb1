import type { VNode } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { count } from "../format";
import { extentOf, lastAttempt } from "../service/chart";
import { Card } from "../shell/parts";
import { useStore } from "../store";
import { Axis } from "./Axis";
import { Curves } from "./Curves";
import { LanePlot, legendOf } from "./LanePlot";
import { lanesOf, type Lane } from "./lanes";
import { Legend } from "./Legend";
import type { Mission } from "./mission";
import type { MissionClock } from "./MissionClock";
import { sceneOf } from "./scene";
import { widthOf, type TimeScale } from "./timeScale";
import { Troubles } from "./Troubles";
import { useWidth } from "./useWidth";
import { useZoom } from "./useZoom";

const MOST_SKY_PX = 520;
const RIGHT_PX = 14;
const KEYS = "Left and right arrows choose a step, and with Shift they pan. Plus and minus zoom, and 0 shows all.";

/** The lanes and the curves, on one axis of time. */
export function Timeline({ mission }: { mission: Mission }): VNode {
  const { chart, clock, steps, step } = mission;
  const [surface, scroller] = [useRef<HTMLDivElement>(null), useRef<HTMLDivElement>(null)];
  const [scrollPx, setScrollPx] = useState(0);
  const widthPx = useWidth(scroller);
  const leftPx = Math.round(Math.min(140, widthPx * 0.3));
  const zoom = useZoom(surface, chart.span_s, leftPx, Math.max(1, widthPx - leftPx - RIGHT_PX));
  const lanes = useMemo(() => lanesOf(chart), [chart]);
  const skyPx = Math.min(lanes.skyHeightPx, MOST_SKY_PX);
  const scene = useMemo(() => sceneOf(lanes, zoom.x, scrollPx, skyPx, step), [lanes, zoom.x, scrollPx, step]);

  useEffect(() => {
    const time = step && extentOf(lastAttempt(step));
    if (time) {
      zoom.reveal(time);
    }
  }, [step?.id]);

  useEffect(() => {
    const lane = lanes.satellites.find((one) => one.satellite?.id === mission.satelliteId);
    if (lane && (lane.topPx < scrollPx || lane.topPx + lane.heightPx > scrollPx + skyPx)) {
      scroller.current?.scrollTo({ top: lane.topPx - skyPx / 3 });
    }
  }, [step?.id, mission.satelliteId]);

  const zoomBy = (factor: number) => (): void => zoom.by(factor, clock.timeS.value);
  function onKey(event: KeyboardEvent): void {
    const move = (by: number) => (): void =>
      event.shiftKey ? zoom.pan(by / 4) : mission.choose(steps[step ? steps.indexOf(step) + by : 0] ?? step);
    const keys = { ArrowLeft: move(-1), ArrowRight: move(1), "+": zoomBy(2), "=": zoomBy(2), "-": zoomBy(0.5), 0: zoom.fit };
    const action = new Map(Object.entries({ ...keys, Escape: () => mission.choose(undefined) })).get(event.key);
    if (action && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      action();
    }
  }

  function setClock(event: MouseEvent & { currentTarget: Element }): void {
    if (event.target instanceof Element && event.target.closest("svg")) {
      clock.set(zoom.x.invert(event.clientX - event.currentTarget.getBoundingClientRect().left - leftPx));
    }
  }

  const name = ({ satellite, topPx, heightPx }: Lane): VNode => (
    <button
      key={satellite?.id}
      class="lane-name"
      style={{ top: `${topPx - scrollPx}px`, height: `${heightPx}px` }}
      tabIndex={-1}
      title={satellite?.id}
      aria-pressed={satellite?.id === mission.satelliteId}
      onClick={() => mission.chooseSatellite(satellite?.id)}
    >
      {satellite?.name}
    </button>
  );
  const tools = (
    <div class="row">
      <span class="detail hint">Ctrl and wheel to zoom, drag to pan</span>
      <button aria-label="Zoom out" aria-disabled={zoom.isWhole} onClick={zoomBy(0.5)}>
        −
      </button>
      <button aria-label="Zoom in" onClick={zoomBy(2)}>
        +
      </button>
      <button aria-disabled={zoom.isWhole} onClick={zoom.fit}>
        Show all
      </button>
    </div>
  );
  return (
    <Card title="Timeline" tools={tools} class="leading">
      <Legend
        label="Legend"
        entries={legendOf(chart)}
        note={scene.linesLeftOut > 0 ? `Zoom in for ${count(scene.linesLeftOut, "more arrow")}` : undefined}
      />
      {lanes.skyHeightPx > skyPx && <Troubles mission={mission} />}
      <div class="timeline" ref={surface} style={{ "--names": `${leftPx}px` }} onClick={setClock}>
        {lanes.skyHeightPx > skyPx && <span class="lane-count">Scroll: {count(lanes.satellites.length, "lane")}</span>}
        <Axis x={zoom.x} />
        <div
          class="lanes"
          ref={scroller}
          style={{ height: `${scene.heightPx}px` }}
          tabIndex={0}
          role="application"
          aria-label={`Lanes. ${KEYS}`}
          onKeyDown={onKey}
          onScroll={(event) => setScrollPx(event.currentTarget.scrollTop)}
        >
          <div style={{ height: `${lanes.skyHeightPx + lanes.ground.heightPx}px` }}>
            <div class="lanes-in-view">
              <div>
                <div class="lane-names" style={{ height: `${skyPx}px` }}>
                  {scene.sky.lanes.map(name)}
                </div>
                <div class="lane-name ground" style={{ height: `${lanes.ground.heightPx}px` }}>
                  Ground
                </div>
              </div>
              <LanePlot mission={mission} scene={scene} />
            </div>
          </div>
        </div>
        <Curves mission={mission} x={zoom.x} />
        <Cursor clock={clock} x={zoom.x} />
      </div>
    </Card>
  );
}

function Cursor({ clock, x }: { clock: MissionClock; x: TimeScale }): VNode {
  const xPx = x(useStore(clock.timeS));
  return <div class="cursor" hidden={xPx < 0 || xPx > widthOf(x)} style={{ transform: `translateX(${xPx}px)` }} />;
}
