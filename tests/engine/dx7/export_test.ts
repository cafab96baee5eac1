import assert from "node:assert/strict";
import { exportBank, exportVoice } from "../../../engine/dx7/export.ts";
import { lossesOf } from "../../../engine/dx7/losses.ts";
import { bytesFromName, nameFromBytes } from "../../../engine/dx7/names.ts";
import { packVoice, unpackVoice } from "../../../engine/dx7/packing.ts";
import { patchFromVoice } from "../../../engine/dx7/patches.ts";
import { INIT, type Params, parsePatch, withoutInitValues } from "../../../engine/patch/patch.ts";
import { bankFile, joined, madeVoice, madeVoices, packed, TOPS, voiceFile } from "../../support/dx7_files.ts";
import { paramsFromVoice } from "../../support/voice_params.ts";

const VOICE = patchFromVoice(madeVoice(1));
const nameIn = (dump: Uint8Array) => String.fromCharCode(...dump.subarray(151, 161));

Deno.test("every field is packed where a DX7 has it, and comes out again", () => {
  const singly = TOPS.map((top, at) => joined(TOPS.map((_, other) => other === at ? top : 0), "0123456789"));
  for (const voice of [...singly, ...madeVoices()]) {
    assert.deepEqual(packVoice(voice), packed(voice));
    assert.deepEqual(unpackVoice(joined([1, 2, 3], packed(voice)), 3), voice);
  }
});

Deno.test("a voice becomes a valid patch that lists only what differs from init", () => {
  assert.deepEqual(parsePatch(JSON.parse(JSON.stringify(VOICE))), VOICE);
  assert.deepEqual([VOICE.name, VOICE.tags], ["VOICE 1", ["dx7"]]);
  assert.deepEqual(VOICE.params, withoutInitValues(paramsFromVoice(madeVoice(1))));
});

Deno.test("a name has the DX7's yen and arrows, and what a DX7 lacks is replaced", () => {
  assert.equal(nameFromBytes(joined("A\\B~\x7f     ")), "A¥B→←");
  assert.deepEqual(bytesFromName("A¥B→←"), joined("A\\B~\x7f     "));
  assert.deepEqual(bytesFromName("Flûte~\\🎹琴 too long"), joined("Flute???? "));
});

Deno.test("a voice exports to its own bytes on any channel, whatever its name was and has become", () => {
  const everyByte = Array.from(
    { length: 13 },
    (_, row) => Array.from({ length: 10 }, (_, at) => (10 * row + at) % 128),
  );
  for (const name of ["", "..", "  A   B", "X (2)", ...everyByte.map((bytes) => String.fromCharCode(...bytes))]) {
    const voice = madeVoice(2, name);
    const patch = patchFromVoice(voice, `a "bank"`);
    assert.deepEqual(exportVoice(patch, 16), { bytes: voiceFile(voice, 16), warnings: [] });
    assert.deepEqual(exportVoice({ ...patch, name: `${patch.name} (12)` }), { bytes: voiceFile(voice), warnings: [] });
  }
});

Deno.test("a voice that the user has renamed exports under its new name", () => {
  assert.equal(nameIn(exportVoice({ ...VOICE, name: "Mine" }).bytes), "Mine      ");
  const { bytes, warnings } = exportVoice({ ...VOICE, name: "My best piano" });
  assert.equal(nameIn(bytes), "My best pi");
  assert.deepEqual(warnings, [`"My best piano": a DX7 cannot hold the name, which becomes "My best pi"`]);
});

Deno.test("a bank is filled up with the init voice, and takes no more than 32", () => {
  const operator = (level: number) => [99, 99, 99, 99, 99, 99, 99, 0, 39, 0, 0, 0, 0, 0, 0, 0, level, 0, 1, 0, 7];
  const rest = [99, 99, 99, 99, 50, 50, 50, 50, 0, 0, 1, 35, 0, 0, 0, 1, 0, 3, 24];
  const init = joined([0, 0, 0, 0, 0, 99].flatMap(operator), rest, "INIT VOICE");
  const patches = madeVoices(33).map((voice) => patchFromVoice(voice));
  assert.deepEqual(exportBank(patches.slice(0, 2), 3).bytes, bankFile([...madeVoices(2), ...Array(30).fill(init)], 3));
  assert.throws(() => exportBank(patches), /holds 32 voices, not 33/);
});

Deno.test("a patch of three operators is refused by name", () => {
  assert.throws(() => exportVoice(INIT), /"init" plays three operators/);
  assert.throws(() => exportBank([VOICE, INIT]), /"init" plays three operators/);
});

Deno.test("export names what is heard and cannot be held, and nothing that is not heard", () => {
  const losses = (params: Params) => lossesOf({ ...VOICE, params: { ...VOICE.params, ...params } });
  const unheard = { "pll.mix": 0.2, "op2.level": 1, "lfo1.rate": 1, "mod1.source": "lfo1", "sub.width": 0.1 };
  assert.deepEqual(losses({ ...unheard, "ctl1.target": "pll.mix", "master.volume": -3 }), []);
  assert.deepEqual(losses({ "pll.on": true, "pll.mix": 0.2 }), ["PLL (pll.on)"]);
  assert.deepEqual(losses({ "dx3.on": false }), ["the muting of operator 3, which will sound"]);
  const heard: Params[] = [
    { "dx.brightness": 0.5 },
    { "dx.breath_amp": true },
    { "echo.on": true },
    { "filter.on": true },
    { "sub.level": 0.5 },
    { "amp.attack": 1 },
    { "voices.glide": 1 },
    { "arp.on": true },
    { "mod2.amount": 1, "mod2.source": "wheel", "mod2.target": "dx1.level" },
  ];
  for (const params of heard) assert.match(losses(params).join(), new RegExp(`^[^(]+\\(${Object.keys(params)[0]}\\)$`));
});
