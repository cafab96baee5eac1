/** Where the operators and wires of any of the 32 algorithms go. */
import { type Algorithm, targetsOf } from "../../engine/dx7/algorithms.ts";

export type Point = readonly [x: number, y: number];

/** Columns count from the left, and rows up from the carriers. */
export interface Grid {
  readonly columns: number;
  readonly rows: number;
  readonly cells: ReadonlyMap<number, { readonly column: number; readonly row: number }>;
}

const mean = (numbers: readonly number[]): number => numbers.reduce((sum, number) => sum + number) / numbers.length;

/** An operator stands under the middle of its own modulators. One that several share stands over their middle. */
export function gridOf({ carriers, links }: Algorithm): Grid {
  const cells = new Map<number, { column: number; row: number }>();
  let columns = 0;

  function place(operator: number, row: number): number {
    const own = links.filter(([from, to]) => to === operator && targetsOf(from, links).length === 1);
    const column = own.length === 0 ? columns++ : mean(own.map(([from]) => place(from, row + 1)));
    cells.set(operator, { column, row });
    return column;
  }

  for (const carrier of carriers) place(carrier, 0);
  for (const [shared] of links.filter(([from]) => !cells.has(from))) {
    const below = targetsOf(shared, links).map((target) => cells.get(target)!);
    cells.set(shared, { column: mean(below.map(({ column }) => column)), row: below[0].row + 1 });
  }
  return { columns, rows: 1 + Math.max(...cells.values().map(({ row }) => row)), cells };
}

export interface Layout {
  /** The size of every operator's box. */
  readonly box: { readonly width: number; readonly height: number };
  /** Each box's centre, with operator 1's first. */
  readonly centres: readonly Point[];
  /** `to` is 0 for the output. */
  readonly wires: readonly { readonly from: number; readonly to: number; readonly points: readonly Point[] }[];
  readonly loop: readonly Point[];
  /** Where the carriers' sum leaves. */
  readonly output: Point;
}

/** How much of its cell a box takes each way. The rest is for wires. */
const BOX_SHARE = 0.66;

/** Centres an algorithm in `width` by `height` pixels, with cells no larger than `largest`. */
export function layOut(algorithm: Algorithm, width: number, height: number, largest: Point): Layout {
  const { columns, rows, cells } = gridOf(algorithm);
  const across = Math.min(largest[0], width / (columns + 0.2));
  const down = Math.min(largest[1], height / (rows + 0.6));
  const box = { width: BOX_SHARE * across, height: BOX_SHARE * down };
  const centres = [...cells].sort(([a], [b]) => a - b).map(([, { column, row }]): Point => [
    width / 2 + (column - (columns - 1) / 2) * across,
    height / 2 + ((rows - 1) / 2 - row - 0.1) * down,
  ]);
  const output: Point = [
    mean(algorithm.carriers.map((carrier) => centres[carrier - 1][0])),
    centres[0][1] + 0.8 * down,
  ];
  const wires = [...algorithm.links, ...algorithm.carriers.map((carrier) => [carrier, 0])].map(([from, to]) => {
    const [x, y] = centres[from - 1];
    const [endX, endY] = to === 0 ? output : [centres[to - 1][0], centres[to - 1][1] - box.height / 2];
    const points: Point[] = [[x, y + box.height / 2], [x, y + down / 2], [endX, y + down / 2], [endX, endY]];
    return { from, to, points };
  });
  const [[fromX, fromY], [toX, toY]] = algorithm.feedback.map((operator) => centres[operator - 1]);
  const [side, top] = [fromX + 0.48 * across, toY - 0.54 * down];
  const loop: Point[] = [[fromX + box.width / 2, fromY], [side, fromY], [side, top], [toX, top], [
    toX,
    toY - box.height / 2,
  ]];
  return { box, centres, wires, loop, output };
}
