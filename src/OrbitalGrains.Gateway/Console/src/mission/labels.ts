import type { Bar } from "./lanes";
import { widthOf, type TimeScale } from "./timeScale";

const LEAST_LABELLED_PX = 14;
const MARGIN_PX = 4;
const LEAST_LETTERS = 4;

export interface Label {
  bar: Bar;
  text: string;
  xPx: number;
  yPx: number;
  widthPx: number;
  isInside: boolean;
}

const letterWidthsPx = new Map<string, number>();

/** In the bar if the name fits, else beside it if there is room, else cut short. */
export function labelOf(bar: Bar, yPx: number, x: TimeScale): Label[] {
  if (bar.heightPx < LEAST_LABELLED_PX) {
    return [];
  }

  const number = bar.attempt && bar.step.attempts.length > 1 ? ` #${bar.attempt.attempt}` : "";
  const name = bar.attempt ? bar.step.name + number : `${bar.step.name}, as planned`;
  const inView = (timeS: number): number =>
    timeS === Infinity ? widthOf(x) : timeS === -Infinity ? 0 : Math.min(widthOf(x), Math.max(0, x(timeS)));
  const [leftPx, rightPx, needPx] = [inView(bar.start_s), inView(bar.end_s), measure(name) + 2 * MARGIN_PX];
  const insidePx = bar.segments.length > 1 ? 0 : rightPx - leftPx;
  const at = (xPx: number, isInside: boolean, text = name): Label[] => [
    { bar, text, xPx: xPx + MARGIN_PX, yPx: yPx + bar.heightPx / 2, widthPx: measure(text), isInside },
  ];
  if (insidePx >= needPx) {
    return at(leftPx, true);
  }

  if (inView(bar.freeUntilS) - rightPx >= needPx) {
    return at(rightPx + 2, false);
  }

  // Room on the left is also the neighbour's right.
  if (bar.freeFromS === -Infinity && leftPx >= needPx) {
    return at(leftPx - needPx, false);
  }

  let usedPx = measure("…") + 2 * MARGIN_PX;
  const letters = Array.from(name).filter((letter) => (usedPx += measure(letter)) <= insidePx);
  return letters.length >= LEAST_LETTERS ? at(leftPx, true, `${letters.join("")}…`) : [];
}

function measure(text: string): number {
  let widthPx = 0;
  for (const letter of text) {
    const letterPx = letterWidthsPx.get(letter) ?? measureLetter(letter);
    letterWidthsPx.set(letter, letterPx);
    widthPx += letterPx;
  }

  return widthPx;
}

function measureLetter(letter: string): number {
  const ruler = new OffscreenCanvas(1, 1).getContext("2d");
  return ruler ? Object.assign(ruler, { font: "11.5px Inter, system-ui" }).measureText(letter).width : 7;
}
