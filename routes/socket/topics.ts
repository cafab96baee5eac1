/** What a client can subscribe to. Each comes as `{"type": NAME, NAME: value}`. */
import type { Pitches } from "../../engine/state/midi_state.ts";
import type { PartStatus } from "../../engine/state/state.ts";
import type { MonitorEntry } from "../../instrument/playing/monitor.ts";
import { clockOf } from "../protocol/state.ts";
import { ofPart, polled, type Topic } from "./topic.ts";

const SCOPE_FRAMES = 2048;

/** Five decimals are 100 dB, and a third of the text. */
const rounded = (samples: Float32Array): number[] => Array.from(samples, (sample) => Math.round(sample * 1e5) / 1e5);

function activityOf({ meters, voices }: PartStatus): { left: number; right: number; notes: number[] } {
  const held = voices.filter(({ state }) => state === "held" || state === "sustained");
  return { ...meters, notes: [...new Set(held.map(({ note }) => note!))] };
}

const monitor: Topic<readonly MonitorEntry[]> = {
  summary: "the MIDI messages that have come in since the last such message",
  rate: 20,
  watch({ monitor }): () => readonly MonitorEntry[] | undefined {
    let seen = monitor.count;
    return () => {
      const fresh = monitor.count - seen;
      seen = monitor.count;
      return fresh > 0 ? monitor.recent.slice(-fresh) : undefined;
    };
  },
};

const pitches: Topic<Pitches> = {
  summary: "each key's frequency, with what sysex has changed",
  rate: 10,
  perPart: true,
  watch: ({ midiState }, part) => () => midiState.pitchesOf(part),
};

export const TOPICS = {
  voices: ofPart("each voice's note, state, level and PLL", 30, ({ voices }) => voices),
  pll: ofPart("whether each voice's PLL is locked", 30, ({ voices }) => voices.map(({ pll }) => pll.locked)),
  operators: ofPart(
    "the level of each of six operators, where 1 is full and 0 is 90 dB less",
    30,
    ({ operators }) => operators.map((level) => Math.round(level * 1000) / 1000),
  ),
  parts: polled(
    "each part's peak levels, and the notes that it holds",
    30,
    ({ live }) => live.state.parts.map(activityOf),
  ),
  meters: polled("peak levels of left, right and input, where 1 is full scale", 30, ({ live }) => live.state.meters),
  scope: polled(`the last ${SCOPE_FRAMES} frames of output`, 20, ({ live }) => {
    const { left, right, rate } = live.recentOutput(SCOPE_FRAMES);
    return { rate, left: rounded(left), right: rounded(right) };
  }),
  clock: polled("the audio clock, beat and tempo", 20, clockOf),
  voltages: polled("the voltage at every CV jack", 30, ({ cv }) => cv.voltages),
  wheels: polled("each channel's wheels and sustain pedal", 30, ({ midiState }) => midiState.wheels),
  pitches,
  monitor,
};

export type TopicName = keyof typeof TOPICS;

export type TopicValues = { [Name in TopicName]: typeof TOPICS[Name] extends Topic<infer T> ? T : never };
