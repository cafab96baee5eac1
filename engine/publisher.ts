/** Writes the flat array that `state/state.ts` lays out. Nothing here allocates. */
import { channelOf, fractionOf, isCvKey, MIDI_CHANNELS, noteOf } from "../voices/key.ts";
import { State } from "../voices/voice.ts";
import type { SynthCore } from "./core.ts";
import type { Kernel } from "./host/kernel.ts";
import { Report } from "./host/layout.ts";
import type { Part } from "./part/part.ts";
import type { Lineup } from "./rack/lineup.ts";
import { MIDI_TUNING_AT, WheelsAt } from "./state/midi_state.ts";
import {
  MIDI_STATE_AT,
  PART_SIZE,
  PART_VALUES_AT,
  PART_VOICES_AT,
  PartAt,
  PARTS_AT,
  StateAt,
  VOICE_FIELDS,
  VoiceAt,
} from "./state/state.ts";

export function publishState(state: Float64Array, synth: SynthCore): void {
  const { transport, rack, rack: { lineup }, master: { kernel: { call, voiceReport }, meters } } = synth;
  state[StateAt.FRAME] = transport.frame;
  state[StateAt.BEAT] = transport.beat;
  state[StateAt.TEMPO] = transport.bpm;
  state[StateAt.TEMPO_SOURCE] = transport.tempoSource;
  state[StateAt.MULTI_TOKEN] = rack.token;
  state[StateAt.MULTI_EDITED] = rack.edited || rack.hall.edited ? 1 : 0;
  state[StateAt.REVISION] = rack.revision;
  state[StateAt.WAITING] = synth.schedule.events;
  state[StateAt.LEARNING] = synth.interpreter.learned.learning;
  state[StateAt.KEYS_HELD] = countKeys(lineup);
  state[StateAt.PART_COUNT] = lineup.count;
  state[StateAt.TAILS] = lineup.tailCount;
  state[StateAt.ENTRY] = synth.setList.position + 1;
  state.set(meters, StateAt.METERS);
  call.reportInput(rack.jacks.input!.kernel.handle);
  state[StateAt.METERS + 2] = voiceReport[Report.LEVEL];
  state[StateAt.INPUT_VCO] = voiceReport[Report.VCO];
  state[StateAt.INPUT_TARGET] = voiceReport[Report.TARGET];
  state[StateAt.INPUT_LOCKED] = voiceReport[Report.LOCKED];
  for (let index = 0; index < lineup.count; index++) publishPart(state, lineup.all[index], synth.master.kernel);
  for (let index = 0; index < lineup.tailCount; index++) {
    const { owner, part: { kernel } } = lineup.tails[index];
    if (!owner) continue;
    const at = PARTS_AT + owner.index * PART_SIZE + PartAt.METERS;
    for (let side = 0; side < 2; side++) state[at + side] = Math.max(state[at + side], kernel.meters[side]);
  }
  synth.cv.publish(state, StateAt.CV);
  publishMidi(state, lineup.hearingAll);
}

function publishMidi(state: Float64Array, { channels, keyboard, voices }: Part): void {
  for (let index = 0; index < MIDI_CHANNELS; index++) {
    const at = MIDI_STATE_AT + index * WheelsAt.END;
    state[at + WheelsAt.BEND] = channels.all[index].bend;
    state[at + WheelsAt.WHEEL] = channels.all[index].wheel;
    state[at + WheelsAt.SUSTAIN] = keyboard.sustains(index) ? 1 : 0;
  }
  voices.tuning.publish(state, MIDI_STATE_AT + MIDI_TUNING_AT);
}

/** A key that several parts play counts once. */
function countKeys({ all, total }: Lineup): number {
  let keys = 0;
  for (let index = 0; index < total; index++) {
    const { held } = all[index].keyboard;
    for (let place = 0; place < held.length; place++) {
      let first = 0;
      while (!all[first].keyboard.held.has(held.at(place))) first++;
      if (first === index) keys++;
    }
  }
  return keys;
}

function publishPart(state: Float64Array, part: Part, { voiceReport, operatorReport }: Kernel): void {
  const { kernel, values, allocator } = part;
  const start = PARTS_AT + part.index * PART_SIZE;
  state[start + PartAt.ID] = kernel.handle;
  state[start + PartAt.TOKEN] = part.token;
  state[start + PartAt.EDITED] = values.edited ? 1 : 0;
  state[start + PartAt.VOICE_COUNT] = allocator.count;
  state.set(kernel.meters, start + PartAt.METERS);
  state.set(part.strip, start + PartAt.STRIP);
  state.set(values.stored, start + PART_VALUES_AT);
  kernel.call.reportOperators(kernel.handle);
  state.set(operatorReport, start + PartAt.OPERATORS);
  allocator.markIdleVoices();
  for (let index = 0; index < allocator.count; index++) {
    const voice = allocator.voices[index];
    const at = start + PART_VOICES_AT + index * VOICE_FIELDS;
    if (voice.state === State.IDLE) {
      state.fill(0, at, at + VOICE_FIELDS);
      continue;
    }
    kernel.call.reportVoice(kernel.handle, index);
    state[at + VoiceAt.STATE] = voice.state;
    state[at + VoiceAt.NOTE] = noteOf(voice.key) + fractionOf(voice.key);
    state[at + VoiceAt.VELOCITY] = voice.velocity;
    state[at + VoiceAt.CHANNEL] = isCvKey(voice.key) ? 0 : channelOf(voice.key) + 1;
    state.set(voiceReport, at + VoiceAt.REPORT);
  }
}
