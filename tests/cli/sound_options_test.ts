import assert from "node:assert/strict";
import { readSoundOptions } from "../../cli/sound_options.ts";
import { INIT } from "../../engine/patch/patch.ts";
import { formatSetup } from "../../instrument/setup/setup_file.ts";
import { ScratchFolder } from "../support/scratch_folder.ts";

const read = (folder: ScratchFolder, values: object) =>
  readSoundOptions({
    patch: undefined,
    voice: undefined,
    multi: undefined,
    setup: undefined,
    set: [],
    data: folder.path,
    ...values,
  });

Deno.test("with no options, everything is left open for the stored settings", async () => {
  using folder = new ScratchFolder();
  const { params, ...rest } = await read(folder, {});
  assert.deepEqual(params, {});
  assert.ok(Object.values(rest).every((value) => value === undefined));
});

Deno.test("a setup leaves nothing open, and the other options override it", async () => {
  using folder = new ScratchFolder();
  const patch = { ...INIT, name: "Mine" };
  const setup = folder.file("a.json", formatSetup({ patch, player: { "master.volume": -6, "master.tempo": 90 } }));
  const { params, ...rest } = await read(folder, { setup });
  assert.deepEqual(rest, { patch, held_notes: "follow", channel: "all", tuning: {}, mappings: [] });
  assert.deepEqual([params["master.volume"], params["voices.oversampling"]], [-6, 2]);

  const scl = "Fifths\n1\n3/2\n";
  const options = { setup, patch: "init", channel: "3", scl: folder.file("a.scl", scl), set: ["master.volume=-1"] };
  const choice = await read(folder, options);
  assert.deepEqual([choice.patch?.name, choice.channel, choice.tuning], ["init", 3, { scl }]);
  assert.deepEqual([choice.params["master.volume"], choice.params["master.tempo"]], [-1, 90]);
});

Deno.test("--patch takes a name from the library or a path", async () => {
  using folder = new ScratchFolder();
  Deno.mkdirSync(folder.file("patches"));
  folder.file("patches/Glass.json", '{"params": {"op2.level": 1}}');
  const path = folder.file("other.json", '{"params": {"op2.level": 2}}');
  assert.equal((await read(folder, { patch: "glass" })).patch?.params["op2.level"], 1);
  assert.equal((await read(folder, { patch: path })).patch?.params["op2.level"], 2);
  await assert.rejects(read(folder, { patch: "Glasss" }), /did you mean "Glass"/);
  await assert.rejects(read(folder, { patch: "gone.json" }), /gone\.json: no such file/);
});

Deno.test("--multi takes a name or a path, and its parts may name the library's patches", async () => {
  using folder = new ScratchFolder();
  for (const inside of ["patches", "multis"]) Deno.mkdirSync(folder.file(inside));
  folder.file("patches/Glass.json", '{"params": {"op2.level": 1}}');
  folder.file("multis/Duo.json", '{"parts": [{"patch": "Glass"}, {"patch": "Flute"}]}');
  const path = folder.file("other.json", '{"parts": [{"patch": "glass"}]}');
  const names = async (multi: string) => (await read(folder, { multi })).multi?.parts.map(({ patch }) => patch.name);
  assert.deepEqual([await names("duo"), await names(path)], [["Glass", "Flute"], ["Glass"]]);
  await assert.rejects(names("Duoo"), /no multi is called "Duoo"; did you mean "Duo"/);
  await assert.rejects(read(folder, { patch: path }), /this is a multi, not a patch; load it with --multi/);
  await assert.rejects(read(folder, { patch: "init", multi: "Duo" }), { name: "UsageError" });
});

Deno.test("--patch, --multi and --held-notes override a setup's own", async () => {
  using folder = new ScratchFolder();
  const setup = folder.file("a.json", '{"multi": {"name": "Theirs", "parts": [{}, {}]}, "held_notes": "keep"}');
  const multi = folder.file("Mine.json", '{"parts": [{}]}');
  const choose = async (values: object) => {
    const choice = await read(folder, { setup, ...values });
    return [choice.multi?.name ?? choice.patch?.name, choice.held_notes];
  };
  assert.deepEqual(await choose({}), ["Theirs", "keep"]);
  assert.deepEqual(await choose({ multi }), ["Mine", "keep"]);
  assert.deepEqual(await choose({ patch: "Flute", "held-notes": "follow" }), ["Flute", "follow"]);
  await assert.rejects(choose({ "held-notes": "hold" }), { name: "UsageError", message: /follow or keep/ });
});

Deno.test("a malformed option is bad usage, and a wrong value is bad input", async () => {
  using folder = new ScratchFolder();
  await assert.rejects(read(folder, { set: ["pll.on"] }), { name: "UsageError", message: /ID=VALUE/ });
  await assert.rejects(read(folder, { channel: "17" }), { name: "UsageError", message: /1 to 16/ });
  await assert.rejects(read(folder, { set: ["op2.level=9"] }), { name: "InputError", message: /0 to 4/ });
});
