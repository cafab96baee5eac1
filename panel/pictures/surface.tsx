/** What pictures are drawn on: SVG for those that follow parameters, and a canvas for those that follow the sound. */
import type { Signal } from "@preact/signals";
import type { RefObject, VNode } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";

export interface Size {
  readonly width: number;
  readonly height: number;
}

export function useSize(element: RefObject<Element | null>): Size | undefined {
  const [size, setSize] = useState<Size>();
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect: { width, height } }]) => setSize({ width, height }));
    observer.observe(element.current!);
    return () => observer.disconnect();
  }, []);
  return size?.width ? size : undefined;
}

/** An SVG path through `count` + 1 points, for `at` from 0 to 1. */
export function trace(count: number, point: (at: number) => readonly [number, number]): string {
  const points = Array.from({ length: count + 1 }, (_, index) => point(index / count));
  return points.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L");
}

interface DrawingProps {
  readonly label: string;
  /** True if something in it takes the focus. */
  readonly interactive?: boolean;
  readonly children: (size: Size) => VNode;
}

/** An SVG whose units are pixels, whatever room it is given. */
export function Drawing({ label, interactive, children }: DrawingProps): VNode {
  const element = useRef<HTMLDivElement>(null);
  const size = useSize(element);
  return (
    <div ref={element} class="screen" role={interactive ? "group" : "img"} aria-label={label}>
      <svg>{size && children(size)}</svg>
    </div>
  );
}

export type Painter<T> = (pen: CanvasRenderingContext2D, size: Size, value: T) => void;

interface CanvasProps<T> {
  readonly label: string;
  readonly source: Signal<T>;
  /** It gets a cleared canvas, with the pen in the module's colour. */
  readonly paint: Painter<T>;
}

export const GRID_COLOUR = "#ffffff14";
export const LABEL_COLOUR = "#8b94a3";

/** Painted when its source changes, at most once a frame and only while it is in view. */
export function Canvas<T>({ label, source, paint }: CanvasProps<T>): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const size = useSize(canvas);

  useEffect(() => {
    if (!size) return;
    const element = canvas.current!;
    const pen = element.getContext("2d")!;
    const { color, fontFamily } = getComputedStyle(element);
    [element.width, element.height] = [size.width, size.height].map((side) => Math.round(side * devicePixelRatio));
    let frame = 0;
    let inView = false;

    function repaint(): void {
      frame = 0;
      pen.reset();
      pen.scale(devicePixelRatio, devicePixelRatio);
      Object.assign(pen, { strokeStyle: color, fillStyle: color, font: `500 10px ${fontFamily}`, lineJoin: "round" });
      paint(pen, size!, source.value);
    }

    function request(): void {
      if (inView) frame ||= requestAnimationFrame(repaint);
    }

    const observer = new IntersectionObserver((entries) => {
      inView = entries.at(-1)!.isIntersecting;
      request();
    });
    observer.observe(element);
    const unwatch = source.subscribe(request);
    return () => {
      unwatch();
      observer.disconnect();
      cancelAnimationFrame(frame);
    };
  }, [size, source, paint]);

  return (
    <div class="screen" role="img" aria-label={label}>
      <canvas ref={canvas} />
    </div>
  );
}
