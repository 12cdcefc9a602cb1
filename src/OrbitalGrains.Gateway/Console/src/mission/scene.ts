// The part of a timeline that is in view, in pixels. Shapes of one kind share one path, so a thousand steps cost little more than ten.
import { lastAttempt, type Step, type Transfer } from "../service/chart";
import { labelOf, type Label } from "./labels";
import { PASS_STRIP_PX, type Anchor, type Arrow, type Lane, type Lanes, type Route } from "./lanes";
import { box, isInView, leftOf, px, rightOf, widthOf, type TimeScale } from "./timeScale";

const LEAST_BAR_PX = 2;
const LEAST_PX_PER_HOP = 12;
const HEAD_PX = 7;

/** More arrows would hide the steps. Only those of checkpoints, the critical path and the chosen step are then drawn. */
const MOST_ARROWS = 80;

export interface Line {
  arrow: Arrow;
  x1: number;
  y1: number;
  x2: number;
  y2: number;
}

/** Some lanes, and how far down they are moved. */
export interface Band {
  lanes: Lane[];
  shiftPx: number;
  /** Path data by CSS class, in the order of painting. */
  shapes: Map<string, string>;
  labels: Label[];
}

export interface Scene {
  x: TimeScale;
  skyPx: number;
  heightPx: number;
  sky: Band;
  ground: Band;
  lines: Line[];
  linesLeftOut: number;
  routes: Map<string, string>;
}

export function sceneOf(lanes: Lanes, x: TimeScale, scrollPx: number, skyPx: number, step: Step | undefined): Scene {
  const isShown = (lane: Lane): boolean => lane.topPx + lane.heightPx > scrollPx && lane.topPx < scrollPx + skyPx;
  const groundShiftPx = skyPx - lanes.ground.topPx;
  const yOf = ({ lane, yPx }: Anchor): number =>
    lane.satellite ? Math.min(skyPx - 1, Math.max(0, lane.topPx + yPx - scrollPx)) : lane.topPx + yPx + groundShiftPx;
  const linesOf = (arrows: Arrow[]): Line[] =>
    arrows
      .filter(({ leg, from, to }) => isInView(leg, x) && [from.lane, to.lane].some((lane) => lane.satellite && isShown(lane)))
      .map((arrow) => ({ arrow, x1: x(arrow.leg.start_s), y1: yOf(arrow.from), x2: x(arrow.leg.end_s), y2: yOf(arrow.to) }));
  const isFolded = ({ whole, hops }: Route): boolean =>
    whole !== undefined && x(whole.leg.end_s) - x(whole.leg.start_s) < LEAST_PX_PER_HOP * hops.length;

  const isChosen = ({ from_step, to }: Transfer): boolean =>
    step !== undefined &&
    (from_step === step.id || (to === (lastAttempt(step).satellite_id ?? "ground") && step.depends_on.includes(from_step)));
  const kindOf = (transfer: Transfer): string =>
    transfer.checkpoint ? " rescue" : transfer.critical ? " critical" : isChosen(transfer) ? " chosen" : "";
  const all = linesOf(lanes.routes.flatMap((route) => (route.whole && isFolded(route) ? [route.whole] : route.hops)));
  const lines = all.filter((line) => all.length <= MOST_ARROWS || kindOf(line.arrow.transfer) !== "");

  const foldedHops = linesOf(lanes.isSmall ? lanes.routes.filter(isFolded).flatMap((route) => route.hops) : []);
  const routes = new Map([
    ["route faint", foldedHops.map(stroke).join("")],
    ["route", ""],
  ]);
  for (const line of lines) {
    add(routes, `route${kindOf(line.arrow.transfer)}`, stroke(line) + (line.arrow.transfer.aborted ? cross(line) : head(line)));
  }

  for (const rest of lanes.rests) {
    const { at, transfer } = rest;
    if ((lanes.isSmall || isChosen(transfer)) && isInView(rest, x) && (!at.lane.satellite || isShown(at.lane))) {
      add(routes, `route rest${kindOf(transfer)}`, `M${px(leftOf(rest, x))},${px(yOf(at))}H${px(rightOf(rest, x))}`);
    }
  }

  return {
    x,
    skyPx,
    heightPx: skyPx + lanes.ground.heightPx,
    sky: bandOf(lanes.satellites.filter(isShown), -scrollPx, x, step?.id),
    ground: bandOf([lanes.ground], groundShiftPx, x, step?.id),
    lines,
    linesLeftOut: all.length - lines.length,
    routes,
  };
}

function bandOf(lanes: Lane[], shiftPx: number, x: TimeScale, stepId: string | undefined): Band {
  const shapes = new Map(
    ["eclipse", "pass", "rule", "gap", "bar planned", "bar step", "bar critical", "bar short"].map((name) => [name, ""]),
  );
  const labels: Label[] = [];
  for (const { satellite, topPx, heightPx, bars } of lanes) {
    satellite?.eclipses.forEach((eclipse) => add(shapes, "eclipse", box(eclipse, x, topPx, heightPx)));
    satellite?.passes.forEach((pass) => add(shapes, "pass", box(pass, x, topPx + heightPx - PASS_STRIP_PX, PASS_STRIP_PX - 1, 1)));
    add(shapes, "rule", `M0,${topPx + heightPx - 0.5}H${widthOf(x)}`);
    for (const bar of bars.filter((one) => isInView(one, x))) {
      const yPx = topPx + bar.yPx;
      bar.segments.forEach((segment) => add(shapes, `bar ${bar.kind}`, box(segment, x, yPx + 0.5, bar.heightPx - 1, LEAST_BAR_PX)));
      if (bar.segments.length > 1) {
        add(shapes, "gap", `M${px(leftOf(bar, x))},${yPx + bar.heightPx - 0.5}H${px(rightOf(bar, x))}`);
      }

      if (bar.attempt && bar.step.id === stepId) {
        add(shapes, "outline", box(bar, x, yPx - 0.5, bar.heightPx + 1, LEAST_BAR_PX));
      }

      labels.push(...labelOf(bar, yPx, x));
    }
  }

  return { lanes, shiftPx, shapes, labels };
}

function stroke({ x1, y1, x2, y2 }: Line): string {
  return `M${px(x1)},${px(y1)}L${px(x2)},${px(y2)}`;
}

function head({ x1, y1, x2, y2 }: Line): string {
  const barb = (angleRad: number): string =>
    `M${px(x2)},${px(y2)}l${px(-HEAD_PX * Math.cos(angleRad))},${px(-HEAD_PX * Math.sin(angleRad))}`;
  const headingRad = Math.atan2(y2 - y1, x2 - x1);
  return barb(headingRad + 0.4) + barb(headingRad - 0.4);
}

function cross({ x2, y2 }: Line): string {
  return `M${px(x2 - 3)},${px(y2 - 3)}l6,6m0,-6l-6,6`;
}

function add(shapes: Map<string, string>, name: string, data: string): void {
  shapes.set(name, (shapes.get(name) ?? "") + data);
}
