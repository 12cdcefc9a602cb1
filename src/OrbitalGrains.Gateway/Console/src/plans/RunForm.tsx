import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { count, duration } from "../format";
import { keepWarnings, runWishesOf } from "../request/drafts";
import { post } from "../service/client";
import { useAction } from "../service/hooks";
import type { Warning } from "../service/types";
import { Problem, submitting } from "../shell/parts";
import { href } from "../shell/route";

/** Unless the request gives a speed, a simulation takes about this long: time enough to follow it, and to strike it. */
const WATCHED_S = 60;

export function RunForm({ planId, durationS }: { planId: string; durationS: number }): VNode {
  const { isOnLiveFleet, run } = useMemo(() => runWishesOf(planId), []);
  const faults = [run.faults ?? []].flat();
  const wishedSpeed =
    typeof run.speed_multiplier === "string" || typeof run.speed_multiplier === "number" ? run.speed_multiplier : undefined;
  const watchedSpeed = String(wishedSpeed ?? Number(Math.max(1, durationS / WATCHED_S).toPrecision(1)));
  const [isLive, setLive] = useState(isOnLiveFleet);
  const [speed, setSpeed] = useState(isLive ? "1" : watchedSpeed);
  const [onInterrupt, setOnInterrupt] = useState(run.on_interrupt);
  const [hasFaults, setHasFaults] = useState(true);
  const starting = useAction();

  // What the form does not change goes as it was written, for the service to judge.
  const order = {
    ...run,
    plan_id: planId,
    mode: isLive ? "live" : "simulated",
    speed_multiplier: speed,
    on_interrupt: onInterrupt,
    faults: hasFaults && !isLive ? faults : [],
  };

  // A second try at the same order, after a lost answer, gives the same run.
  const idempotencyKey = useMemo(() => crypto.getRandomValues(new Uint32Array(4)).join("-"), [JSON.stringify(order)]);
  const start = (): void =>
    starting.perform(async () => {
      const { id, warnings } = await post<{ id: string; warnings: Warning[] }>("api/deployments", order, {
        "Idempotency-Key": idempotencyKey,
      });
      keepWarnings(id, warnings);
      location.hash = href("runs", id);
    });

  function setMode(mode: string): void {
    setLive(mode === "live");
    setSpeed(mode === "live" ? "1" : watchedSpeed);
  }

  return (
    <>
      <form class="toolbar" aria-label="Run this plan" onSubmit={submitting(start)}>
        <button class="primary" aria-disabled={starting.isBusy}>
          Run
        </button>
        <select aria-label="Mode" value={order.mode} onChange={(e) => setMode(e.currentTarget.value)}>
          <option value="simulated">Simulated</option>
          <option value="live">Live, on agents</option>
        </select>
        <label>
          Speed
          <input type="text" inputMode="decimal" size={6} required value={speed} onInput={(e) => setSpeed(e.currentTarget.value)} />
        </label>
        <span class="detail">
          {Number(speed) > 0 ? `takes ${duration(Math.ceil(durationS / Number(speed)))}` : speed === "0" && "as fast as it can go"}
        </span>
        {faults.length > 0 && !isLive && (
          <label class="check">
            <input type="checkbox" checked={hasFaults} onChange={(e) => setHasFaults(e.currentTarget.checked)} />
            With the request’s {count(faults.length, "fault")}
          </label>
        )}
        <label class="check">
          <input
            type="checkbox"
            checked={typeof onInterrupt === "string" && onInterrupt.toLowerCase() === "resume"}
            onChange={(e) => setOnInterrupt(e.currentTarget.checked ? "resume" : "hold")}
          />
          Resume at once after an interrupt
        </label>
      </form>
      <Problem error={starting.error} />
    </>
  );
}
