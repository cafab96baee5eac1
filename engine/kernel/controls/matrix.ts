/** The modulation matrix: eight rows, each adding a source to the travel of a target. */
import * as slot from "../../../build/slots";
import { exp2 } from "../../../dsp/fast_math";
import { add, allocateLanes, clamp, differs, mul, mulAdd, read, scale, splat, write } from "../../../dsp/lanes";
import { choice, setting } from "./controls";

const ROWS: i32 = 8;
const ROW_SLOTS: i32 = slot.MOD2_SOURCE - slot.MOD1_SOURCE;
const SOURCE_COUNT: i32 = slot.MOD1_SOURCE_RANDOM + 1;

// The targets that some row moves, shared by every `Matrix`.
let targetCount: i32 = 0;
const targetSlots = new StaticArray<i32>(ROWS);
const targetTravels = new StaticArray<f32>(ROWS);
/** For an exponential target, the octaves that its range covers. */
const targetOctaves = new StaticArray<f32>(ROWS);
/** By slot: one more than its index among the targets, or 0. */
const targetOfSlot = new StaticArray<u8>(slot.SLOT_COUNT);
let routeCount: i32 = 0;
const routeOffsets = new StaticArray<i32>(ROWS);
let usedSources: i32 = 0;
/** Working space: where the rows have pushed each target. */
const travels = memory.data(ROWS * 16, 16);

function addTarget(parameter: i32): void {
  const low = slot.MINIMUMS[parameter];
  let travel = (setting(parameter) - low) / (slot.MAXIMUMS[parameter] - low);
  if (slot.CURVES[parameter] == slot.CURVE_CUBIC) travel = Mathf.cbrt(travel);
  if (slot.CURVES[parameter] == slot.CURVE_EXPONENTIAL) {
    targetOctaves[targetCount] = Mathf.log2(slot.MAXIMUMS[parameter] / low);
    travel = Mathf.log2(setting(parameter) / low) / targetOctaves[targetCount];
  }
  targetSlots[targetCount] = parameter;
  targetTravels[targetCount] = travel;
  targetOfSlot[parameter] = <u8> ++targetCount;
}

function valueAt(target: i32, travel: v128): v128 {
  const parameter = targetSlots[target];
  const low = slot.MINIMUMS[parameter];
  if (slot.CURVES[parameter] == slot.CURVE_EXPONENTIAL) return scale(exp2(scale(travel, targetOctaves[target])), low);
  const share = slot.CURVES[parameter] == slot.CURVE_CUBIC ? mul(travel, mul(travel, travel)) : travel;
  return mulAdd(share, splat(slot.MAXIMUMS[parameter] - low), splat(low));
}

/** Call when a parameter has changed, before any `Matrix` is evaluated. */
export function readRoutes(): void {
  for (let target = 0; target < targetCount; target++) targetOfSlot[targetSlots[target]] = 0;
  targetCount = routeCount = usedSources = 0;
  for (let offset = 0; offset < ROWS * ROW_SLOTS; offset += ROW_SLOTS) {
    const parameter = choice(slot.MOD1_TARGET + offset);
    const source = choice(slot.MOD1_SOURCE + offset);
    if (parameter < 0 || source == slot.MOD1_SOURCE_NONE || setting(slot.MOD1_AMOUNT + offset) == 0) continue;
    if (!targetOfSlot[parameter]) addTarget(parameter);
    routeOffsets[routeCount++] = offset;
    usedSources |= 1 << source | 1 << choice(slot.MOD1_VIA + offset);
  }
}

export function hasRoutes(): bool {
  return routeCount > 0;
}

export function isSourceUsed(source: i32): bool {
  return (usedSources >> source & 1) != 0;
}

/** Whether a row moves any of the slots from `first` to `last`. */
export function isModulated(first: i32, last: i32): bool {
  for (let target = 0; target < targetCount; target++) {
    if (targetSlots[target] >= first && targetSlots[target] <= last) return true;
  }
  return false;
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

  /** Gives true if any target has moved. */
  evaluate(): bool {
    for (let target = 0; target < targetCount; target++) write(travels, target, splat(targetTravels[target]));
    for (let route = 0; route < routeCount; route++) {
      const offset = routeOffsets[route];
      const target = <i32> targetOfSlot[choice(slot.MOD1_TARGET + offset)] - 1;
      const push = mul(
        read(this.sources, choice(slot.MOD1_SOURCE + offset)),
        read(this.sources, choice(slot.MOD1_VIA + offset)),
      );
      write(travels, target, add(read(travels, target), scale(push, setting(slot.MOD1_AMOUNT + offset))));
    }
    let moved = false;
    for (let target = 0; target < targetCount; target++) {
      const result = valueAt(target, clamp(read(travels, target), 0, 1));
      if (differs(result, read(this.results, target))) moved = true;
      write(this.results, target, result);
    }
    return moved;
  }

  /** A parameter's value in each lane, modulated but not smoothed. */
  lanes(parameter: i32): v128 {
    const target = <i32> targetOfSlot[parameter];
    return target ? read(this.results, target - 1) : splat(setting(parameter));
  }

  /** The same for the bus, whose lanes are all alike. */
  value(parameter: i32): f32 {
    return f32x4.extract_lane(this.lanes(parameter), 0);
  }
}
