/** What both builds are given to play. */
import fc from "fast-check";
import type { ParameterInfo, Patch, SynthEvent } from "../../mod.ts";

type Timed = readonly [seconds: number, ...bytes: number[]];

const notes = (start: number, gap: number, length: number, keys: number[]): Timed[] =>
  keys.flatMap((key, index): Timed[] => [
    [start + index * gap, 0x90, key, 40 + key * 7 % 87],
    [start + index * gap + length, 0x80, key, 64],
  ]);

const sweep = (start: number, message: (value: number) => number[]): Timed[] =>
  Array.from({ length: 32 }, (_, step) => [start + step * 0.0103, ...message(127 - Math.abs(step * 8 - 124))]);

/** Three seconds with both pedals, both wheels, pressure, the foot, a glide, and more keys than any patch has voices. */
export const PHRASE = ([
  ...notes(0.01, 0.002, 0.9, [45, 57, 64]),
  [0.2, 0xb0, 66, 127],
  ...sweep(0.25, (value) => [0xe0, value, 64 + (value >> 1)]),
  ...sweep(0.4, (value) => [0xb0, 1, value]),
  [0.7, 0xb0, 64, 127],
  ...notes(0.8, 0.031, 0.05, Array.from({ length: 20 }, (_, index) => 40 + index * 5 % 43)),
  ...sweep(1.1, (value) => [0xd0, value]),
  ...sweep(1.3, (value) => [0xb0, 4, value]),
  [1.6, 0xb0, 64, 0],
  [1.7, 0xb0, 66, 0],
  [1.75, 0xb0, 65, 127],
  ...notes(1.8, 0.12, 0.2, [48, 72, 72, 60]),
  ...sweep(1.9, (value) => [0xa0, 72, value]),
] satisfies Timed[]).toSorted((a, b) => a[0] - b[0]);

const whole = (min: number, max: number) => fc.integer({ min, max });
const fraction = (min: number, max: number) => whole(0, 1000).map((step) => min + (max - min) * step / 1000);
const oneOf = fc.constantFrom;
const event = (type: string, fields: Record<string, fc.Arbitrary<unknown>> = {}) =>
  fc.record({ type: fc.constant(type), ...fields }, { noNullPrototype: true }).map((event) => [event]);
const midi = (...bytes: number[]) => ({ type: "midi", bytes });

const [channel, key, byte] = [oneOf(0, 0, 0, 1, 2, 15), whole(58, 66), whole(0, 127)];
const message = (status: number, ...data: fc.Arbitrary<number>[]) =>
  fc.tuple(channel, ...data).map(([on, ...bytes]) => [midi(status | on, ...bytes)]);
const entry = (high: number, number: fc.Arbitrary<number>) =>
  fc.tuple(channel, number, byte, oneOf(6, 38, 96, 97), byte).map(([on, number, coarse, last, value]) =>
    [[high, number >> 7], [high - 1, number & 127], [6, coarse], [last, value]].map((pair) => midi(0xb0 | on, ...pair))
  );

const SYSEX = [
  [0x7f, 0x7f, 4, 1, 0, 90],
  [0x7f, 0x7f, 4, 3, 9, 70],
  [0x7f, 0x7f, 4, 4, 0, 66],
  [0x7f, 0x7f, 8, 2, 0, 1, 60, 61, 33, 0],
  [0x41, 0x10, 0x42, 0x12, 0x40, 0x11, 0x40, 114, 0],
  [0x7e, 0x7f, 9, 1],
];

