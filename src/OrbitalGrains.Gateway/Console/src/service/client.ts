import { browserMemory, tabMemory } from "../memory";
import { Store } from "../store";
import type { FieldFault } from "./types";

/** The service's refusal, or with status 0 no answer at all. */
export class ServiceError extends Error {
  constructor(
    message: string,
    readonly status?: number,
    readonly code?: string,
    readonly faults: FieldFault[] = [],
  ) {
    super(message);
  }

  get mayPass(): boolean {
    return this.status === 0 || this.status === 429 || (this.status ?? 0) >= 500;
  }

  /** Anything else is the console's own failure. */
  static from(error: unknown): ServiceError {
    return error instanceof ServiceError ? error : new ServiceError(`The console has failed: ${String(error)}`);
  }
}

function noAnswer(): never {
  throw new ServiceError("The service does not answer.", 0);
}

let clockSkewMs = 0;

/** The time by the service's clock, which stamps heartbeats. */
export function serviceNowMs(): number {
  return Date.now() + clockSkewMs;
}

export const apiKey = new Store(tabMemory.get("key") ?? browserMemory.get("key"));

/** Whether the service has refused the key in use, or the lack of one. */
export const keyIsWanted = new Store(false);

export function setKey(key: string | null, isRemembered: boolean): void {
  tabMemory.set("key", key);
  browserMemory.set("key", isRemembered ? key : null);
  apiKey.value = key;
  keyIsWanted.value = false;
}

/** A path in which each value stays one segment, whatever it holds. Paths are relative, so a proxy may serve them under a prefix. */
export function path(parts: TemplateStringsArray, ...values: (string | number)[]): string {
  return String.raw(parts, ...values.map(encodeURIComponent));
}

export async function send(url: string, init: RequestInit): Promise<Response> {
  const [headers, key] = [new Headers(init.headers), apiKey.value];
  if (key !== null) {
    headers.set("X-API-Key", key);
  }

  const response = await fetch(url, { ...init, headers, cache: "no-store" }).catch(noAnswer);

  // The header counts whole seconds, so a small difference means nothing.
  const skewMs = Date.parse(response.headers.get("Date") ?? "") - Date.now();
  clockSkewMs = Math.abs(skewMs) > 3000 ? skewMs : 0;
  if (response.ok) {
    return response;
  }

  keyIsWanted.value ||= response.status === 401 && key === apiKey.value;
  const problem = (await response.json().catch(() => null)) as { error?: Pick<ServiceError, "code" | "message" | "faults"> } | null;
  const error = problem?.error;
  throw new ServiceError(error?.message ?? `The service answered ${response.status}.`, response.status, error?.code, error?.faults);
}

export async function call<T>(url: string, init: RequestInit): Promise<T> {
  return (await (await send(url, init)).json().catch(noAnswer)) as T;
}

export function get<T>(url: string, signal: AbortSignal): Promise<T> {
  return call(url, { signal });
}

export function post<T>(url: string, body: object, headers?: HeadersInit): Promise<T> {
  return call(url, { method: "POST", body: JSON.stringify(body), headers });
}

/** Ends early when the signal is given. */
export function pause(ms: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      signal.removeEventListener("abort", end);
      resolve();
    };
    const timer = setTimeout(end, signal.aborted ? 0 : ms);
    signal.addEventListener("abort", end);
  });
}
