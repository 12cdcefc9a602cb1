import type { Chart, Names, Step } from "../service/chart";
import type { MissionClock } from "./MissionClock";

/** What the parts of a plan's or a run's view share. */
export interface Mission {
  chart: Chart;
  names: Names;
  clock: MissionClock;
  /** In the order of their start. */
  steps: Step[];
  /** The chosen step. */
  step: Step | undefined;
  /** The chosen satellite, or that of the chosen step. */
  satelliteId: string | undefined;
  choose: (step: Step | undefined) => void;
  chooseSatellite: (id: string | undefined) => void;
}
