import { geoCircle, geoEquirectangular, geoGraticule, geoPath } from "d3-geo";
import type { VNode } from "preact";
import { useMemo, useRef } from "preact/hooks";
import { feature } from "topojson-client";
import world from "world-atlas/land-110m.json";
import { number } from "../format";
import { covers, type Site } from "../service/chart";
import { useStore } from "../store";
import { Legend, type LegendEntry } from "./Legend";
import type { Mission } from "./mission";
import { antisolarPoint, positionOf, trackOf, type Point, type Position } from "./orbits";
import { useWidth } from "./useWidth";

const LAND = feature(world, world.objects.land);

/** More tracks or names than these would hide the map. */
const MOST_TRACKS = 12;
const MOST_NAMES = 6;
const MOST_LINES = 20;

const STATION = "m0,-4l4,7h-8z";
const TARGET = `${circle(4)}m-3,0h14m-7,-7v14`;
const LEGEND: LegendEntry[] = [
  ["At work", "satellite busy", `M11,7${circle(4)}`],
  ["Station", "station", `M11,7${STATION}`],
  ["Target", "target", `M11,7${TARGET}`],
  ["Link", "beam", "M2,7h18"],
  ["Night", "night", "M1,0h20v14h-20z"],
];

export function WorldMap({ mission }: { mission: Mission }): VNode {
  const { chart, names, satelliteId } = mission;
  const frame = useRef<HTMLDivElement>(null);
  const widthPx = useWidth(frame);
  const timeS = useStore(mission.clock.timeS);
  const timeMs = Date.parse(chart.start) + timeS * 1000;
  const projection = useMemo(() => geoEquirectangular().fitWidth(Math.max(1, widthPx), { type: "Sphere" }), [widthPx]);
  const draw = geoPath(projection).digits(1);
  const earth = useMemo(() => ({ land: draw(LAND) ?? "", graticule: draw(geoGraticule().step([30, 30])()) ?? "" }), [projection]);

  const positions = new Map(chart.satellites.map((satellite) => [satellite.id, positionOf(satellite, timeMs)]));
  const pointOf = (id: string | null): Point | undefined =>
    positions.get(id ?? "")?.point ?? chart.stations.filter((station) => station.id === id).map(pointAt)[0];
  const links = chart.transfers.flatMap((transfer) => transfer.hops.filter((hop) => covers(hop, timeS)).map((hop) => ({ transfer, hop })));
  const work = chart.steps.flatMap((step) =>
    step.attempts
      .filter((attempt) => attempt.segments.some((segment) => covers(segment, timeS)))
      .map((attempt) => ({ step, at: attempt.satellite_id })),
  );
  const busy = new Set([...work.map(({ at }) => at), ...links.flatMap(({ hop }) => [hop.from, hop.to])]);
  const noted = new Set([satelliteId, ...busy]);
  const tracked = chart.satellites.length <= MOST_TRACKS ? chart.satellites : chart.satellites.filter((one) => one.id === satelliteId);
  const named = [...noted].filter((id) => id != null).slice(0, noted.size > MOST_NAMES ? (satelliteId === undefined ? 0 : 1) : MOST_NAMES);

  const curve = (points: (Point | undefined)[]): string =>
    points.every((point) => point !== undefined) ? (draw({ type: "LineString", coordinates: points }) ?? "") : "";
  const marks = (points: (Point | undefined)[], shape: string): string =>
    points.map((point) => (point ? `M${(projection(point) ?? []).map((px) => px.toFixed(1)).join()}${shape}` : "")).join("");
  const dots = (isBusy: boolean, radiusPx: number): string =>
    marks(
      chart.satellites.filter((one) => busy.has(one.id) === isBusy).map((one) => pointOf(one.id)),
      circle(radiusPx),
    );
  const tracks = (fromOrbits: number, toOrbits: number, isNoted: boolean): string =>
    tracked
      .filter((one) => noted.has(one.id) === isNoted)
      .map((one) => curve(trackOf(one, timeMs, fromOrbits, toOrbits)))
      .join("");
  const beams = (isCheckpoint: boolean): string =>
    links
      .filter(({ transfer }) => transfer.checkpoint === isCheckpoint)
      .map(({ hop }) => curve([pointOf(hop.from), pointOf(hop.to)]))
      .join("");

  return (
    <div class="map" ref={frame}>
      <svg width={widthPx} height={widthPx / 2} role="img" aria-label="World map. What it shows in use is listed below it.">
        <path class="land" d={earth.land} />
        <path class="graticule" d={earth.graticule} />
        <path class="night" d={draw(geoCircle().center(antisolarPoint(timeMs)).radius(90).precision(2)()) ?? ""} />
        <path class="track idle" d={tracks(-0.15, 0.1, false)} />
        <path class="track" d={tracks(-0.3, 0, true)} />
        <path class="track ahead" d={tracks(0, 0.5, true)} />
        {chart.stations.map((station) => (
          <path key={station.id} class="station" d={marks([pointAt(station)], STATION)}>
            <title>{station.name}</title>
          </path>
        ))}
        <path
          class="target"
          d={marks(
            chart.steps.flatMap((step) => (step.target ? [pointAt(step.target)] : [])),
            TARGET,
          )}
        />
        <path class="sight" d={work.map(({ step, at }) => (step.target ? curve([pointOf(at), pointAt(step.target)]) : "")).join("")} />
        <path class="beam" d={beams(false)} />
        <path class="beam rescue" d={beams(true)} />
        <path class="satellite" d={dots(false, chart.satellites.length > 50 ? 1.5 : 2.5)} />
        <path class="outline" d={marks(satelliteId === undefined ? [] : [pointOf(satelliteId)], circle(5.5))} />
        <path class="satellite busy" d={dots(true, busy.size > 50 ? 2 : 4)} />
        {spread(named.map((id) => ({ id, at: projection(pointOf(id) ?? [0, 0]) ?? [0, 0] }))).map(({ id, at: [xPx, yPx] }) => (
          <text key={id} x={xPx + (xPx > 0.8 * widthPx ? -8 : 8)} y={yPx} text-anchor={xPx > 0.8 * widthPx ? "end" : "start"}>
            {names.place(id)}
          </text>
        ))}
      </svg>
      <Legend label="Map legend" entries={LEGEND} />
      <InUse
        chosen={satelliteId === undefined ? undefined : `${names.place(satelliteId)} is ${whereabouts(positions.get(satelliteId))}`}
        lines={[
          ...new Set(links.map(({ transfer, hop }) => `${names.place(hop.from)} sends ${names.cargo(transfer)} to ${names.place(hop.to)}`)),
          ...work.map(({ step, at }) => `${step.name} runs on ${names.place(at)}`),
        ]}
      />
    </div>
  );
}