/** Events of every kind that the release took, on its own parameters and patches, over `frames`. */
export function everyKindOfEvent(rows: ParameterInfo[], patches: readonly Patch[], frames: number) {
  const row = oneOf(...rows, ...rows.filter(({ group }) => ["voices", "arp", "master"].includes(group)));
  const set = fc.tuple(row, fraction(0, 1), oneOf(0, 0, 0.01, 0.2)).map(([row, position, ramp]) => {
    if (row.kind !== "range") {
      return [{ type: "set", id: row.id, value: row.choices[Math.round(position * (row.choices.length - 1))], ramp }];
    }
    const value = Math.min(row.min + (row.max - row.min) * position, row.max);
    return [{ type: "set", id: row.id, value: row.step ? Math.round(value / row.step) * row.step : value, ramp }];
  });
  const params = oneOf(...patches.map(({ params }) => params));
  const target = oneOf("fm1", "ratio1", "filter.cutoff", "pll.on", "voices.mode", "patch.next", "patch.previous");
  const mode = oneOf("absolute", "14bit", "relative", "relative_offset", "relative_signed", "toggle");
  const learnable = oneOf(1, 4, 5, 7, 10, 11, 20);
  const input = oneOf("pitch1", "gate1", "gate1", "pitch2", "gate2", "fm1", "ratio1", "clock", "reset", "aux1");
  const route = fc.record({ input, target: oneOf("filter.cutoff", "pll.multiplier", "arp.on"), slew: oneOf(0, 0.02) });
  const scale = Array.from({ length: 128 }, (_, note) => note === 61 ? 0 : 440 * 2 ** ((note - 69) / 19));
  const kinds = fc.oneof(
    { weight: 14, arbitrary: message(0x90, key, whole(1, 127)) },
    { weight: 8, arbitrary: message(0x80, key, byte) },
    { weight: 6, arbitrary: message(0xb0, oneOf(1, 4, 5, 7, 10, 11, 20, 33, 52, 74, 84, 102, 104, 108), byte) },
    { weight: 4, arbitrary: message(0xb0, oneOf(64, 64, 65, 66), oneOf(0, 127)) },
    { weight: 4, arbitrary: set },
    { weight: 4, arbitrary: oneOf(0xf8, 0xf8, 0xf8, 0xf8, 0xfa, 0xfb, 0xfc).map((status) => [midi(status)]) },
    { weight: 4, arbitrary: event("cv", { input, volts: oneOf(0, 0.4, 5), timeout: oneOf(undefined, 0.05) }) },
    { weight: 3, arbitrary: event("note", { note: key, duration: fraction(0, 0.2) }) },
    { weight: 2, arbitrary: message(0xe0, byte, byte) },
    { weight: 2, arbitrary: entry(101, oneOf(0, 1, 2, 5, 5, 6)) },
    { weight: 2, arbitrary: entry(99, row.map(({ number }) => number)) },
    message(0xb0, oneOf(0, 32, 120, 121, 123, 126, 127), oneOf(0, 1)),
    message(0xa0, key, byte),
    message(0xd0, byte),
    message(0xc0, whole(0, 3)),
    oneOf([0xff], [0xf2, 5, 0], ...SYSEX.map((body) => [0xf0, ...body, 0xf7])).map((bytes) => [midi(...bytes)]),
    event("load", { params, token: whole(0, 3) }),
    event("program", { program: whole(0, 3), params: fc.option(params), token: whole(1, 3) }),
    event("knob", { knob: oneOf("fm1", "ratio2", "release", "ctl1"), position: fraction(0, 1), pickup: fc.boolean() }),
    event("release", { controllers: fc.boolean() }),
    event("mappings", { mappings: fc.array(fc.record({ controller: learnable, target, mode }), { maxLength: 3 }) }),
    event("learn", { targets: fc.array(target, { maxLength: 2 }), mode: fc.option(mode, { nil: undefined, freq: 2 }) }),
    fc.oneof(
      event("cancel", { cancelTag: whole(1, 9) }),
      event("reset", { channels: oneOf(undefined, [1, 3]) }),
      event("port", { hardware: fc.boolean() }),
      event("tuning", { frequencies: oneOf(null, scale) }),
      event("tempo", { bpm: oneOf(null, 99.5), beat: oneOf(undefined, 3.25) }),
    ),
    fc.oneof(
      event("channel", { channel: oneOf("all", "all", 1, 2) }),
      event("clock", { follow: oneOf("auto", "none", 1) }),
      event("cv_hold", { output: oneOf("pitch1", "gate"), volts: oneOf(null, 2) }),
      event("cv_mapping", { routes: fc.array(route, { maxLength: 2 }), ppqn: oneOf(1, 4) }),
      event("cv_calibration", {
        inputs: oneOf({}, { pitch3: { offset: 0.01, gain: 0.99 } }),
        outputs: oneOf({}, { pitch1: [[-5, -4.9], [0, 0.02], [5, 5.1]] }),
      }),
      fc.oneof({ weight: 3, arbitrary: event("release") }, event("panic"), event("cancel")),
    ),
  );
  const timed = fc.tuple(kinds, whole(0, frames), whole(0, 2), whole(0, 9)).map(([events, frame, source, tag]) =>
    events.map((event) => ({ ...event, frame, source, tag }) as SynthEvent)
  );
  return fc.noBias(fc.array(timed, { minLength: 250, maxLength: 250 })).map((events) => events.flat());
}
