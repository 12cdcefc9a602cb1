import { Store } from "../store";

/** The view is named after the # of the address, so that its paths can never meet the API's. */
export interface Route {
  section: string;
  id: string | undefined;
  params: URLSearchParams;
}

type Params = Record<string, string | undefined>;

export const route = new Store(read());
addEventListener("hashchange", () => (route.value = read()));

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
  route.value = read();
}

export function numberParam(name: string): number | undefined {
  const value = Number.parseFloat(route.value.params.get(name) ?? "");
  return Number.isFinite(value) ? value : undefined;
}

function read(): Route {
  const [, section = "", id, query] = /^#\/([^/?]*)(?:\/([^?]+))?\/?(\?.*)?$/s.exec(location.hash) ?? [];
  return { section, id: id && decoded(id), params: new URLSearchParams(query) };
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
