import assert from "node:assert/strict";
import { FACTORY_PATCHES, type Patch, Synth } from "../../../engine/mod.ts";
import { differenceDecibels, factory, loadMulti, partsOf, playMulti, playStems } from "../../support/multis.ts";
import { PHRASE } from "../../support/performances.ts";
import {
  type Action,
  assertNear,
  assertPitches,
  assertSilent,
  bend,
  clock,
  control,
  lift,
  midi,
  nrpn,
  onsets,
  pedalDown,
  play,
  press,
  rpn,
  send,
  set,
} from "../../support/playing.ts";
import { parameter } from "../../../engine/parameters/table.ts";
import { clickDecibels, peakDecibels, rmsDecibels } from "../../support/spectrum.ts";

const setPart = (at: number, part: number, settings: object) => send(at, { type: "set_part", part, settings });

/** The phrase's first channel, moved to another and started late. */
function phrase(channel: number): Action[] {
  return PHRASE.filter(([, status]) => status < 0xf0 && (status & 15) === 0)
    .map(([at, status, ...data]) => midi(at + channel * 0.0137, status + channel - 1, ...data));
}

/** Each part has noise of its own. A sine takes its place where there is nothing else. */
function withoutNoise(patch: Patch): Patch {
  const routes = Object.keys(patch.params).filter((id) => id.startsWith("mod") && patch.params[id] === "noise.level");
  const silenced = { ...Object.fromEntries(routes.map((id) => [id, "none"])), "noise.level": 0 };
  return {
    ...patch,
    params: { ...patch.params, ...silenced, ...patch.params["noise.level"] && { "extra.level": 0.5 } },
  };
}

Deno.test("every factory patch sounds in a multi as it does alone, and the stems sum to the mix", () => {
  for (let first = 0; first < FACTORY_PATCHES.length; first += 15) {
    const patches = FACTORY_PATCHES.slice(first, first + 15).map(withoutNoise);
    // Quiet enough that the limiter rests.
    const quiet = set(0, "master.volume", -24);
    const parts = patches.map((patch, index) => ({ patch, channel: index + 1 }));
    const { mix, stems } = playStems(parts, [quiet, ...parts.map(({ channel }) => phrase(channel))], { seconds: 2 });
    assert.ok(differenceDecibels(mix, ...stems) < -100 - 24);
    patches.forEach((patch, index) => {
      const alone = play({}, [quiet, phrase(index + 1)], { seconds: 2, synth: new Synth({ patch }) });
      assert.ok(peakDecibels(alone.left) > -70, `${patch.name} is silent`);
      assert.equal(differenceDecibels(stems[index], alone), -Infinity, patch.name);
    });
  }
});

Deno.test("a part plays every key in its range but those that it skips", () => {
  const skip = [0, 31, 32, 63, 64, 95, 127];
  const synth = new Synth({ multi: { parts: [{ patch: { params: {} }, skip }] } });
  const unheard = Array.from({ length: 128 }, (_, key) => key).filter((key) => {
    synth.send(press(0, key).event);
    return !synth.state.voices.some(({ note }) => note === key);
  });
  assert.deepEqual([unheard, synth.state.parts[0].settings.skip], [skip, skip]);
});

Deno.test("channels, keys and velocities make splits and layers, with both ends of each range in it", () => {
  const parts = [
    { channel: 1, keys: [0, 59] },
    { channel: 1, keys: [60, 127], transpose: 12 },
    { channel: 1, velocities: [100, 110], transpose: 7 },
    { channel: 2, note: 45 },
  ];
  const heard = (note: number, velocity: number, channel: number) =>
    playMulti(parts, [press(0, note, velocity, channel)]).between(0.2, 1);
  assertPitches(heard(59, 99, 1), [59]);
  assertPitches(heard(60, 111, 1), [72]);
  assertPitches(heard(60, 100, 1), [67, 72]);
  assertPitches(heard(59, 110, 1), [59, 66]);
  for (const key of [0, 127]) assertPitches(heard(key, 100, 2), [45]);
  assertSilent(heard(60, 100, 3));
});

Deno.test("a key is still lifted after its part's range or channel has moved away from it", () => {
  for (const settings of [{ keys: [0, 10] }, { channel: 5 }]) {
    const take = playMulti([{ params: { "amp.release": 0 } }], [
      press(0, 69),
      setPart(0.2, 1, settings),
      lift(0.4, 69),
    ]);
    assertPitches(take.between(0.05, 0.2), [69]);
    assertSilent(take.between(0.5, 1));
  }
});

