import { useEffect, useRef, useState } from "preact/hooks";
import { pause, ServiceError } from "./client";

const POLL_MS = 500;
const RETRY_MS = 2000;

/** A large run is asked for less often, so that watching it takes only a part of the service's time. */
const IDLE_PER_BUSY = 3;

export interface Resource<T> {
  /** The last value stays through an error. */
  value?: T;
  error?: ServiceError;
  refresh: () => void;
}

/** Loads a value, again after an error that may pass, and again and again for as long as it is said to change. */
export function useResource<T>(
  load: (signal: AbortSignal, last?: T) => Promise<T>,
  inputs: unknown[],
  changes: (value: T) => boolean = () => false,
): Resource<T> {
  const [state, setState] = useState<Omit<Resource<T>, "refresh">>({});
  const [round, setRound] = useState(0);
  useEffect(() => {
    const stop = new AbortController();
    const isWanted = (): boolean => !stop.signal.aborted;
    let value = state.value;
    void (async () => {
      while (isWanted()) {
        const beganMs = performance.now();
        let error: ServiceError | undefined;
        try {
          value = await load(stop.signal, value);
        } catch (thrown) {
          error = ServiceError.from(thrown);
        }

        if (isWanted()) {
          setState({ value, error });
        }

        if (error ? !error.mayPass : value === undefined || !changes(value)) {
          return;
        }

        await pause(error ? RETRY_MS : Math.max(POLL_MS, IDLE_PER_BUSY * (performance.now() - beganMs)), stop.signal);
      }
    })();
    return () => stop.abort();
  }, [round, ...inputs]);
  return { ...state, refresh: () => setRound((last) => last + 1) };
}

export interface Action {
  isBusy: boolean;
  error?: ServiceError;
  /** Does nothing while the last is under way. */
  perform: (work: (signal: AbortSignal) => Promise<void>) => void;
  abort: () => void;
}

/** What a button does, and how that went. Leaving the view gives the signal. */
export function useAction(): Action {
  const [state, setState] = useState<Pick<Action, "isBusy" | "error">>({ isBusy: false });
  const current = useRef<AbortController | null>(null);
  const abort = (): void => current.current?.abort();
  useEffect(() => abort, []);

  function perform(work: (signal: AbortSignal) => Promise<void>): void {
    if (current.current === null) {
      const { signal } = (current.current = new AbortController());
      setState({ isBusy: true });
      work(signal)
        .finally(() => (current.current = null))
        .then(
          () => setState({ isBusy: false }),
          (error: unknown) => setState({ isBusy: false, error: signal.aborted ? undefined : ServiceError.from(error) }),
        );
    }
  }

  return { ...state, perform, abort };
}
