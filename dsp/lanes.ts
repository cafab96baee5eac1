/** Arithmetic on four `f32` lanes. AssemblyScript has no operators for `v128`, and these names keep formulas legible. */

export const LANES: i32 = 4;
/** Bytes in a `v128`: the stride of a buffer of lanes. */
export const STRIDE: usize = 16;

export function splat(value: f32): v128 {
  return f32x4.splat(value);
}

export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

export function div(a: v128, b: v128): v128 {
  return f32x4.div(a, b);
}

export function scale(a: v128, factor: f32): v128 {
  return f32x4.mul(a, f32x4.splat(factor));
}

/** a·b + c, in one instruction and with one rounding where the processor can. */
export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return f32x4.relaxed_madd(a, b, c);
}

/** One instruction, where `f32x4.min` takes several to order NaNs. */
export function lesser(a: v128, b: v128): v128 {
  return f32x4.pmin(a, b);
}

export function greater(a: v128, b: v128): v128 {
  return f32x4.pmax(a, b);
}

export function clamp(a: v128, low: f32, high: f32): v128 {
  return lesser(greater(a, splat(low)), splat(high));
}

/** `from` at 0 and `to` at 1. */
export function blend(from: v128, to: v128, amount: v128): v128 {
  return mulAdd(sub(to, from), amount, from);
}

/** `yes` in the lanes where the mask is set, and `no` in the others. */
export function pick(mask: v128, yes: v128, no: v128): v128 {
  return v128.bitselect(yes, no, mask);
}

/** A mask of the lanes whose bits are set in `bits`, lane 0 being the lowest. */
export function maskOf(bits: i32): v128 {
  return i32x4.ne(v128.and(i32x4.splat(bits), i32x4(1, 2, 4, 8)), i32x4.splat(0));
}

export function differs(a: v128, b: v128): bool {
  return v128.any_true(f32x4.ne(a, b));
}

export function isZero(a: v128): bool {
  return !differs(a, splat(0));
}

const scratch = memory.data(16, 16);

/** Reads a lane chosen at run time. */
export function laneOf(a: v128, lane: i32): f32 {
  v128.store(scratch, a);
  return load<f32>(scratch + <usize> lane * 4);
}

/** A table's entries at four indices, which are whole numbers within it. */
export function lookUp(table: StaticArray<f32>, indices: v128): v128 {
  v128.store(scratch, indices);
  for (let at = scratch; at < scratch + STRIDE; at += 4) store<f32>(at, table[<i32> load<f32>(at)]);
  return v128.load(scratch);
}

/** The vector with one lane, chosen at run time, replaced. */
export function withLane(a: v128, lane: i32, value: f32): v128 {
  return pick(maskOf(1 << lane), splat(value), a);
}

/** Zeroes what is too small to hear. WebAssembly has no flush-to-zero, so call it on feedback state at every tick. */
export function flushTiny(a: v128): v128 {
  return v128.and(a, f32x4.gt(f32x4.abs(a), splat(1e-15)));
}

/** Zeroed memory for `count` vectors. Only for use at start-up: nothing is ever freed. */
export function allocateLanes(count: i32): usize {
  return heap.alloc(<usize> count * STRIDE);
}

export function read(buffer: usize, index: i32): v128 {
  return v128.load(buffer + <usize> index * STRIDE);
}

export function write(buffer: usize, index: i32, value: v128): void {
  v128.store(buffer + <usize> index * STRIDE, value);
}
