/** The modulation matrix: 16 rows, each adding a source to the travel of a target. */
import * as slot from "../../../build/slots";
import { exp2 } from "../../../dsp/fast_math";
import { add, allocateLanes, clamp, differs, mul, mulAdd, read, scale, splat, write } from "../../../dsp/lanes";
import { choice, setting } from "./controls";

const ROWS: i32 = slot.MATRIX_ROWS;
const ROW_SLOTS: i32 = slot.MOD2_SOURCE - slot.MOD1_SOURCE;
const FIRST_ROWS: i32 = (slot.MOD8_SOURCE - slot.MOD1_SOURCE) / ROW_SLOTS + 1;
const SOURCE_COUNT: i32 = slot.MOD1_SOURCE_RELEASE_VELOCITY + 1;

/** From the first row's slots to another's. The later rows lie apart from the first eight. */
function offsetOf(row: i32): i32 {
  return row < FIRST_ROWS ? row * ROW_SLOTS : slot.MOD9_SOURCE - slot.MOD1_SOURCE + (row - FIRST_ROWS) * ROW_SLOTS;
}

/** The rows that are in use, and the targets that they move. Every `Matrix` of one part shares them. */
export class Routes {
  count: i32 = 0;
  readonly offsets: StaticArray<i32> = new StaticArray<i32>(ROWS);
  usedSources: i32 = 0;
  targetCount: i32 = 0;
  /** By target: its slot, the travel of its setting, and if it is exponential the octaves that its range covers. */
  readonly slots: StaticArray<i32> = new StaticArray<i32>(ROWS);
  readonly travels: StaticArray<f32> = new StaticArray<f32>(ROWS);
  readonly octaves: StaticArray<f32> = new StaticArray<f32>(ROWS);
  /** By slot: one more than its index among the targets, or 0. */
  readonly targetOfSlot: StaticArray<u8> = new StaticArray<u8>(slot.SLOT_COUNT);
}

let routes: Routes = changetype<Routes>(0);

/** Chooses the part whose routes all else here uses. */
export function selectRoutes(ofPart: Routes): void {
  routes = ofPart;
}

/** Working space: where the rows have pushed each target. */
const travels = memory.data(ROWS * 16, 16);

function addTarget(parameter: i32): void {
  const low = slot.MINIMUMS[parameter];
  let travel = (setting(parameter) - low) / (slot.MAXIMUMS[parameter] - low);
  if (slot.CURVES[parameter] == slot.CURVE_CUBIC) travel = Mathf.cbrt(travel);
  if (slot.CURVES[parameter] == slot.CURVE_EXPONENTIAL) {
    routes.octaves[routes.targetCount] = Mathf.log2(slot.MAXIMUMS[parameter] / low);
    travel = Mathf.log2(setting(parameter) / low) / routes.octaves[routes.targetCount];
  }
  routes.slots[routes.targetCount] = parameter;
  routes.travels[routes.targetCount] = travel;
  routes.targetOfSlot[parameter] = <u8> ++routes.targetCount;
}

function valueAt(target: i32, travel: v128): v128 {
  const parameter = routes.slots[target];
  const low = slot.MINIMUMS[parameter];
  if (slot.CURVES[parameter] == slot.CURVE_EXPONENTIAL) return scale(exp2(scale(travel, routes.octaves[target])), low);
  const share = slot.CURVES[parameter] == slot.CURVE_CUBIC ? mul(travel, mul(travel, travel)) : travel;
  return mulAdd(share, splat(slot.MAXIMUMS[parameter] - low), splat(low));
}

/** Call when a parameter has changed, before any `Matrix` is evaluated. */
export function readRoutes(): void {
  for (let target = 0; target < routes.targetCount; target++) routes.targetOfSlot[routes.slots[target]] = 0;
  routes.targetCount = routes.count = routes.usedSources = 0;
  for (let row = 0; row < ROWS; row++) {
    const offset = offsetOf(row), parameter = choice(slot.MOD1_TARGET + offset);
    const source = choice(slot.MOD1_SOURCE + offset);
    if (parameter < 0 || source == slot.MOD1_SOURCE_NONE || setting(slot.MOD1_AMOUNT + offset) == 0) continue;
    if (!routes.targetOfSlot[parameter]) addTarget(parameter);
    routes.offsets[routes.count++] = offset;
    routes.usedSources |= 1 << source | 1 << choice(slot.MOD1_VIA + offset);
  }
}

export function hasRoutes(): bool {
  return routes.count > 0;
}

export function isSourceUsed(source: i32): bool {
  return (routes.usedSources >> source & 1) != 0;
}

/** Whether a row moves any of the slots from `first` to `last`. */
export function isModulated(first: i32, last: i32): bool {
  for (let target = 0; target < routes.targetCount; target++) {
    if (routes.slots[target] >= first && routes.slots[target] <= last) return true;
  }
  return false;
}

/** Whether a parameter is other than 0, or a row could make it so. */
export function isUsed(parameter: i32): bool {
  return setting(parameter) != 0 || routes.targetOfSlot[parameter] != 0;
}

/** The matrix as four voices, or the bus, see it. */
export class Matrix {
  /** One vector a source, in the order of the `source` choices. */
  readonly sources: usize = allocateLanes(SOURCE_COUNT);
  private results: usize = allocateLanes(ROWS);

  constructor() {
    // A row with no `via` is scaled by one.
    write(this.sources, slot.MOD1_SOURCE_NONE, splat(1));
  }

  /** Call when a parameter has changed. */
  readMacros(): void {
    for (let macro = 0; macro < slot.MACROS; macro++) {
      write(this.sources, slot.MOD1_SOURCE_MACRO1 + macro, splat(setting(slot.MACRO1_VALUE + macro)));
    }
  }

  /** Gives true if any target has moved. */
  evaluate(): bool {
    for (let target = 0; target < routes.targetCount; target++) write(travels, target, splat(routes.travels[target]));
    for (let route = 0; route < routes.count; route++) {
      const offset = routes.offsets[route];
      const target = <i32> routes.targetOfSlot[choice(slot.MOD1_TARGET + offset)] - 1;
      const push = mul(
        read(this.sources, choice(slot.MOD1_SOURCE + offset)),
        read(this.sources, choice(slot.MOD1_VIA + offset)),
      );
      write(travels, target, add(read(travels, target), scale(push, setting(slot.MOD1_AMOUNT + offset))));
    }
    let moved = false;
    for (let target = 0; target < routes.targetCount; target++) {
      const result = valueAt(target, clamp(read(travels, target), 0, 1));
      if (differs(result, read(this.results, target))) moved = true;
      write(this.results, target, result);
    }
    return moved;
  }

  /** A parameter's value in each lane, modulated but not smoothed. */
  lanes(parameter: i32): v128 {
    const target = <i32> routes.targetOfSlot[parameter];
    return target ? read(this.results, target - 1) : splat(setting(parameter));
  }

  /** The same for the bus, whose lanes are all alike. */
  value(parameter: i32): f32 {
    return f32x4.extract_lane(this.lanes(parameter), 0);
  }
}
