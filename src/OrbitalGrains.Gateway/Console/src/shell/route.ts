import { useEffect } from "preact/hooks";
import { Store } from "../store";

/** The view is named after the # of the address, so that its paths can never meet the API's. */
export interface Route {
  section: string;
  id: string | undefined;
  params: URLSearchParams;
  /** Counts the changes of address that the user made. */
  visit: number;
}

type Params = Record<string, string | undefined>;

const SETTLE_MS = 300;

export const route = new Store(read(0));
addEventListener("hashchange", () => (route.value = read(route.value.visit + 1)));

export function href(section: string, id?: string, params: Params = {}): string {
  const query = new URLSearchParams(Object.entries(params).filter((entry): entry is [string, string] => entry[1] !== undefined));
  return `#/${section}${id === undefined ? "" : `/${encodeURIComponent(id)}`}${query.size > 0 ? `?${query.toString()}` : ""}`;
}

/** This view's address with some of its parameters changed. */
export function hrefWith(changes: Params): string {
  const { section, id, params } = route.value;
  return href(section, id, { ...Object.fromEntries(params), ...changes });
}

/** Changes the address and adds nothing to the history. */
export function amend(changes: Params): void {
  history.replaceState(null, "", hrefWith(changes));
  route.value = read(route.value.visit);
}

/** Keeps values that change quickly in the address, once they have settled. */
export function useAddress(values: Params): void {
  const { visit } = route.value;
  useEffect(() => {
    const timer = setTimeout(() => {
      // The address changes a moment before the view hears of it.
      if (route.value.visit === visit && read(visit).id === route.value.id) {
        amend(values);
      }
    }, SETTLE_MS);
    return () => clearTimeout(timer);
  }, Object.values(values));
}

export function numberParam(name: string): number | undefined {
  const value = Number.parseFloat(route.value.params.get(name) ?? "");
  return Number.isFinite(value) ? value : undefined;
}

function read(visit: number): Route {
  const [, section = "", id, query] = /^#\/([^/?]*)(?:\/([^?]+))?\/?(\?.*)?$/s.exec(location.hash) ?? [];
  return { section, id: id && decoded(id), params: new URLSearchParams(query), visit };
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
