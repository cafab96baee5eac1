import assert from "node:assert/strict";
import { DEFAULT_PART, FACTORY_MULTIS, multiWarnings, parseMulti, Synth } from "../../../engine/mod.ts";
import { factoryMulti } from "../../../engine/multi/factory.ts";
import { playedKeys } from "../../../engine/multi/part_settings.ts";
import { nameKey, parseName } from "../../../io/files/store/names.ts";
import { momentaryLoudness } from "../../support/loudness.ts";
import { type Action, lift, play, press } from "../../support/playing.ts";
import { peakDecibels, rmsDecibels } from "../../support/spectrum.ts";

const played = (name: string, actions: (Action | Action[])[], seconds: number) =>
  play({}, actions, { synth: new Synth({ multi: factoryMulti(name) }), seconds });

Deno.test("there are 12 factory multis of four kinds, each a valid file with a name of its own", () => {
  assert.equal(new Set(FACTORY_MULTIS.map(({ name }) => nameKey(parseName(name)))).size, 12);
  assert.deepEqual([...new Set(FACTORY_MULTIS.map(({ tags }) => tags![0]))].sort(), ["band", "kit", "layer", "split"]);
  for (const multi of FACTORY_MULTIS) {
    assert.deepEqual(parseMulti(JSON.parse(JSON.stringify(multi))), multi);
    assert.deepEqual(multiWarnings(multi.parts, {}), []);
  }
  assert.throws(() => factoryMulti("Drum kid"), /did you mean "Drum kit"/);
});

Deno.test("every part of a factory multi is heard, and a split or a layer is about as loud as a patch", () => {
  for (const { name, tags, parts } of FACTORY_MULTIS) {
    parts.forEach((given, index) => {
      const part = { ...DEFAULT_PART, ...given }, keys = playedKeys(part);
      const key = keys.reduce((best, each) => Math.abs(each - 60) < Math.abs(best - 60) ? each : best);
      const synth = new Synth({ multi: { parts: parts.with(index, { ...given, solo: true }) } });
      const take = play({}, [press(0, key, 120, part.channel === "all" ? 1 : part.channel)], { synth, seconds: 0.5 });
      assert.ok(peakDecibels(take.left) > -45, `part ${index + 1} of ${name} is too soft`);
    });
    if (!["split", "layer"].includes(tags![0])) continue;
    for (const key of [43, 67]) {
      const loudness = momentaryLoudness(played(name, [press(0, key, 100)], 1.2));
      assert.ok(Math.abs(loudness + 20) < 5, `${name} is ${loudness} LUFS on key ${key}`);
    }
    const hands = played(name, [36, 43, 60, 64, 67].map((key) => press(0, key, 100)), 1.5);
    assert.ok(Math.max(peakDecibels(hands.left), peakDecibels(hands.right)) < -1, `${name} reaches the limiter`);
  }
});

Deno.test("the kit has one drum on each of General MIDI's keys but the whistles'", () => {
  const { parts } = factoryMulti("Drum kit");
  const drumsOn = (key: number) =>
    parts.filter((part) => playedKeys({ ...DEFAULT_PART, ...part }).includes(key)).map(({ patch }) => patch.name);
  for (let key = 35; key <= 81; key++) assert.equal(drumsOn(key).length, key === 71 || key === 72 ? 0 : 1, `${key}`);
  assert.deepEqual(
    [36, 37, 38, 39, 42, 45, 46, 49, 51, 54, 56, 64, 70, 76, 81].map((key) => drumsOn(key)[0]).join(", "),
    "Kick, Side stick, Snare, Clap, Closed hat, Tom, Open hat, Crash, Ride, Tambourine, Cowbell, Conga, Shaker, " +
      "Wood block, Triangle",
  );
});

Deno.test("the closed and the pedal hat each choke the open one, and no other drum does", () => {
  const after = (...keys: number[]) => {
    const hits = keys.flatMap((key, index) => [press(0.05 * index, key, 100, 10), lift(0.05 * index + 0.01, key, 10)]);
    const synth = new Synth({ multi: { ...factoryMulti("Drum kit"), params: { "hall.on": false } } });
    return rmsDecibels(play({}, hits, { synth, seconds: 0.5 }).between(0.4, 0.5).left);
  };
  assert.ok(after(46) > -70);
  for (const closing of [42, 44]) assert.ok(after(46, closing) < after(46) - 30, `key ${closing}`);
  assert.ok(after(46, 37) > after(46) - 1);
});
