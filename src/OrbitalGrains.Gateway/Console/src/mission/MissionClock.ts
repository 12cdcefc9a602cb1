import { Store } from "../store";

/** Playing takes this long for the whole timeline, whatever its length. */
const PLAY_MS = 40_000;

/** The one clock of the timeline, the curves and the map. It stands, plays, or follows a run. */
export class MissionClock {
  readonly timeS = new Store(0);
  readonly motion = new Store<"stands" | "plays" | "follows">("follows");

  /** How far a run under way has come. */
  readonly nowS = new Store<number | undefined>(undefined);

  #report: { elapsedS: number; speed: number; atMs: number } | undefined;
  #lastTickMs = 0;

  constructor(
    public spanS: number,
    timeS: number | undefined,
  ) {
    if (timeS !== undefined) {
      this.set(timeS);
    }
  }

  set(timeS: number): void {
    this.motion.value = "stands";
    this.timeS.value = Math.min(this.spanS, Math.max(0, timeS));
  }

  togglePlay(): void {
    this.timeS.value = this.timeS.value >= this.spanS ? 0 : this.timeS.value;
    this.motion.value = this.motion.value === "plays" ? "stands" : "plays";
  }

  /** Takes the service's word for a run's time. Between two such reports the clock runs on at the run's speed. */
  report(elapsedS: number, speed: number, hasEnded: boolean): void {
    this.#report = hasEnded ? undefined : { elapsedS, speed, atMs: performance.now() };
    this.nowS.value = hasEnded ? undefined : speed > 0 ? Math.max(elapsedS, this.nowS.value ?? 0) : elapsedS;
    if (this.motion.value === "follows") {
      this.timeS.value = this.nowS.value ?? elapsedS;
    }
  }

  tick(): void {
    const nowMs = performance.now();
    if (this.#report) {
      // It does not run far on its own, for the service may have gone.
      const { elapsedS, speed, atMs } = this.#report;
      const guessS = elapsedS + speed * Math.min(2, (nowMs - atMs) / 1000);
      this.nowS.value = Math.min(this.spanS, Math.max(this.nowS.value ?? 0, guessS));
    }

    if (this.motion.value === "follows") {
      this.timeS.value = this.nowS.value ?? this.timeS.value;
    } else if (this.motion.value === "plays") {
      this.timeS.value = Math.min(this.spanS, this.timeS.value + (this.spanS * (nowMs - this.#lastTickMs)) / PLAY_MS);
      this.motion.value = this.timeS.value < this.spanS ? "plays" : "stands";
    }

    this.#lastTickMs = nowMs;
  }
}
