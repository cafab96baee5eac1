import assert from "node:assert/strict";
import fc from "fast-check";
import { FACTORY_PATCHES, type PartSettings, Synth, type SynthEvent } from "../../../engine/mod.ts";
import { differenceDecibels } from "../../support/multis.ts";
import { type Action, assertSilent, control, lift, play, press, rpn, send } from "../../support/playing.ts";
import { peak } from "../../support/spectrum.ts";

const RATE = 16_000;
const CHANNELS = [1, 2, 3];
const NOTES = [48, 60, 64, 72];
const [channel, note] = [fc.constantFrom(...CHANNELS), fc.constantFrom(...NOTES)];
const whole = (min: number, max: number) => fc.integer({ min, max });
const range = (lowest: number) => fc.tuple(whole(lowest, 64), whole(64, 127));

/** Factory patches, with what would ring for many seconds made short. */
const params = fc.constantFrom(...FACTORY_PATCHES).map(({ params }) => ({
  ...params,
  "amp.release": 0.1,
  "echo.time": 0.05,
  "echo.sync": "off",
  "echo.feedback": 0.3,
  "reverb.decay": 0.3,
  "reverb.predelay": 0,
  "arp.latch": false,
}));

const settings = fc.record({
  channel: fc.constantFrom("all" as const, ...CHANNELS),
  keys: range(0),
  velocities: range(1),
  transpose: whole(-48, 48),
  note,
  choke: whole(0, 2),
  level: fc.constantFrom(-96, -6, 12),
  pan: fc.constantFrom(-1, 0.3, 1),
  mute: fc.boolean(),
  solo: fc.boolean(),
}, { requiredKeys: [] });

const part = fc.tuple(settings, params).map(([settings, params]) => ({ ...settings, patch: { params } }));
const parts = fc.oneof(
  fc.array(part, { minLength: 1, maxLength: 4 }),
  fc.array(part, { minLength: 14, maxLength: 16 }),
);
const number = fc.oneof(whole(1, 3), whole(1, 16));
const jacks = fc.record({
  input: fc.boolean(),
  cv_knobs: fc.boolean(),
  cv_in: fc.subarray([1, 2]),
  cv_out: fc.subarray([1, 2]),
});

const event = fc.oneof(
  { weight: 8, arbitrary: fc.tuple(note, whole(1, 127), channel).map((args) => press(0, ...args).event) },
  { weight: 4, arbitrary: fc.tuple(note, channel).map((args) => lift(0, ...args).event) },
  {
    weight: 2,
    arbitrary: fc.tuple(fc.constantFrom(64, 66, 1, 102), whole(0, 127), channel).map((args) =>
      control(0, ...args).event
    ),
  },
  { weight: 3, arbitrary: fc.record({ type: fc.constant("load"), params, part: number }) },
  { weight: 2, arbitrary: fc.record({ type: fc.constant("multi"), parts }) },
  fc.tuple(fc.constantFrom(1, 16), whole(0, 3)).map(([manager, members]) =>
    rpn(0, 6, members, undefined, manager).map(({ event }) => event)
  ),
  fc.record({ type: fc.constant("load"), params, part: number, settings }),
  part.map((part) => ({ type: "add_part", ...part })),
  fc.record({ type: fc.constant("remove_part"), part: number }),
  fc.record({ type: fc.constant("set_part"), part: number, settings: fc.oneof(settings, jacks) }),
  fc.record({ type: fc.constant("held_notes"), mode: fc.constantFrom("follow", "keep") }),
  fc.record({ type: fc.constant("note"), note, channel, duration: fc.constant(0.1) }),
  fc.record({ type: fc.constant("cv"), input: fc.constantFrom("gate1", "gate2", "fm1"), volts: fc.constantFrom(0, 5) }),
) as fc.Arbitrary<SynthEvent | SynthEvent[]>;

/** Up to 50 events in 0.3 s, some of them on one frame. */
const performance = fc.array(fc.tuple(whole(0, 40), event), { maxLength: 50, size: "max" }).map((events) =>
  events.flatMap(([step, some]) => [some].flat().map((event): Action => ({ at: step * 0.0073, event })))
);

const handsOff = (at: number) => [
  ...CHANNELS.flatMap((
    on,
  ) => [...NOTES.map((key) => lift(at, key, on)), control(at, 64, 0, on), control(at, 66, 0, on)]),
  ...(["gate1", "gate2", "fm1"] as const).map((input) => send(at, { type: "cv", input, volts: 0 })),
];

Deno.test("with random multis, playing and changes, nothing sticks and nothing passes full scale", () => {
  const property = fc.property(parts, performance, (parts, actions) => {
    const synth = new Synth({ rate: RATE, multi: { parts } });
    const take = play({}, [actions, handsOff(0.35)], { synth, seconds: 3 });
    assert.ok(Math.max(peak(take.left), peak(take.right)) <= 1);
    assertSilent(take.between(2.5, 3));
    assert.equal(synth.state.keysHeld, 0);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

Deno.test("and a key that is pressed after it all sounds in every part whose ranges it is in", () => {
  const property = fc.property(
    parts,
    performance,
    note,
    whole(1, 127),
    channel,
    (parts, actions, key, velocity, on) => {
      const synth = new Synth({ rate: RATE, multi: { parts } });
      play({}, [actions, handsOff(0.3), press(0.31, key, velocity, on)], { synth, seconds: 0.315 });
      const within = (value: number, [lowest, highest]: readonly number[]) => value >= lowest && value <= highest;
      const plays = ({ channel, keys, velocities }: PartSettings) =>
        (channel === "all" || channel === on) && within(key, keys) && within(velocity, velocities);
      for (const { settings, voices } of synth.state.parts) {
        const held = voices.some((voice) =>
          voice.state === "held" && voice.channel === on && voice.velocity === velocity
        );
        if (plays(settings)) assert.ok(held, "the key was dropped");
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 60 });
});

Deno.test("and the output is the same for any block size", () => {
  const property = fc.property(parts, performance, fc.constantFrom(1, 7, 128, 500), (parts, actions, block) => {
    const inBlocksOf = (block: number) =>
      play({}, [actions], { synth: new Synth({ rate: RATE, multi: { parts } }), seconds: 0.5, block });
    assert.equal(differenceDecibels(inBlocksOf(block), inBlocksOf(4096)), -Infinity);
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});
