import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { count } from "../format";
import type { Names } from "../service/chart";
import type { LogEvent } from "../service/types";
import { Card, useShowMore } from "../shell/parts";
import { tell } from "./prose";
import { useFeed } from "./useFeed";

interface Props {
  url: string;
  afterSeq?: number;
  names: Names;
  timeOf: (event: LogEvent) => string;
}

export function EventFeed({ url, afterSeq = 0, names, timeOf }: Props): VNode {
  const events = useFeed(url, afterSeq);
  const [showsAll, setShowsAll] = useState(false);
  const newestFirst = useMemo(() => events.filter((event) => showsAll || tell(event, names)).reverse(), [events, showsAll]);
  const [shown, more] = useShowMore(newestFirst);
  const toggle = (
    <label class="check">
      <input type="checkbox" checked={showsAll} onChange={(e) => setShowsAll(e.currentTarget.checked)} />
      All {count(events.length, "event")}
    </label>
  );
  return (
    <Card title="Events" tools={toggle}>
      <div class="scroller" tabIndex={0} role="group" aria-label="Events, newest first">
        <ol class="feed">
          {shown.map((event) => {
            const sentence = tell(event, names);
            const subject = [event.step_id, event.satellite_id && names.place(event.satellite_id)].filter(Boolean).join(" on ");
            return (
              <li key={event.seq} class={sentence?.tone}>
                <time>{timeOf(event)}</time>
                {showsAll ? (
                  <details>
                    <summary>
                      <code>{event.type}</code> {subject}
                    </summary>
                    <pre>{JSON.stringify(event.payload, null, 2)}</pre>
                  </details>
                ) : (
                  <span>{sentence?.text}</span>
                )}
              </li>
            );
          })}
        </ol>
        {more}
      </div>
    </Card>
  );
}
