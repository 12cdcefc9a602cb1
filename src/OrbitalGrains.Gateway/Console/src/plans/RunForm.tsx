import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { count, duration } from "../format";
import { runWishesOf } from "../request/drafts";
import { post } from "../service/client";
import { useAction } from "../service/hooks";
import { Problem, submitting } from "../shell/parts";
import { href } from "../shell/route";

/** Unless the request gives a speed, a simulation takes about this long: time enough to follow it, and to strike it. */
const WATCHED_S = 60;

export function RunForm({ planId, durationS }: { planId: string; durationS: number }): VNode {
  const { isOnLiveFleet, run } = useMemo(() => runWishesOf(planId), []);
  const faults: unknown[] = Array.isArray(run.faults) ? run.faults : [];
  const watchedSpeed = String(Number(run.speed_multiplier ?? Math.max(1, durationS / WATCHED_S).toPrecision(1)));
  const [isLive, setLive] = useState(isOnLiveFleet);
  const [speed, setSpeed] = useState(isLive ? "1" : watchedSpeed);
  const [resumes, setResumes] = useState(typeof run.on_interrupt === "string" && run.on_interrupt.toLowerCase() === "resume");
  const [hasFaults, setHasFaults] = useState(true);
  const starting = useAction();
  const order = {
    plan_id: planId,
    mode: isLive ? "live" : "simulated",
    speed_multiplier: speed,
    on_interrupt: resumes ? "resume" : "hold",
    faults: hasFaults && !isLive ? faults : [],
  };

  // A second try at the same order, after a lost answer, gives the same run.
  const idempotencyKey = useMemo(() => crypto.getRandomValues(new Uint32Array(4)).join("-"), [JSON.stringify(order)]);
  const start = (): void =>
    starting.perform(async () => {
      location.hash = href("runs", (await post<{ id: string }>("api/deployments", order, { "Idempotency-Key": idempotencyKey })).id);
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
          <input type="number" required min={0} step="any" value={speed} onInput={(e) => setSpeed(e.currentTarget.value)} />
        </label>
        <span class="detail">{Number(speed) > 0 ? `takes ${duration(Math.ceil(durationS / Number(speed)))}` : "as fast as it can go"}</span>
        {faults.length > 0 && !isLive && (
          <label class="check">
            <input type="checkbox" checked={hasFaults} onChange={(e) => setHasFaults(e.currentTarget.checked)} />
            With the request’s {count(faults.length, "fault")}
          </label>
        )}
        <label class="check">
          <input type="checkbox" checked={resumes} onChange={(e) => setResumes(e.currentTarget.checked)} />
          Resume at once after an interrupt
        </label>
      </form>
      <Problem error={starting.error} />
    </>
  );
}
