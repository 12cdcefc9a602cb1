// A plan's or a run's timeline, as the service gives it. Times are offsets from its start.
import type { OMMJsonObject } from "satellite.js";
import type { LogEvent } from "./types";

export interface Interval {
  start_s: number;
  end_s: number;
}

export interface Site {
  lat: number;
  lon: number;
}

export interface Station extends Site {
  id: string;
  name: string;
}

export interface Satellite {
  id: string;
  name: string;
  elements: OMMJsonObject;
  eclipses: Interval[];
  passes: (Interval & { station_id: string })[];
  health: { time_s: number[]; battery_percent: number[]; temperature_c: number[] };
}

export type StepState = "pending" | "executing" | "completed" | "failed_over" | "interrupted" | "failed" | "skipped" | "cancelled";

export interface Stint {
  /** Null on the ground. */
  satellite_id: string | null;
  segments: Interval[];
}

export interface Attempt extends Stint {
  attempt: number;
  state: StepState;
  quality_tier: string | null;
  why: string | null;
  ready_s: number | null;
  waited_for: string | null;
  reason: string | null;
}

export interface Step {
  id: string;
  name: string;
  type: string;
  depends_on: string[];
  target: Site | null;
  critical: boolean;
  /** Set where the run has left the plan. */
  planned: Stint | null;
  attempts: [Attempt, ...Attempt[]];
}

export interface Hop extends Interval {
  kind: "isl" | "downlink" | "uplink";
  from: string;
  to: string;
}

export interface Transfer {
  id: string;
  from_step: string;
  from: string;
  to: string;
  checkpoint: boolean;
  critical: boolean;
  aborted: boolean;
  raw_data_mb: number;
  hops: Hop[];
}

export interface Chart {
  name: string;
  start: string;
  planned_end_s: number;
  end_s: number;
  span_s: number;
  now_s: number | null;
  limits: { plan_battery_percent: number; failover_battery_percent: number; plan_temperature_c: number; failover_temperature_c: number };
  stations: Station[];
  satellites: Satellite[];
  steps: Step[];
  transfers: Transfer[];
  incidents: LogEvent[];
}

export function lastAttempt(step: Step): Attempt {
  return step.attempts.at(-1) ?? step.attempts[0];
}

export function hasEndedShort({ state }: Attempt): boolean {
  return state !== "pending" && state !== "executing" && state !== "completed";
}

/** From the first segment's start to the last one's end; undefined where it has no time. */
export function extentOf({ segments }: Stint): Interval | undefined {
  const [first, last] = [segments[0], segments.at(-1)];
  return first && last && { start_s: first.start_s, end_s: last.end_s };
}

export function covers(interval: Interval, timeS: number): boolean {
  return interval.start_s <= timeS && timeS < interval.end_s;
}

/** Gives names for ids. */
export interface Names {
  /** Of a satellite or a station. No id stands for the ground. */
  place: (id: string | null | undefined) => string;
  step: (id: string) => string;
  /** Of what a transfer carries. */
  cargo: (transfer: Pick<Transfer, "from_step" | "checkpoint">) => string;
}

export function namesOf(places: { id: string; name: string }[], steps: Step[] = []): Names {
  const [placeNames, stepNames] = [places, steps].map((named) => new Map(named.map(({ id, name }) => [id, name])));
  const step = (id: string): string => stepNames?.get(id) ?? id;
  return {
    place: (id) => (id == null || id === "ground" ? "the ground" : (placeNames?.get(id) ?? id)),
    step,
    cargo: ({ from_step, checkpoint }) => `${step(from_step)} ${checkpoint ? "checkpoint" : "output"}`,
  };
}