Deno.test("the instrument's own channel filters what reaches the parts", () => {
  const keys = [press(0, 60, 100, 1), press(0, 64, 100, 2), press(0, 69, 100, 3)];
  const parts = [{ channel: 1 }, { channel: 2 }, { transpose: 12 }];
  assertPitches(playMulti(parts, [send(0, { type: "channel", channel: 2 }), keys]).between(0.2, 1), [64, 76]);
});

Deno.test("bends, pedals, knobs, NRPNs and program changes reach only the parts that hear their channel", () => {
  const parts = [{ channel: 1 }, { channel: 2 }, { channel: 2 }].map((part) => ({
    ...part,
    params: { "amp.release": 0 },
  }));
  const keys = [1, 2].flatMap((channel) => [press(0, 60, 100, channel), lift(0.6, 60, channel)]);
  const { stems } = playStems(parts, [keys, bend(0, 16383, 2), pedalDown(0.1, 2)]);
  assertPitches(stems[0].between(0.1, 0.6), [60]);
  assertSilent(stems[0].between(0.7, 1.5));
  for (const stem of stems.slice(1)) assertPitches(stem.between(0.7, 1.5), [62]);

  const values = (id: string, ...actions: (Action | Action[])[]) => {
    const { synth } = playMulti(parts, actions, { seconds: 0.01 });
    return [1, 2, 3].map((part) => synth.get(id, part));
  };
  assert.deepEqual(values("pll.on", nrpn(0, parameter("pll.on").number, 127, undefined, 2)), [false, true, true]);
  assert.deepEqual(values("op2.level", control(0, 102, 127, 1)).map(Boolean), [true, false, false]);
  const program = send(0, { type: "program", program: 3, params: { "echo.on": true } });
  assert.deepEqual(values("echo.on", program, midi(0, 0xc1, 3)), [false, true, true]);
});

Deno.test("a part on a zone's manager hears the zone, and the others keep their channels", () => {
  const actions = [rpn(0, 6, 3), bend(0, 8192 + 2048, 3), press(0, 48, 100, 3), press(0, 64, 100, 10)];
  const { stems } = playStems([{ channel: 1 }, { channel: 10 }], actions);
  // A quarter of a member's range of 48 semitones.
  assertPitches(stems[0].between(0.2, 1), [60]);
  assertPitches(stems[1].between(0.2, 1), [64]);
});

Deno.test("a note ends the earlier notes of its choke group, and no others", () => {
  const drum = (key: number, choke: number) => ({ keys: [key, key], choke, params: { "amp.release": 5 } });
  const parts = [drum(60, 1), drum(64, 1), { ...drum(64, 1), transpose: 12 }, drum(67, 2), drum(70, 0)];
  const take = playMulti(parts, [[60, 67, 70].map((key) => press(0, key, 60)), press(0.5, 64, 60)]);
  assertPitches(take.between(0.1, 0.5), [60, 67, 70]);
  assertPitches(take.between(0.55, 1.5), [64, 67, 70, 76]);
});

Deno.test("level is in dB, pan turns the far side down, and mute and solo silence", () => {
  const plain = { params: { "voices.count": 1 } };
  const levels = (settings: object) => {
    const { left, right } = playMulti([{ ...plain, ...settings }], [press(0, 69, 60)]).between(0.2, 1);
    return [rmsDecibels(left), rmsDecibels(right)];
  };
  const [full] = levels({});
  const [left, right] = levels({ level: -9, pan: 0.5 });
  assertNear(left, full - 9 + 20 * Math.log10(0.5), 0.001);
  assertNear(right, full - 9, 0.001);
  assert.equal(levels({ pan: -1 })[1], -Infinity);

  const heard = (...settings: object[]) =>
    playMulti(settings.map((each, index) => ({ ...each, transpose: 3 * index })), [press(0, 60, 60)]).between(0.2, 1);
  assertPitches(heard({ mute: true }, {}, {}), [63, 66]);
  assertPitches(heard({ solo: true }, {}, { solo: true }), [60, 66]);
  assertPitches(heard({ solo: true, mute: true }, {}, { solo: true }), [66]);
});

Deno.test("mixer moves do not click", () => {
  const moves = [{ mute: true }, { mute: false }, { level: -40 }, { level: 6 }, { pan: 1 }, { pan: -1 }];
  const take = playMulti([{}], [
    press(0, 57),
    moves.map((settings, index) => setPart(0.2 + 0.1037 * index, 1, settings)),
  ]);
  assert.ok(clickDecibels(take.between(0.1, 1).left, take.rate) < -80);
});

