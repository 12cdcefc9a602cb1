import type { ComponentChildren, VNode } from "preact";
import { useEffect, useId, useState } from "preact/hooks";
import { number, words } from "../format";
import type { ServiceError } from "../service/client";
import type { Warning } from "../service/types";

export type Tone = "plain" | "active" | "good" | "notable" | "bad";

const TONES: [Tone, string[]][] = [
  ["active", ["running", "executing", "INIT", "ORBIT"]],
  ["good", ["completed", "RUN", "healthy", "present"]],
  ["notable", ["interrupted", "partial", "degraded", "critical_path", "departed", "SAFE"]],
  ["bad", ["failed", "failed_over", "skipped", "silent", "in_error", "ERROR"]],
];

export const PAGE_SIZE = 100;

export function Badge({ word, tone }: { word: string; tone?: Tone }): VNode {
  return <span class={`badge ${tone ?? TONES.find(([, known]) => known.includes(word))?.[0] ?? "plain"}`}>{words(word)}</span>;
}

/** A view's heading, which also names the browser's tab. */
export function Heading({ title, detail, children }: { title: string; detail?: ComponentChildren; children?: ComponentChildren }): VNode {
  useEffect(() => {
    document.title = `${title} · OrbitalGrains`;
  }, [title]);
  return (
    <div class="heading">
      <div>
        <h1>{title}</h1>
        {detail && <p class="detail">{detail}</p>}
      </div>
      {children}
    </div>
  );
}

interface CardProps {
  title: string;
  tools?: ComponentChildren;
  class?: string;
  children: ComponentChildren;
}

export function Card({ title, tools, class: kind = "", children }: CardProps): VNode {
  const id = useId();
  return (
    <section class={`card ${kind}`} aria-labelledby={id}>
      <header>
        <h2 id={id}>{title}</h2>
        {tools}
      </header>
      {children}
    </section>
  );
}

export function Figures({ figures }: { figures: [string, ComponentChildren][] }): VNode {
  return (
    <dl class="figures">
      {figures.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Problem({ error, isRetried = false }: { error: ServiceError | undefined; isRetried?: boolean }): VNode | null {
  return error ? (
    <p class="notice bad" role="alert">
      {error.message}
      {isRetried && error.mayPass && " Trying again…"}
    </p>
  ) : null;
}

/** Stands for a view until it has loaded. */
export function Loading({ title, error }: { title: string; error: ServiceError | undefined }): VNode {
  return (
    <>
      <Heading title={title} />
      {error ? <Problem error={error} isRetried /> : <p role="status">Loading…</p>}
    </>
  );
}

export function Warnings({ warnings }: { warnings: Pick<Warning, "message">[] }): VNode | null {
  return warnings.length > 0 ? (
    <ul class="notice notable" aria-label="Warnings">
      {warnings.map((warning, index) => (
        <li key={index}>{warning.message}</li>
      ))}
    </ul>
  ) : null;
}

export function Table({ label, columns, children }: { label: string; columns: string[]; children: ComponentChildren }): VNode {
  return (
    <table aria-label={label}>
      <thead>
        <tr>
          {columns.map((column) => (
            <th key={column} scope="col">
              {column}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>{children}</tbody>
    </table>
  );
}

/** The first items of a list that may be very long, and a button for more. */
export function useShowMore<T>(items: T[]): [T[], VNode | null] {
  const [most, setMost] = useState(PAGE_SIZE);
  const more = (
    <button class="more" onClick={() => setMost(most * 2)}>
      Show more ({number(items.length - most)} left)
    </button>
  );
  return [items.slice(0, most), items.length > most ? more : null];
}

/** A search box, and the items whose text holds what is typed there. */
export function useFilter<T>(label: string, items: T[], textOf: (item: T) => string): [T[], VNode] {
  const [wanted, setWanted] = useState("");
  const box = (
    <input type="search" aria-label={label} placeholder={label} value={wanted} onInput={(e) => setWanted(e.currentTarget.value)} />
  );
  return [wanted ? items.filter((item) => textOf(item).toLowerCase().includes(wanted.trim().toLowerCase())) : items, box];
}

/** A form's handler, which keeps the browser from sending it. */
export function submitting(submit: () => void): (event: Event) => void {
  return (event) => {
    event.preventDefault();
    submit();
  };
}
