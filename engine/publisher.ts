/** Writes the flat array that `state/state.ts` lays out. Nothing here allocates. */
import { channelOf, isCvKey, noteOf } from "../voices/key.ts";
import { State } from "../voices/voice.ts";
import type { SynthCore } from "./core.ts";
import { Report } from "./host/layout.ts";
import type { Part } from "./part/part.ts";
import { CV_AT, StateAt, VALUES_AT, VOICE_FIELDS, VoiceAt } from "./state/state.ts";

export function publishState(state: Float64Array, synth: SynthCore): void {
  const { transport, part, master: { kernel, meters } } = synth;
  state[StateAt.FRAME] = transport.frame;
  state[StateAt.BEAT] = transport.beat;
  state[StateAt.TEMPO] = transport.bpm;
  state[StateAt.TEMPO_SOURCE] = transport.tempoSource;
  state[StateAt.TOKEN] = synth.bank.token;
  state[StateAt.EDITED] = part.values.edited ? 1 : 0;
  state[StateAt.REVISION] = part.values.revision;
  state[StateAt.WAITING] = synth.schedule.events;
  state[StateAt.LEARNING] = synth.interpreter.learned.learning;
  state[StateAt.KEYS_HELD] = part.keyboard.held.length;
  state[StateAt.VOICE_COUNT] = part.allocator.count;
  state.set(meters, StateAt.METERS);
  state.set(part.values.stored, VALUES_AT);
  kernel.call.reportInput();
  state[StateAt.INPUT_VCO] = kernel.voiceReport[Report.VCO];
  state[StateAt.INPUT_TARGET] = kernel.voiceReport[Report.TARGET];
  state[StateAt.INPUT_LOCKED] = kernel.voiceReport[Report.LOCKED];
  part.allocator.markIdleVoices();
  synth.cv.publish(state, CV_AT);
  for (let voice = 0; voice < part.allocator.count; voice++) publishVoice(state, part, voice);
}

function publishVoice(state: Float64Array, { voices, kernel }: Part, index: number): void {
  const voice = voices.all[index];
  const at = StateAt.VOICES + index * VOICE_FIELDS;
  if (voice.state === State.IDLE) return void state.fill(0, at, at + VOICE_FIELDS);
  kernel.call.reportVoice(index);
  state[at + VoiceAt.STATE] = voice.state;
  state[at + VoiceAt.NOTE] = noteOf(voice.key);
  state[at + VoiceAt.VELOCITY] = voice.velocity;
  state[at + VoiceAt.CHANNEL] = isCvKey(voice.key) ? 0 : channelOf(voice.key) + 1;
  state.set(kernel.voiceReport, at + VoiceAt.REPORT);
}
