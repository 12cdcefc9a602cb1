import type { RefObject } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";

/** An element's width, less its scrollbar. */
export function useWidth(element: RefObject<HTMLElement | null>): number {
  const [widthPx, setWidthPx] = useState(0);
  useLayoutEffect(() => {
    const measure = (): void => setWidthPx(element.current?.clientWidth ?? 0);
    const observer = new ResizeObserver(measure);
    if (element.current) {
      observer.observe(element.current);
    }

    measure();
    return () => observer.disconnect();
  }, []);
  return widthPx;
}