Deno.test("a direct part leaves the mix only if its output leads somewhere", () => {
  const parts = [{}, { output: "direct", transpose: 7 }];
  const { mix, stems } = playStems(parts, [press(0, 60)]);
  assertPitches(mix.between(0.2, 1), [60]);
  assertPitches(stems[1].between(0.2, 1), [67]);
  assertPitches(playMulti(parts, [press(0, 60)]).between(0.2, 1), [60, 67]);
});

Deno.test("adding, loading, removing and replacing parts leaves every sample of another as it was", () => {
  // It keeps the input, since gaining that is a change to the part.
  const kept = { patch: "Warm pad", channel: 1, input: true };
  const chord = [48, 55, 64].map((note) => press(0, note, 80));
  const changes = [
    send(0.1003, { type: "add_part", ...partsOf({ patch: "Marimba", channel: 3 })[0] }),
    send(0.2007, { type: "load", part: 2, params: factory("Unison lead").params }),
    send(0.3011, { type: "remove_part", part: 1 }),
    loadMulti(0.4013, { channel: 5 }, { channel: 6 }, kept),
    loadMulti(0.5017, kept),
  ];
  const take = playMulti([{ channel: 2 }, { channel: 4 }, kept], [chord, changes], { seconds: 1 });
  assert.equal(take.synth.state.parts.length, 1);
  assert.equal(differenceDecibels(take, playMulti([kept], [chord], { seconds: 1 })), -Infinity);
});

Deno.test("a new part has the tuning, the player's values, and its channel's wheel and pedal", () => {
  const frequencies = Array.from({ length: 128 }, (_, key) => 440 * 2 ** ((key - 68) / 12));
  const before = [
    send(0, { type: "tuning", frequencies }),
    set(0, "master.volume", -5),
    bend(0, 16383, 2),
    pedalDown(0, 2),
  ];
  const added = send(0.1, { type: "add_part", ...partsOf({ channel: 2, params: { "amp.release": 0 } })[0] });
  const parts = [{ channel: 1 }, { channel: 2, keys: [0, 10] }];
  const take = playMulti(parts, [before, added, press(0.2, 60, 100, 2), lift(0.3, 60, 2)]);
  assertPitches(take.between(0.5, 1.3), [63]);
  assert.equal(take.synth.get("master.volume", 3), -5);
});

Deno.test("the player's parameters are the same in every part, whichever sets them", () => {
  const actions = [send(0, { type: "set", id: "master.volume", value: -12, ramp: 0.05, part: 2 })];
  const { synth } = playMulti([{}, {}, {}], actions, { seconds: 0.1 });
  assert.deepEqual([1, 2, 3].map((part) => synth.get("master.volume", part)), [-12, -12, -12]);
  assert.deepEqual(synth.state.parts.map(({ edited }) => edited), [false, false, false]);
});

Deno.test("two parts' arpeggios keep to one clock for a minute", () => {
  const arpeggio = { "arp.on": true, "arp.gate": 0.1, "amp.release": 0 };
  const parts = ["1/8", "1/16"].map((division, index) => ({
    channel: index + 1,
    params: { ...arpeggio, "arp.division": division },
  }));
  const keys = [press(0.51, 81, 100, 1), press(1.29, 88, 100, 2)];
  const { stems } = playStems(parts, [midi(0, 0xfa), clock(0, 133, 60), keys], { seconds: 60, rate: 8000 });
  const [slow, fast] = stems.map((stem) => onsets(stem.between(2, 60)));
  assertNear(slow.length, 58 * 133 / 30, 1);
  for (const time of slow) assert.ok(fast.some((other) => Math.abs(other - time) < 0.0003), `no step at ${time}`);
});

Deno.test("learned controllers move one part's parameters and mixer, from a channel that no part hears", () => {
  const mappings = [
    { controller: 20, target: "filter.on", part: 2, mode: "absolute" },
    { controller: 21, target: "part.level", part: 2, mode: "absolute" },
    { controller: 22, target: "part.pan", mode: "absolute" },
    { controller: 23, target: "part.mute", part: 2, mode: "toggle" },
    { controller: 24, target: "part.level", part: 9, mode: "absolute" },
  ] as const;
  const moves = [[20, 127], [21, 103], [22, 0], [23, 127], [23, 0], [24, 0]].map(([cc, value]) =>
    control(0, cc, value, 16)
  );
  const { synth } = playMulti([{ channel: 1 }, { channel: 2 }], [send(0, { type: "mappings", mappings }), moves]);
  assert.deepEqual([synth.get("filter.on"), synth.get("filter.on", 2)], [false, true]);
  const mixer = synth.state.parts.map(({ settings: { level, pan, mute } }) => [level, pan, mute]);
  assert.deepEqual(mixer, [[0, -1, false], [-6, 0, true]]);
});

