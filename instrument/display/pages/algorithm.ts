/** An algorithm as a diagram: modulators above what they modulate, and the carriers in reverse along the bottom. */
import type { Algorithm } from "../../../engine/dx7/algorithms.ts";
import type { Canvas } from "../../../io/oled/canvas.ts";
import { WIDTH } from "../../../io/oled/frame.ts";

const COLUMN = 16;
const ROW = 13;
const DIGIT_HEIGHT = 7;
const CARRIERS_TOP = 55;
/** The number takes the room to the left. */
const MIDDLE = 76;

/** The middle of a digit's top. */
interface Point {
  readonly x: number;
  readonly y: number;
}

/** An operator stands over the first that it modulates, and any other modulator of that one takes a new column. */
function layOut({ carriers, links }: Algorithm): Map<number, Point> {
  const places = new Map<number, Point>();
  let columns = 0;
  function place(operator: number, column: number, row: number): void {
    places.set(operator, { x: column * COLUMN, y: CARRIERS_TOP - row * ROW });
    const above = links.filter(([from, to]) => to === operator && !places.has(from));
    above.forEach(([from], index) => place(from, index === 0 ? column : columns++, row + 1));
  }
  for (const carrier of carriers) place(carrier, columns++, 0);
  const left = MIDDLE - (columns - 1) * COLUMN / 2;
  return new Map(Array.from(places, ([operator, { x, y }]) => [operator, { x: left + x, y }]));
}

/** Each path is upright and level lines between its corners. Drawing flips pixels, so each is drawn only once. */
function drawPaths(canvas: Canvas, paths: readonly (readonly (readonly [x: number, y: number])[])[]): void {
  const pixels = new Set<number>();
  for (const [start, ...corners] of paths) {
    let [x, y] = start;
    pixels.add(y * WIDTH + x);
    for (const [toX, toY] of corners) {
      while (x !== toX || y !== toY) pixels.add((y += Math.sign(toY - y)) * WIDTH + (x += Math.sign(toX - x)));
    }
  }
  for (const pixel of pixels) canvas.block(pixel % WIDTH, Math.floor(pixel / WIDTH), 1, 1);
}

export function drawAlgorithm(canvas: Canvas, number: number, algorithm: Algorithm): void {
  canvas.text(String(number), 0, 31, { scale: 2 });
  const places = layOut(algorithm);
  const ends = (link: readonly number[]): Point[] => link.map((operator) => places.get(operator)!);
  const links = algorithm.links.map(ends).map(([from, to]) =>
    [[from.x, from.y + DIGIT_HEIGHT + 1], [from.x, to.y - 4], [to.x, to.y - 4], [to.x, to.y - 2]] as const
  );
  const [from, to] = ends(algorithm.feedback);
  const side = from.x + COLUMN / 2;
  const loop = [[from.x + 5, from.y + 3], [side, from.y + 3], [side, to.y - 3], [to.x, to.y - 3], [
    to.x,
    to.y - 2,
  ]] as const;
  drawPaths(canvas, [...links, loop]);
  for (const [operator, { x, y }] of places) {
    canvas.text(String(operator), x, y, { align: "center" });
    if (algorithm.carriers.includes(operator)) canvas.block(x - 4, y - 1, 9, DIGIT_HEIGHT + 2);
  }
}
