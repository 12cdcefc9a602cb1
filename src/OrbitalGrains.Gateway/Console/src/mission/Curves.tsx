import { bisectLeft, bisectRight, max, min, range, sort } from "d3-array";
import { scaleLinear } from "d3-scale";
import { line } from "d3-shape";
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { number } from "../format";
import type { Satellite } from "../service/chart";
import { useStore } from "../store";
import { gridPath } from "./Axis";
import { Future } from "./Future";
import type { Mission } from "./mission";
import { box, widthOf, type TimeScale } from "./timeScale";

/** As many as there are colours to tell them apart by. */
const MOST_CURVES = 8;
const HEIGHT_PX = 112;

type Quantity = "battery_percent" | "temperature_c";

export function Curves({ mission, x }: { mission: Mission; x: TimeScale }): VNode | null {
  const { chart, satelliteId } = mission;
  const nearest = useMemo(() => nearestTheirLimits(chart.satellites), [chart]);
  const chosen = chart.satellites.find((satellite) => satellite.id === satelliteId);
  const shown = !chosen || nearest.includes(chosen) ? nearest : [...nearest.slice(0, -1), chosen];
  const { plan_battery_percent, failover_battery_percent, plan_temperature_c, failover_temperature_c } = chart.limits;
  const common = { mission, x, shown, chosen };
  return shown.length === 0 ? null : (
    <>
      <Plot
        {...common}
        title="Battery"
        unit="%"
        quantity="battery_percent"
        planLimit={plan_battery_percent}
        failoverAt={failover_battery_percent}
      />
      <Plot
        {...common}
        title="Temperature"
        unit=" °C"
        quantity="temperature_c"
        planLimit={plan_temperature_c}
        failoverAt={failover_temperature_c}
      />
      <Readings mission={mission} shown={shown} />
    </>
  );
}

/** Of a large fleet, those that run lowest and hottest, in the lanes' order. */
function nearestTheirLimits(satellites: Satellite[]): Satellite[] {
  const lowest = sort(satellites, ({ health }) => min(health.battery_percent) ?? Infinity).slice(0, MOST_CURVES / 2);
  const hottest = sort(satellites, ({ health }) => -(max(health.temperature_c) ?? -Infinity));
  const picked = new Set([...new Set([...lowest, ...hottest])].slice(0, MOST_CURVES));
  return satellites.filter((satellite) => picked.has(satellite));
}

interface PlotProps {
  mission: Mission;
  x: TimeScale;
  shown: Satellite[];
  chosen: Satellite | undefined;
  title: string;
  unit: string;
  quantity: Quantity;
  planLimit: number;
  failoverAt: number;
}

function Plot({ mission, x, shown, chosen, title, unit, quantity, planLimit, failoverAt }: PlotProps): VNode {
  const values = shown.flatMap(({ health }) => health[quantity]);
  const [least, most] = [min(values) ?? 0, max(values) ?? 0];
  const domain = quantity === "battery_percent" ? [0, 100] : [Math.min(0, least), Math.max(failoverAt + 10, most)];
  const y = scaleLinear(domain, [HEIGHT_PX - 8, 8]);
  const isFloor = failoverAt < planLimit;
  const curve = ({ health }: Satellite): string => {
    const [first, last] = [bisectLeft(health.time_s, x.invert(0)) - 1, bisectRight(health.time_s, x.invert(widthOf(x)))];
    const points = range(Math.max(0, first), Math.min(health.time_s.length, last + 1));
    return (
      line<number>(
        (point) => x(health.time_s[point] ?? 0),
        (point) => y(health[quantity][point] ?? 0),
      ).digits(1)(points) ?? ""
    );
  };

  return (
    <div class="curves">
      <div>
        <h3>{title}</h3>
        {y.ticks(2).map((tick) => (
          <span key={tick} style={{ top: `${y(tick)}px` }} aria-hidden="true">
            {tick}
            {unit}
          </span>
        ))}
      </div>
      <svg width={widthOf(x)} height={HEIGHT_PX} role="img" aria-label={`${title}: from ${number(least)}${unit} to ${number(most)}${unit}`}>
        <path
          class="eclipse"
          d={(chosen ?? (shown.length === 1 ? shown[0] : undefined))?.eclipses.map((e) => box(e, x, 0, HEIGHT_PX)).join("")}
        />
        <path
          class="grid"
          d={
            gridPath(x, HEIGHT_PX) +
            y
              .ticks(2)
              .map((tick) => `M0,${Math.round(y(tick)) + 0.5}H${widthOf(x)}`)
              .join("")
          }
        />
        <rect class="danger" y={isFloor ? y(failoverAt) : 0} width="100%" height={isFloor ? HEIGHT_PX : y(failoverAt)} />
        <path class="limit" d={`M0,${y(planLimit)}H${widthOf(x)}`} />
        {shown.map((satellite, slot) => (
          <path key={satellite.id} class={`curve slot${slot}${chosen && satellite !== chosen ? " aside" : ""}`} d={curve(satellite)} />
        ))}
        <Future clock={mission.clock} x={x} />
        <text class="limit-name" x={6} y={y(planLimit) + (isFloor ? -5 : 13)}>
          {`Plans keep ${isFloor ? "above" : "below"} ${planLimit}${unit}`}
        </text>
        <text class="limit-name danger" x={6} y={y(failoverAt) + (isFloor ? 14 : -5)}>
          {`Failover ${isFloor ? "below" : "above"} ${failoverAt}${unit}`}
        </text>
      </svg>
    </div>
  );
}

/** The curves' legend, with their values at the clock's time. */
function Readings({ mission, shown }: { mission: Mission; shown: Satellite[] }): VNode {
  const timeS = useStore(mission.clock.timeS);
  const valueOf = ({ health }: Satellite, quantity: Quantity): string => {
    const next = bisectRight(health.time_s, timeS);
    const [fromS, toS, from, to] = [health.time_s[next - 1], health.time_s[next], health[quantity][next - 1], health[quantity][next]];
    const value =
      from === undefined || to === undefined ? (from ?? to) : from + ((to - from) * (timeS - (fromS ?? 0))) / ((toS ?? 0) - (fromS ?? 0));
    return value === undefined ? "–" : number(value, 0);
  };
  return (
    <div class="readings">
      {shown.map((satellite, slot) => (
        <button
          key={satellite.id}
          aria-pressed={satellite.id === mission.satelliteId}
          onClick={() => mission.chooseSatellite(satellite.id)}
        >
          <i class={`slot${slot}`} />
          <bdi>{satellite.name}</bdi>
          <span>{`${valueOf(satellite, "battery_percent")}% · ${valueOf(satellite, "temperature_c")} °C`}</span>
        </button>
      ))}
      {shown.length < mission.chart.satellites.length && (
        <p class="detail">The lowest and hottest of {number(mission.chart.satellites.length)}. Choose a lane or a step to see another.</p>
      )}
    </div>
  );
}
