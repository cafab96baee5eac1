/**
 * State that outlasts an audio thread lies in one block of memory, and a copy of that block is a snapshot. Another
 * thread can take the copy, so it can be had even from one that has crashed or hung.
 */

type Numbers = Float64Array | Int32Array | Int16Array | Uint8Array;
type ArrayType<T> = { BYTES_PER_ELEMENT: number; new (buffer: ArrayBuffer, offset: number, length: number): T };

/** Hands out the block piece by piece. Objects that are built in the same order get the same pieces. */
export class StateMemory {
  private used = 0;

  /** `buffer` must be all zeros. Without one, nothing is kept: each array has memory of its own. */
  constructor(private readonly buffer?: ArrayBufferLike) {}

  /** All that has been handed out. */
  get bytes(): Uint8Array {
    return new Uint8Array(this.buffer!, 0, this.used);
  }

  /** All that has been handed out since `first`, and that too. */
  bytesFrom(first: Numbers): Uint8Array {
    return new Uint8Array(this.buffer!, first.byteOffset, this.used - first.byteOffset);
  }

  /** `initial` is one value for all, or one for each. */
  array<T extends Numbers>(Type: ArrayType<T>, length: number, initial: number | ArrayLike<number> = 0): T {
    const size = 8 * Math.ceil(length * Type.BYTES_PER_ELEMENT / 8);
    const array = new Type(this.buffer as ArrayBuffer ?? new ArrayBuffer(size), this.used, length);
    if (this.buffer) this.used += size;
    if (typeof initial !== "number") array.set(initial);
    // A page takes no memory until it is written to.
    else if (initial !== 0) array.fill(initial);
    return array;
  }
}

/** A base class for objects that keep state in a snapshot: their arrays come from `this.memory`. */
export class Kept {
  constructor(protected readonly memory: StateMemory = new StateMemory()) {}
}

type WithFields<Initial> = new (memory?: StateMemory) =>
  & Kept
  & { readonly cells: Float64Array }
  & {
    [Name in keyof Initial]: Initial[Name] extends boolean ? boolean : number;
  };

/** The same with these fields and initial values. They read like any others, but lie in the memory too. */
export function keptFields<Initial extends Record<string, number | boolean>>(initial: Initial): WithFields<Initial> {
  const values = Object.values(initial).map(Number);
  class Fields extends Kept {
    readonly cells = this.memory.array(Float64Array, values.length, values);
  }
  for (const [index, name] of Object.keys(initial).entries()) {
    // Each getter is this short so that V8 always inlines it.
    Object.defineProperty(Fields.prototype, name, {
      get: typeof initial[name] === "boolean"
        ? function (this: Fields): boolean {
          return this.cells[index] > 0;
        }
        : function (this: Fields): number {
          return this.cells[index];
        },
      set(this: Fields, value: number | boolean): void {
        this.cells[index] = +value;
      },
    });
  }
  return Fields as unknown as WithFields<Initial>;
}
