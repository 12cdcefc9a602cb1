// Where everything of a timeline lies from top to bottom. None of it depends on the zoom.
import { extent, group, least } from "d3-array";
import { extentOf, hasEndedShort, lastAttempt } from "../service/chart";
import type { Attempt, Chart, Interval, Satellite, Step, Stint, Transfer } from "../service/chart";

const ROW_PX = 22;
const PLANNED_ROW_PX = 18;
const LEAST_ROW_PX = 3;
const MOST_ROWS_PX = 176;
const PAD_PX = 6;
const LEAST_LANE_PX = 30;
export const PASS_STRIP_PX = 5;

/** A job of up to so many steps gives each bar a row of its own, and so room for its name. */
const SMALL_JOB_STEPS = 16;
const MOST_PLAIN_HOPS = 4;

export type BarKind = "step" | "critical" | "short" | "planned";

export interface Bar extends Interval {
  kind: BarKind;
  step: Step;
  /** Undefined for the outline of what was planned. */
  attempt: Attempt | undefined;
  segments: Interval[];
  /** From the lane's top. */
  yPx: number;
  heightPx: number;
  /** Where its neighbours in the row end and begin. */
  freeFromS: number;
  freeUntilS: number;
}

export interface Lane {
  /** Undefined for the ground. */
  satellite: Satellite | undefined;
  topPx: number;
  heightPx: number;
  bars: Bar[];
}

/** A height within a lane. */
export interface Anchor {
  lane: Lane;
  yPx: number;
}

/** One hop, or a transfer from end to end. */
export interface Leg extends Interval {
  from: string;
  to: string;
}

export interface Arrow {
  transfer: Transfer;
  leg: Leg;
  from: Anchor;
  to: Anchor;
}

export interface Route {
  hops: Arrow[];
  /** Stands for the hops of a transfer that is split into many, until the zoom gives them room. */
  whole: Arrow | undefined;
}

/** Data that lies at a place, between its making or arrival and its sending or use. */
export interface Rest extends Interval {
  transfer: Transfer;
  at: Anchor;
}

export interface Lanes {
  satellites: Lane[];
  /** It stays in view below the others, which scroll. */
  ground: Lane;
  skyHeightPx: number;
  routes: Route[];
  rests: Rest[];
  isSmall: boolean;
}

export function lanesOf(chart: Chart): Lanes {
  const isSmall = chart.steps.length <= SMALL_JOB_STEPS;
  const barsAt = group(chart.steps.flatMap(barsOf), ([place]) => place);
  let topPx = 0;
  const laneOf = (satellite: Satellite | undefined): Lane => {
    const bars = (barsAt.get(satellite?.id ?? null) ?? []).map(([, bar]) => bar).sort((a, b) => a.start_s - b.start_s);
    const workPx = stack(
      bars.filter((bar) => bar.attempt),
      PAD_PX,
      ROW_PX,
      isSmall,
    );
    const allPx = stack(
      bars.filter((bar) => !bar.attempt),
      workPx,
      PLANNED_ROW_PX,
      isSmall,
    );
    const lane = { satellite, topPx, heightPx: Math.max(LEAST_LANE_PX, allPx + PAD_PX + (satellite ? PASS_STRIP_PX / 2 : 0)), bars };
    topPx += lane.heightPx;
    return lane;
  };

  const satellites = chart.satellites.map(laneOf);
  const ground = laneOf(undefined);
  return { satellites, ground, skyHeightPx: ground.topPx, isSmall, ...routesOf(chart, satellites, ground) };
}

function barsOf(step: Step): [string | null, Bar][] {
  const barOf = (stint: Stint, kind: BarKind, attempt?: Attempt): [string | null, Bar][] => {
    const time = extentOf(stint);
    const unplaced = { yPx: 0, heightPx: 0, freeFromS: -Infinity, freeUntilS: Infinity };
    return time ? [[stint.satellite_id, { ...time, ...unplaced, kind, step, attempt, segments: stint.segments }]] : [];
  };
  const kindOf = (attempt: Attempt): BarKind =>
    hasEndedShort(attempt) ? "short" : step.critical && attempt === lastAttempt(step) ? "critical" : "step";
  return [
    ...step.attempts.flatMap((attempt) => barOf(attempt, kindOf(attempt), attempt)),
    ...(step.planned ? barOf(step.planned, "planned") : []),
  ];
}

