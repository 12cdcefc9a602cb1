import { scaleLinear } from "d3-scale";
import { select } from "d3-selection";
import { zoom, zoomIdentity, type D3ZoomEvent } from "d3-zoom";
import type { RefObject } from "preact";
import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import type { Interval } from "../service/chart";
import { numberParam, useAddress } from "../shell/route";
import type { TimeScale } from "./timeScale";

const LEAST_VIEW_S = 1;

export interface Zoom {
  x: TimeScale;
  isWhole: boolean;
  /** About a time if that is in view, else about the middle. */
  by: (factor: number, aboutS: number) => void;
  /** By a share of the view. */
  pan: (share: number) => void;
  reveal: (time: Interval) => void;
  fit: () => void;
}

/** The stretch of time in view. It is kept in seconds, so it holds while the window or the run changes its size. */
export function useZoom(surface: RefObject<HTMLElement | null>, spanS: number, leftPx: number, widthPx: number): Zoom {
  const [wanted, setWanted] = useState(() => [numberParam("from") ?? 0, numberParam("to") ?? Infinity] as const);
  const lengthS = Math.min(spanS, Math.max(LEAST_VIEW_S, wanted[1] - wanted[0]));
  const fromS = Math.min(spanS - lengthS, Math.max(0, wanted[0]));
  const [toS, isWhole] = [fromS + lengthS, lengthS >= spanS];
  const show = (startS: number, forS: number): void => setWanted(forS > 0.999 * spanS ? [0, Infinity] : [startS, startS + forS]);

  useAddress({ from: isWhole ? undefined : fromS.toFixed(2), to: isWhole ? undefined : toS.toFixed(2) });

  const gestures = useMemo(() => zoom<HTMLElement, unknown>().filter(isGesture).wheelDelta(wheelDelta).clickDistance(3), []);
  useLayoutEffect(() => {
    const whole = scaleLinear([0, spanS], [leftPx, leftPx + widthPx]);
    const extent: [[number, number], [number, number]] = [
      [leftPx, 0],
      [leftPx + widthPx, 0],
    ];
    const scale = spanS / lengthS;
    gestures
      .extent(extent)
      .translateExtent(extent)
      .scaleExtent([1, Math.max(1, spanS / LEAST_VIEW_S)]);
    gestures.on("zoom", ({ transform }: D3ZoomEvent<HTMLElement, unknown>) =>
      show(whole.invert(transform.invertX(leftPx)), spanS / transform.k),
    );
    if (surface.current) {
      select(surface.current)
        .call(gestures)
        .property("__zoom", zoomIdentity.translate(leftPx - scale * whole(fromS), 0).scale(scale));
    }
  }, [spanS, leftPx, widthPx, fromS, lengthS]);

  return {
    x: useMemo(() => scaleLinear([fromS, toS], [0, widthPx]), [fromS, toS, widthPx]),
    isWhole,
    by(factor, aboutS) {
      const [pivotS, nextS] = [fromS < aboutS && aboutS < toS ? aboutS : fromS + lengthS / 2, Math.max(LEAST_VIEW_S, lengthS / factor)];
      show(pivotS - ((pivotS - fromS) * nextS) / lengthS, nextS);
    },
    pan: (share) => show(fromS + share * lengthS, lengthS),
    reveal(time) {
      if (time.end_s < fromS || time.start_s > toS) {
        show(time.start_s - lengthS / 4, lengthS);
      }
    },
    fit: () => show(0, Infinity),
  };
}

/** A bare wheel or one finger scrolls, as it does everywhere else. A pinch on a touchpad comes as a wheel with Ctrl. */
function isGesture(event: MouseEvent | TouchEvent): boolean {
  const isOnPlot = event.target instanceof Element && event.target.closest("svg") !== null;
  if ("touches" in event) {
    return isOnPlot && event.touches.length > 1;
  }

  return event.type === "wheel" ? event.ctrlKey || event.metaKey : isOnPlot && !event.button;
}

function wheelDelta(event: WheelEvent): number {
  return -Math.sign(event.deltaY) * Math.min(0.5, Math.abs(event.deltaY) * (event.deltaMode === 0 ? 0.02 : 1));
}