Deno.test("a bad multi is refused whole, and an event for a part that is not there does nothing", () => {
  const synth = new Synth({ multi: { parts: partsOf({}, {}) } });
  const patch = { params: {} };
  const refused = (parts: unknown, message: RegExp) =>
    assert.throws(() => synth.send({ type: "multi", parts: parts as [] }), { name: "InputError", message });
  refused([{ patch }, { patch, keys: [9, 2] }], /^part 2: "keys"/);
  refused([{ patch: { params: { "op9.x": 1 } } }], /^part 1: .*op9\.x/);
  refused([{ patch, cv_in: [1] }, { patch, cv_in: [1] }], /^part 2: "cv_in"/);
  refused(Array(17).fill({ patch }), /1 to 16 parts/);
  const before = synth.state;
  synth.send([{ type: "set", id: "pll.on", value: true, part: 3 }, { type: "note", note: 60, part: 3 }]);
  synth.send({ type: "remove_part", part: 3 });
  assert.deepEqual(synth.state, before);
  assert.throws(() => synth.get("pll.on", 3), /part cannot be 3/);
});

Deno.test("a snapshot brings back every part, with its settings, edits and held keys", () => {
  const parts = [{ channel: 3 }, { channel: 1, level: -3 }, { channel: 2, transpose: 12, output: "direct" }];
  const edit = send(0, { type: "set", id: "voices.transpose", value: 7, part: 2 });
  const keys = [press(0, 60, 100, 1), press(0, 64, 100, 2)];
  const { synth } = playMulti(parts, [edit, send(0, { type: "remove_part", part: 1 }), keys], { seconds: 0.1 });
  const next = new Synth({ rate: 44_100, snapshot: synth.snapshot() });
  assertPitches(play({}, [], { synth: next }).between(0.2, 1), [67, 76]);
  const outline = ({ state }: Synth) => state.parts.map(({ id, settings, edited }) => ({ id, settings, edited }));
  assert.deepEqual(outline(next), outline(synth));
});

Deno.test("a part that comes to a channel finds its zone, controllers and pedal as they stand", () => {
  const [apart, lone] = [[{ channel: 10 }, { channel: 2 }], { params: { "amp.release": 0 } }];
  const after = (parts: object[], before: (Action | Action[])[], ...next: object[]) =>
    playMulti(parts, [...before, loadMulti(0.1, ...next), press(0.2, 57, 100, 2), lift(0.3, 57, 2)]).between(0.4, 1.2);
  // The zone is set up on a channel that no part hears.
  const zone = [rpn(0, 6, 7), pedalDown(0), bend(0, 8192 + 2048, 2)];
  for (const next of [lone, { ...lone, channel: 1 }]) assertPitches(after(apart, zone, next), [69]);
  const volume = [control(0, 7, 0, 2), loadMulti(0.02, ...apart), control(0.04, 7, 127, 2), pedalDown(0.04, 2)];
  assertPitches(after([lone], volume, lone), [57]);
  // On a member channel alone, it would never hear the manager's pedal lift.
  assertSilent(after([lone], zone, { channel: 10 }, { ...lone, channel: 2 }));
});

Deno.test("a fade of the master volume goes on when the part that began it goes", () => {
  for (const change of [send(0.1, { type: "remove_part" }), loadMulti(0.1, { channel: 2 })]) {
    const { synth } = playMulti([{ channel: 1 }, { channel: 2 }], [set(0, "master.volume", -60, 0.5), change]);
    assert.equal(synth.get("master.volume"), -60);
  }
});

Deno.test("where a block ends makes no difference to a fade of the mixer, to the last bit", () => {
  const inBlocksOf = (block: number) =>
    playMulti([{}, { transpose: 5 }], [press(0, 60), setPart(0.01, 2, { level: -7 })], { seconds: 0.1, block });
  assert.equal(differenceDecibels(inBlocksOf(7), inBlocksOf(512)), -Infinity);
});
