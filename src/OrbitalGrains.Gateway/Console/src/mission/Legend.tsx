import type { VNode } from "preact";

export type LegendEntry = [name: string, cssClasses: string, pathData: string];

export function Legend({ label, entries, note }: { label: string; entries: LegendEntry[]; note?: string }): VNode {
  return (
    <ul class="legend" aria-label={label}>
      {entries.map(([name, cssClasses, pathData]) => (
        <li key={name}>
          <svg width={22} height={14} aria-hidden="true">
            <path class={cssClasses} d={pathData} />
          </svg>
          {name}
        </li>
      ))}
      {note && <li class="note">{note}</li>}
    </ul>
  );
}
