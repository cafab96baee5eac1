import type { Keyboard } from "../../voices/keyboard.ts";
import { type RepeatJudge, State } from "../../voices/voice.ts";
import { INPUT_COLUMNS, VoiceInput } from "../host/layout.ts";
import type { PartKernel } from "../host/part_kernel.ts";
import { slotOf } from "../parameters/table.ts";
import type { KernelVoices } from "./kernel_voices.ts";
import type { PartValues } from "./values.ts";

const REPEAT = slotOf("voices.repeat");
const SIX_OPERATORS = slotOf("dx.on");
const PLACES = VoiceInput.PLACE * INPUT_COLUMNS;

/** Lets a loud note ring on when its key is struck again softly, as a bar or a string does. */
export class SoftRepeats implements RepeatJudge {
  constructor(
    private readonly kernel: PartKernel,
    private readonly values: PartValues,
    private readonly voices: KernelVoices,
    private readonly keyboard: Keyboard,
  ) {}

  ringsOn(voice: number, velocity: number): boolean {
    const { kernel: { call, handle } } = this;
    const { key, state, velocity: earlier } = this.voices.all[voice];
    const isFingered = state === State.HELD && !this.keyboard.isPedalled(key);
    return velocity < earlier && call.outweighs(handle, voice, velocity, isFingered ? 1 : 0) > 0;
  }

  /** The two keep one pitch and place, and a phase at which neither cancels the other. */
  join(voice: number, ringing: number): void {
    const { kernel: { call, handle }, values: { heard }, voices: { inputs } } = this;
    // A drum's attack needs its own phase.
    if (heard[REPEAT] > 0 && heard[SIX_OPERATORS] === 0) return;
    inputs.copyWithin(PLACES + voice, PLACES + ringing, PLACES + ringing + 1);
    call.startInQuadrature(handle, voice, ringing);
  }
}
