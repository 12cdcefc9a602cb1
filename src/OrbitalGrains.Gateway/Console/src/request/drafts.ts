import { applyEdits, modify, parse } from "jsonc-parser";
import { tabMemory } from "../memory";
import type { Preset } from "../service/types";

const FLEET_FIELDS = ["satellite_id", "satellite_ids", "fleet", "walker", "fleet_id"];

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
  const request = parse(requestOf(planId) ?? "{}") as { fleet_id?: unknown; run?: Record<string, unknown> | null };
  return { isOnLiveFleet: request.fleet_id != null, run: request.run ?? {} };
}

/** A preset spelt out, so that its steps can be edited, on a satellite that needs no import. */
export function presetRequest(preset: Preset): string {
  return `${JSON.stringify({ walker: "D:550:53:24/3/1", bus: "microsat", custom_job: preset.job }, null, 2)}\n`;
}

/** The request on another fleet, with all else as it was written. */
export function withFleet(text: string, field: string, value: unknown): string {
  const change = (before: string, name: string, to: unknown): string =>
    applyEdits(before, modify(before, [name], to, { formattingOptions: { insertSpaces: true, tabSize: 2 }, getInsertionIndex: () => 0 }));
  const placed = change(
    FLEET_FIELDS.reduce((rest, name) => change(rest, name, undefined), text),
    field,
    "FLEET",
  );

  // The formatter would give each of thousands of numbers a line of its own.
  return placed.replace('"FLEET"', () => JSON.stringify(value).replaceAll(/(?<=\d),/g, ", "));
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
