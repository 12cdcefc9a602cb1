import type { VNode } from "preact";
import { number } from "../format";
import { PAGE_SIZE } from "./parts";
import { hrefWith, numberParam } from "./route";

/** Where the page of a list that the address names begins. */
export function pageOffset(): number {
  return Math.max(0, Math.floor(numberParam("offset") ?? 0));
}

export function Pager({ total }: { total: number }): VNode | null {
  const offset = pageOffset();
  return total > PAGE_SIZE || offset > 0 ? (
    <nav class="pager" aria-label="Pages">
      {offset > 0 && <a href={hrefWith({ offset: String(Math.max(0, offset - PAGE_SIZE)) })}>Previous</a>}
      <span>
        {number(Math.min(total, offset + 1))}–{number(Math.min(total, offset + PAGE_SIZE))} of {number(total)}
      </span>
      {offset + PAGE_SIZE < total && <a href={hrefWith({ offset: String(offset + PAGE_SIZE) })}>Next</a>}
    </nav>
  ) : null;
}
