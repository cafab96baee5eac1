import { PARAMETERS } from "../parameters/table.ts";
import type { Kernel, KernelFunctions } from "./kernel.ts";
import { INPUT_COLUMNS, VoiceInput } from "./layout.ts";

/** One part's share of the kernel: its rows of the shared memory, and the handle that its calls take. */
export class PartKernel {
  readonly call: KernelFunctions;
  readonly controls: Float32Array;
  readonly voiceInputs: Float32Array;
  /** Peak levels of left and right, after the mixer's gain. */
  readonly meters: Float32Array;

  constructor(kernel: Kernel, readonly handle: number) {
    this.call = kernel.call;
    this.controls = kernel.floats("controlRows", PARAMETERS.length, handle);
    this.voiceInputs = kernel.floats("voiceInputRows", VoiceInput.INPUTS * INPUT_COLUMNS, handle);
    this.meters = kernel.floats("meters", 2, handle);
  }

  /** Starts from silence. Every control must then be written. */
  open(): void {
    this.call.open(this.handle);
    this.voiceInputs.fill(0);
  }

  close(): void {
    this.call.close(this.handle);
  }

  /** Takes over all the sound of `part`, in which only `voices` go on, fading in. */
  takeSoundOf(part: PartKernel, voices: number): void {
    this.call.split(part.handle, this.handle, voices);
    this.controls.set(part.controls);
    this.voiceInputs.set(part.voiceInputs);
  }
}