/** Puts bars, in order of their start, into rows from a height on, and gives where the rows end. Many rows grow thin. */
function stack(bars: Bar[], fromPx: number, fullRowPx: number, isSmall: boolean): number {
  const lastInRow: Bar[] = [];
  const mostRows = Math.floor(MOST_ROWS_PX / LEAST_ROW_PX);
  const rows = bars.map((bar, index) => {
    const free = isSmall ? -1 : lastInRow.findIndex((last) => last.end_s <= bar.start_s + 1e-3);
    const row = free >= 0 ? free : lastInRow.length < mostRows ? lastInRow.length : index % mostRows;
    const before = lastInRow[row];
    if (before) {
      [before.freeUntilS, bar.freeFromS] = [bar.start_s, before.end_s];
    }

    lastInRow[row] = bar;
    return row;
  });
  const rowPx = isSmall ? fullRowPx : Math.min(fullRowPx, Math.floor(MOST_ROWS_PX / Math.max(1, lastInRow.length)));
  bars.forEach((bar, index) => {
    bar.yPx = fromPx + rowPx * (rows[index] ?? 0);
    bar.heightPx = rowPx - Math.ceil(rowPx / 7);
  });
  return fromPx + rowPx * lastInRow.length;
}

/** Leads each transfer from the bar that made its cargo to the first bar that needs it. */
function routesOf(chart: Chart, satellites: Lane[], ground: Lane): Pick<Lanes, "routes" | "rests"> {
  const laneById = new Map(satellites.map((lane) => [lane.satellite?.id, lane]));
  const placed = [...satellites, ground].flatMap((lane) => lane.bars.filter((bar) => bar.attempt).map((bar) => ({ lane, bar })));
  const makers = group(placed, ({ bar }) => bar.step.id);
  const readers = group(
    placed.flatMap((one) => one.bar.step.depends_on.map((input) => ({ ...one, input }))),
    ({ input }) => input,
  );
  const [routes, rests]: [Route[], Rest[]] = [[], []];
  for (const transfer of chart.transfers) {
    const laneOf = (id: string): Lane => laneById.get(id) ?? ground;
    const ends = transfer.hops.flatMap((hop) => [
      { lane: laneOf(hop.from), timeS: hop.start_s },
      { lane: laneOf(hop.to), timeS: hop.end_s },
    ]);
    const anchors = new Map<Lane, Anchor>();
    for (const [lane, stops] of group(ends, (end) => end.lane)) {
      const [firstS, lastS] = [Math.min(...stops.map((stop) => stop.timeS)), Math.max(...stops.map((stop) => stop.timeS))];
      const here = (found?: typeof placed): Bar[] => (found ?? []).filter((one) => one.lane === lane).map((one) => one.bar);
      const maker = here(makers.get(transfer.from_step)).findLast((bar) => bar.end_s <= firstS + 1e-3);
      const wanting = transfer.aborted ? [] : here((transfer.checkpoint ? makers : readers).get(transfer.from_step));
      const reader = maker
        ? undefined
        : least(
            wanting.filter((bar) => bar.start_s >= lastS - 1e-3),
            (bar) => bar.start_s,
          );
      const bar = maker ?? reader;
      const at = { lane, yPx: bar ? bar.yPx + bar.heightPx / 2 : lane.heightPx / 2 };
      anchors.set(lane, at);
      rests.push({ transfer, at, start_s: maker?.end_s ?? firstS, end_s: reader?.start_s ?? lastS });
    }

    const arrowOf = (leg: Leg): Arrow[] => {
      const [from, to] = [anchors.get(laneOf(leg.from)), anchors.get(laneOf(leg.to))];
      return from && to ? [{ transfer, leg, from, to }] : [];
    };
    const [start_s = 0, end_s = 0] = extent(ends, (end) => end.timeS);
    const isSplit = transfer.hops.length > MOST_PLAIN_HOPS && !transfer.aborted;
    routes.push({ hops: transfer.hops.flatMap(arrowOf), whole: isSplit ? arrowOf({ ...transfer, start_s, end_s })[0] : undefined });
  }

  return { routes, rests };
}
