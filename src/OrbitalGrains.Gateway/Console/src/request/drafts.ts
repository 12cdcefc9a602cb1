import { parse } from "jsonc-parser";
import { tabMemory } from "../memory";
import type { Preset, Warning } from "../service/types";

/** What a request says of its run. A stored plan does not keep that. */
export interface RunWishes {
  isOnLiveFleet: boolean;
  run: Record<string, unknown>;
}

/** Each starting point keeps its own edits, so picking another loses none. */
export function draftOf(origin: string): string | null {
  return tabMemory.get(`draft ${origin}`);
}

export function keepDraft(origin: string, text: string | null): void {
  tabMemory.set(`draft ${origin}`, text);
}

/** The request that a plan was made from, if that was in this tab. */
export function requestOf(planId: string): string | null {
  return tabMemory.get(`request ${planId}`);
}

export function keepRequest(planId: string, text: string): void {
  tabMemory.set(`request ${planId}`, text);
}

export function runWishesOf(planId: string): RunWishes {
  const request = fieldsOf(parse(requestOf(planId) ?? "{}"));
  return { isOnLiveFleet: request.fleet_id != null, run: fieldsOf(request.run) };
}

/** What the service said of a run's order. */
export function warningsOf(runId: string): Warning[] {
  return JSON.parse(tabMemory.get(`warnings ${runId}`) ?? "[]") as Warning[];
}

export function keepWarnings(runId: string, warnings: Warning[]): void {
  tabMemory.set(`warnings ${runId}`, JSON.stringify(warnings));
}

/** The service reads names in any case. */
function fieldsOf(value: unknown): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(typeof value === "object" ? (value ?? {}) : {}).map(([name, field]) => [name.toLowerCase(), field]),
  );
}

/** A preset spelt out, so that its steps can be edited, on a live fleet or else on satellites that need no import. */
export function presetRequest(preset: Preset, fleetId?: string): string {
  const today = `${new Date().toISOString().slice(0, 10)}T00:00:00Z`;
  const fleet =
    fleetId === undefined ? { walker: "D:550:53:24/3/1", bus: "microsat", options: { start_time: today } } : { fleet_id: fleetId };
  return `${JSON.stringify({ ...fleet, custom_job: preset.job }, null, 2)}\n`;
}

/** A file's text, in whichever of the usual encodings it was saved. */
export async function textOf(file: File): Promise<string> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = bytes[0] === 0xfe || bytes[0] === 0 ? "utf-16be" : bytes[0] === 0xff || bytes[1] === 0 ? "utf-16le" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}
