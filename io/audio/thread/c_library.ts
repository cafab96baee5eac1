/** Calling C: the standard library, and the strings and addresses that go to and from other libraries. */

/** Opens the first of `paths` that is there, or gives nothing. */
export function openLibrary<const Symbols extends Deno.ForeignLibraryInterface>(
  paths: readonly string[],
  symbols: Symbols,
): Deno.DynamicLibrary<Symbols>["symbols"] | undefined {
  for (const path of paths) {
    try {
      return Deno.dlopen(path, symbols).symbols;
    } catch {
      // It is under another of its names, or not installed.
    }
  }
}

const STANDARD_LIBRARIES: Readonly<Record<string, string>> = { darwin: "libSystem.B.dylib", windows: "msvcrt.dll" };
export const STANDARD_SYMBOLS = {
  // Addresses are plain integers here, because a pointer object would be an allocation on the audio thread.
  copyToAddress: { name: "memcpy", parameters: ["usize", "buffer", "usize"], result: "void" },
  copyFromAddress: { name: "memcpy", parameters: ["buffer", "usize", "usize"], result: "void" },
  /** The address of `time`, a ready-made callback that writes a non-zero number where its argument points. */
  stampCallback: { name: "time", type: "pointer" },
  malloc_trim: { parameters: ["usize"], result: "i32", optional: true },
  sched_setscheduler: { parameters: ["i32", "i32", "buffer"], result: "i32", optional: true },
  sched_getscheduler: { parameters: ["i32"], result: "i32", optional: true },
  sched_getparam: { parameters: ["i32", "buffer"], result: "i32", optional: true },
  sched_getcpu: { parameters: [], result: "i32", optional: true },
  sched_setaffinity: { parameters: ["i32", "usize", "buffer"], result: "i32", optional: true },
  pthread_setschedparam: { parameters: ["usize", "i32", "buffer"], result: "i32", optional: true },
  pthread_setaffinity_np: { parameters: ["usize", "usize", "buffer"], result: "i32", optional: true },
} as const;

let standard: Deno.DynamicLibrary<typeof STANDARD_SYMBOLS>["symbols"] | undefined;

export function standardLibrary(): NonNullable<typeof standard> {
  return standard ??= Deno.dlopen(STANDARD_LIBRARIES[Deno.build.os] ?? "libc.so.6", STANDARD_SYMBOLS).symbols;
}

/** Has glibc hand what has been freed back to the system. It locks each thread's heap in turn, so call it seldom. */
export function returnFreedMemory(): void {
  if (Deno.build.os === "linux") standardLibrary().malloc_trim?.(0n);
}

export function cString(text: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(`${text}\0`);
}

export function stringAt(address: bigint): string {
  const pointer = Deno.UnsafePointer.create(address);
  return pointer ? Deno.UnsafePointerView.getCString(pointer) : "";
}

/** The entries of an array of pointers that ends in a null one. */
export function addressesAt(list: bigint): bigint[] {
  const pointer = Deno.UnsafePointer.create(list);
  if (!pointer) return [];
  const view = new Deno.UnsafePointerView(pointer);
  const addresses = [];
  for (let at = 0; view.getBigUint64(at) !== 0n; at += 8) addresses.push(view.getBigUint64(at));
  return addresses;
}
