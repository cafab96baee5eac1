/** The WebAssembly kernel as the engine sees it: its functions, and views of the memory that the two share. */
import { FUSED_BASE64, PLAIN_BASE64 } from "../../build/kernel.ts";
import { OPERATORS } from "../dx7/algorithms.ts";
import { Report } from "./layout.ts";

/** `engine/kernel/entry.ts` says what each does. */
export interface KernelFunctions {
  setUp(rate: number, seed: number): number;
  setFrame(frame: number): void;
  open(handle: number): void;
  close(handle: number): void;
  split(handle: number, tail: number, voices: number): void;
  moveInput(from: number, to: number): void;
  route(handle: number, outputs: number): void;
  wireHall(wanted: number): void;
  touchControls(handle: number): void;
  touchVoices(handle: number, voices: number): void;
  play(handle: number, gesture: number, voices: number): void;
  outweighs(handle: number, voice: number, velocity: number, isFingered: number): number;
  startInQuadrature(handle: number, voice: number, other: number): void;
  restartDxLfo(handle: number): void;
  crossfade(handle: number): void;
  silenceEffects(handle: number): void;
  sounding(handle: number): number;
  effectsRing(handle: number): number;
  isSilent(handle: number): number;
  reportVoice(handle: number, voice: number): void;
  reportOperators(handle: number): void;
  reportInput(handle: number): void;
  render(offset: number, frames: number, hasInput: number, outputs: number): void;
}

const BASE64_DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

let compiled: WebAssembly.Module | undefined;

/** By hand, because an audio worklet has no `atob`. */
function decode(base64: string): Uint8Array<ArrayBuffer> {
  const digits = new Uint8Array(128);
  for (let digit = 0; digit < 64; digit++) digits[BASE64_DIGITS.charCodeAt(digit)] = digit;
  const bytes = new Uint8Array(base64.replace(/=/g, "").length * 3 >> 2);
  for (let index = 0; index < bytes.length; index++) {
    const at = 4 * index / 3 | 0;
    bytes[index] = (digits[base64.charCodeAt(at)] << 6 | digits[base64.charCodeAt(at + 1)]) >> 4 - 2 * (index % 3);
  }
  return bytes;
}

/** The compiled kernel. Sending it to another thread spares that thread from compiling it. */
export function kernelModule(): WebAssembly.Module {
  if (compiled) return compiled;
  const fused = decode(FUSED_BASE64);
  return compiled = new WebAssembly.Module(WebAssembly.validate(fused) ? fused : decode(PLAIN_BASE64));
}

export class Kernel {
  readonly call: KernelFunctions;
  /** In frames. */
  readonly latency: number;
  readonly voiceReport: Float32Array;
  readonly operatorReport: Float32Array;
  readonly timeline: Float64Array;
  private readonly exports: WebAssembly.Exports;

  constructor(module: WebAssembly.Module, rate: number, seed: number) {
    this.exports = new WebAssembly.Instance(module).exports;
    // A copy has fast properties, which the exports object lacks.
    this.call = { ...this.exports } as unknown as KernelFunctions;
    this.latency = this.call.setUp(rate, seed);
    this.voiceReport = this.floats("voiceReport", Report.COUNT);
    this.operatorReport = this.floats("operatorReport", OPERATORS);
    const { buffer, byteOffset } = this.floats("timeline", 0);
    this.timeline = new Float64Array(buffer, byteOffset, 3);
  }

  /** A view of one row of what is exported by this name. The memory never grows after `setUp`, so it stays good. */
  floats(name: string, length: number, row = 0): Float32Array {
    const { buffer } = this.exports.memory as WebAssembly.Memory;
    const start = (this.exports[name] as WebAssembly.Global).value;
    return new Float32Array(buffer, start + row * length * Float32Array.BYTES_PER_ELEMENT, length);
  }
}
