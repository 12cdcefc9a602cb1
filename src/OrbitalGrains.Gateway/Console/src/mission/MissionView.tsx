import type { ComponentChildren, VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import type { Step } from "../service/chart";
import { Card } from "../shell/parts";
import { ClockBar } from "./ClockBar";
import type { Mission } from "./mission";
import { StepDetail } from "./StepDetail";
import { StepTable } from "./StepTable";
import { Timeline } from "./Timeline";
import { WorldMap } from "./WorldMap";

interface Props {
  mission: Mission;
  /** Shown while no step is chosen. */
  summary?: string;
  /** More cards, for the wide column and for the narrow one. */
  wide?: ComponentChildren;
  narrow?: ComponentChildren;
}

export function MissionView({ mission, summary, wide, narrow }: Props): VNode {
  const [isMapLarge, setMapLarge] = useState(false);
  const enlarge = <button onClick={() => setMapLarge(!isMapLarge)}>{isMapLarge ? "Shrink" : "Enlarge"}</button>;
  const close = mission.step && <button onClick={() => mission.choose(undefined)}>Close</button>;
  const detail = useRef<HTMLDivElement>(null);

  // The table may be a screen below the card that answers it.
  function show(step: Step): void {
    mission.choose(step);
    detail.current?.parentElement?.scrollIntoView({ block: "nearest" });
  }

  return (
    <>
      <ClockBar chart={mission.chart} clock={mission.clock} />
      <div class={`mission${isMapLarge ? " large-map" : ""}`}>
        <div class="stack">
          <Timeline mission={mission} />
          <StepTable mission={mission} onChoose={show} />
          {wide}
        </div>
        <div class="stack">
          <Card title="Step" tools={close} class="leading">
            <div class="step-detail padded" aria-live="polite" ref={detail}>
              {mission.step ? (
                <StepDetail key={mission.step.id} mission={mission} step={mission.step} />
              ) : (
                <>
                  {summary && <p>{summary}</p>}
                  <p class="detail">Choose a step to see why it is there and what it waited for.</p>
                </>
              )}
            </div>
          </Card>
          <Card title="Map" tools={enlarge} class="leading">
            <WorldMap mission={mission} />
          </Card>
          {narrow}
        </div>
      </div>
    </>
  );
}
