import assert from "node:assert/strict";
import { parseSetup } from "../../../instrument/setup/parse_setup.ts";
import { formatSetup, readSetupFile, type Setup } from "../../../mod.ts";
import { ScratchFolder } from "../../support/scratch_folder.ts";

const patch = { format: 1, name: "Glass", params: { "op2.level": 0.1 } } as const;

Deno.test("a setup comes back from its file as it was", async () => {
  using folder = new ScratchFolder();
  const setup: Setup = {
    patch,
    player: { "master.volume": -6 },
    channel: 3,
    tuning: { scl: "Fifths\n1\n3/2\n" },
    mappings: [{ controller: 20, channel: 3, target: "op2.level", mode: "14bit" }],
  };
  assert.deepEqual(await readSetupFile(folder.file("a.json", formatSetup(setup))), setup);
  assert.deepEqual(await readSetupFile(folder.file("b.json", formatSetup({ patch }))), { patch });
});

Deno.test("a setup with a multi comes back whole, with part 1's patch as its own", async () => {
  using folder = new ScratchFolder();
  const multi = { format: 1, name: "Duo", parts: [{ patch, channel: 2 }, { patch, level: -6 }] } as const;
  const setup: Setup = { patch, multi, held_notes: "keep" };
  const text = formatSetup(setup);
  assert.deepEqual(Object.keys(JSON.parse(text)), ["format", "multi", "held_notes"]);
  assert.deepEqual(await readSetupFile(folder.file("a.json", text)), setup);
});

Deno.test("a setup with one patch is written as a release without multis reads it", () => {
  const text = formatSetup({ patch, channel: 3, held_notes: "follow" });
  assert.equal(text, JSON.stringify({ format: 1, patch, channel: 3 }, null, 2) + "\n");
});

Deno.test("a bad setup is refused with the cause", async () => {
  const cases: [unknown, RegExp][] = [
    [[], /a setup is a JSON object/],
    [patch, /this is a patch, not a setup; load it with --patch/],
    [{ parts: [{ patch }] }, /this is a multi, not a setup; load it with --multi/],
    [{ multi: { parts: [{}, { pan: 2 }] } }, /part 2: "pan" cannot be 2/],
    [{ patch, held_notes: "hold" }, /"held_notes" must be "follow" or "keep"/],
    [{ format: 2, novelty: true }, /format 2, from a newer release/],
    [{ format: "1", patch }, /"format" must be the number 1, without quotes/],
    [{ patch, mappings: [{ controller: 20, chanel: 2, target: "fm1" }] }, /no field "chanel"; did you mean "channel"/],
    [{ format: 1 }, /"patch" must be a patch/],
    [{ patch, tunning: {} }, /no field "tunning"; did you mean "tuning"/],
    [{ patch, player: { "op2.level": 1 } }, /op2.level belongs to the patch/],
    [{ patch, channel: 0 }, /"channel" must be/],
    [{ patch, tuning: { scl: "Bad\n1\nfifth" } }, /tuning.scl, line 3/],
    [{ patch, mappings: [{ controller: 64, target: "fm1" }] }, /kept for a pedal/],
  ];
  for (const [json, message] of cases) assert.throws(() => parseSetup(json), { name: "InputError", message });
  using folder = new ScratchFolder();
  await assert.rejects(readSetupFile(folder.file("a.json", "{}")), /a\.json: a setup's "patch"/);
});
