import { createParser } from "eventsource-parser";
import { useEffect, useState } from "preact/hooks";
import { pause, send, ServiceError } from "../service/client";
import type { LogEvent } from "../service/types";

const RECONNECT_MS = 1000;
const SHOW_EVERY_MS = 200;

/** The events of a log after a number, as they come. The browser's own EventSource cannot send a key. */
export function useFeed(url: string, afterSeq: number): LogEvent[] {
  const [shown, setShown] = useState<LogEvent[]>([]);
  useEffect(() => {
    const stop = new AbortController();
    const fresh: LogEvent[] = [];
    const timer = setInterval(() => {
      const batch = fresh.splice(0);
      setShown((events) => (batch.length > 0 ? events.concat(batch) : events));
    }, SHOW_EVERY_MS);
    void follow(url, afterSeq, (event) => fresh.push(event), stop.signal);
    return () => {
      stop.abort();
      clearInterval(timer);
    };
  }, [url]);
  return shown;
}

async function follow(url: string, afterSeq: number, take: (event: LogEvent) => void, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    try {
      const response = await send(url, { headers: { Accept: "text/event-stream", "Last-Event-ID": String(afterSeq) }, signal });
      if (response.status === 204 || response.body === null) {
        return;
      }

      const parser = createParser({
        onEvent({ data }) {
          const event = JSON.parse(data) as LogEvent;
          afterSeq = event.seq;
          take(event);
        },
      });
      await response.body.pipeThrough(new TextDecoderStream()).pipeTo(new WritableStream({ write: (text) => parser.feed(text) }));
    } catch (error) {
      // The view's own requests meet the same refusal, and show it.
      if (error instanceof ServiceError && !error.mayPass) {
        return;
      }
    }

    await pause(RECONNECT_MS, signal);
  }
}
