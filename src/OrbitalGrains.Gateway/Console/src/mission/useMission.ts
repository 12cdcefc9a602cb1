import { sort } from "d3-array";
import { useEffect, useMemo } from "preact/hooks";
import { extentOf, lastAttempt, namesOf, type Chart } from "../service/chart";
import { amend, numberParam, route } from "../shell/route";
import { useStore } from "../store";
import type { Mission } from "./mission";
import { MissionClock } from "./MissionClock";

const TICK_MS = 50;

/** What is chosen lives in the address, so that a view can be passed on as it is. */
export function useMission(chart: Chart): Mission {
  const { params } = useStore(route);
  const clock = useMemo(() => new MissionClock(chart.span_s, numberParam("t")), []);
  const names = useMemo(() => namesOf([...chart.satellites, ...chart.stations], chart.steps), [chart]);
  const steps = useMemo(() => sort(chart.steps, (step) => extentOf(lastAttempt(step))?.start_s ?? Infinity), [chart]);
  clock.spanS = chart.span_s;
  useEffect(() => {
    const timer = setInterval(() => clock.tick(), TICK_MS);
    return () => clearInterval(timer);
  }, []);

  const [stepId, satelliteId] = [params.get("step"), params.get("satellite")];
  const step = steps.find((one) => one.id === stepId);
  return {
    chart,
    names,
    clock,
    steps,
    step,
    satelliteId: satelliteId ?? (step && lastAttempt(step).satellite_id) ?? undefined,
    choose(next) {
      amend({ step: next?.id, satellite: undefined });

      // The map then shows the step at work. A run that is being followed keeps its time.
      const first = next && lastAttempt(next).segments[0];
      if (first && (clock.nowS.value === undefined || clock.motion.value !== "follows")) {
        clock.set((first.start_s + first.end_s) / 2);
      }
    },
    chooseSatellite: (id) => amend({ satellite: id === satelliteId ? undefined : id }),
  };
}