/** The map in words. */
function InUse({ chosen, lines }: { chosen: string | undefined; lines: string[] }): VNode {
  return (
    <ul class="in-use" aria-label="In use at this time" tabIndex={0}>
      {chosen && <li>{chosen}</li>}
      {lines.slice(0, MOST_LINES).map((text, index) => (
        <li key={index}>{text}</li>
      ))}
      {lines.length > MOST_LINES && <li class="detail">and {number(lines.length - MOST_LINES)} more</li>}
      {lines.length === 0 && <li class="detail">Nothing runs or is sent at this time.</li>}
    </ul>
  );
}

/** Moves names down until none covers another. */
function spread<T extends { at: Point }>(names: T[]): T[] {
  const placed: T[] = [];
  for (const name of names.toSorted((a, b) => a.at[1] - b.at[1])) {
    const above = placed.filter((other) => Math.abs(other.at[0] - name.at[0]) < 80).map((other) => other.at[1] + 13);
    placed.push({ ...name, at: [name.at[0], Math.max(8, name.at[1], ...above)] });
  }

  return placed;
}

function whereabouts(position: Position | undefined): string {
  if (!position) {
    return "nowhere that SGP4 can tell";
  }

  const [lon, lat] = position.point;
  const angle = (degrees: number, sides: string): string => `${Math.abs(degrees).toFixed(1)}° ${sides.charAt(degrees < 0 ? 1 : 0)}`;
  return `${number(position.altitudeKm, 0)} km above ${angle(lat, "NS")}, ${angle(lon, "EW")}`;
}

function pointAt(site: Site): Point {
  return [site.lon, site.lat];
}

function circle(radiusPx: number): string {
  return `m${-radiusPx},0a${radiusPx},${radiusPx} 0 1 0 ${2 * radiusPx},0a${radiusPx},${radiusPx} 0 1 0 ${-2 * radiusPx},0`;
}
