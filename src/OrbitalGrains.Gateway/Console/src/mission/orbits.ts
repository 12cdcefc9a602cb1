import { range } from "d3-array";
import { eciToGeodetic, gstime, jday, json2satrec, propagate, radiansToDegrees, sunPos, type SatRec } from "satellite.js";
import type { Satellite } from "../service/chart";

const TRACK_POINTS = 60;

/** Longitude and latitude, in degrees. */
export type Point = [number, number];

export interface Position {
  point: Point;
  altitudeKm: number;
}

const propagators = new WeakMap<Satellite, SatRec>();

/** By SGP4, from the elements that the plan was made with. */
export function positionOf(satellite: Satellite, timeMs: number): Position | undefined {
  const propagator = propagators.get(satellite) ?? json2satrec(satellite.elements);
  propagators.set(satellite, propagator);
  const time = new Date(timeMs);
  const state = propagate(propagator, time);
  const below = state && eciToGeodetic(state.position, gstime(time));
  return below ? { point: [radiansToDegrees(below.longitude), radiansToDegrees(below.latitude)], altitudeKm: below.height } : undefined;
}

/** The ground track between two times, each given in orbits from a time. */
export function trackOf(satellite: Satellite, timeMs: number, fromOrbits: number, toOrbits: number): Point[] {
  const periodMs = 86_400_000 / Number(satellite.elements.MEAN_MOTION);
  return range(fromOrbits, toOrbits + 1e-9, 1 / TRACK_POINTS)
    .map((orbits) => positionOf(satellite, timeMs + orbits * periodMs)?.point)
    .filter((point) => point !== undefined);
}

/** Where it is midnight: the point opposite the Sun. */
export function antisolarPoint(timeMs: number): Point {
  const time = new Date(timeMs);
  const { rtasc, decl } = sunPos(jday(time));
  return [radiansToDegrees(rtasc - gstime(time)) + 180, -radiansToDegrees(decl)];
}
