import { parameter } from "../../engine/parameters/table.ts";
import { fromStored } from "../../engine/parameters/values.ts";
import { parameterDial, Turn } from "../model/dial.ts";
import { values } from "../model/sound.ts";
import { formatValue, fullName } from "../model/units.ts";
import type { DraggedPoint } from "./points.tsx";

/** A parameter, and how many pixels its whole travel takes. */
type Axis = readonly [id: string, pixels: number];

/** A point that turns one parameter sideways, and may turn another upwards. Their knobs do the same for a keyboard. */
export function parameterPoint(x: number, y: number, ...axes: readonly Axis[]): DraggedPoint {
  const stored = values.peek();
  const moved = axes.map(([id, pixels]) => ({ row: parameter(id), pixels }));
  const [{ row }] = moved;
  return {
    x,
    y,
    moves: row.id,
    label: fullName(row),
    text: formatValue(row, fromStored(row, stored[row.slot])),
    dragged: (right, up, fine) =>
      Object.fromEntries(moved.map(({ row, pixels }, axis) => [
        row.id,
        new Turn(parameterDial(row), stored).by([right, up][axis] / pixels, fine),
      ])),
  };
}
