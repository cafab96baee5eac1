/** What a setup does to an instrument's settings. */
import assert from "node:assert/strict";
import { SECTIONS } from "../../../instrument/settings/sections.ts";
import { FURTHER_NAMES } from "../../../instrument/setup/further_settings.ts";
import { parseSetup } from "../../../instrument/setup/parse_setup.ts";
import { parseMidiFile, renderSong } from "../../../mod.ts";
import { Api } from "../../support/api.ts";
import { midiFile } from "../../support/midi_files.ts";
import { ScratchFolder } from "../../support/scratch_folder.ts";
import { startService } from "../../support/service.ts";
import { cents, pitch } from "../../support/spectrum.ts";

const patch = { name: "Plain", params: {} };
const ROUTING = {
  clock: "Drums",
  thru: true,
  output: "Rack",
  ports: { Pads: false },
  send_knobs: true,
  feedback: ["Desk"],
};
const CV = { routes: [{ input: "aux1", target: "pll.mix", depth: 0.5 }], settle: 0.002, gap: 0.01, ppqn: 24 };
const DEVICES = { "ES-9": { outputs: { gate: 5 } } };
const TWO_DEVICES = [
  { controller: 21, port: "Desk", target: "sub.level", mode: "absolute", max: 0.5 },
  { controller: 21, port: "Keys", target: "noise.level", mode: "absolute" },
];

Deno.test("a setup brings its routing to another instrument, whose own CV channels stay", async () => {
  await using first = await Api.start();
  await first.ok("PATCH /api/settings", ROUTING);
  await first.ok("PATCH /api/cv/settings", { ...CV, devices: { "ES-8": { outputs: { gate: 1 } } } });
  await first.ok("PUT /api/mappings", { mappings: TWO_DEVICES });
  await first.ok("PATCH /api/multi", { params: { "hall.decay": 7 } });
  const setup = await first.ok("GET /api/setup");

  await using second = await Api.start();
  await second.ok("PATCH /api/settings", { ports: { Keys: false } });
  await second.ok("PATCH /api/cv/settings", { devices: DEVICES });
  await second.ok("PUT /api/setup", setup);
  assert.deepEqual(await second.ok("GET /api/settings"), await first.ok("GET /api/settings"));
  assert.deepEqual(await second.ok("GET /api/cv/settings"), { ...CV, devices: DEVICES });
  assert.equal((await second.ok("GET /api/multi")).params["hall.decay"], 7);
  const missing = second.warnings.flatMap((warning) =>
    /MIDI input "(\w+)", which is not here/.exec(warning)?.[1] ?? []
  );
  assert.deepEqual(missing, ["Desk", "Keys", "Drums"]);

  const { live } = second.instrument;
  const turn = async (port: string) => {
    await live.send({ type: "midi", bytes: [0xb0, 21, 127], source: live.sources.forPort(port) });
    return ["sub.level", "noise.level"].map((id) => second.instrument.sound.patch.params[id]);
  };
  assert.deepEqual([await turn("Desk"), await turn("Keys")], [[0.5, 0], [0.5, 1]]);
});

Deno.test("a setup holds every section but the set list", async () => {
  await using api = await Api.start();
  await api.ok("PATCH /api/settings", { held_notes: "keep" });
  const { player: params, ...setup } = await api.ok("GET /api/setup");
  assert.deepEqual(Object.keys(SECTIONS).filter((name) => !(name in { ...setup, params })), ["set_list"]);
});

Deno.test("a released setup leaves alone the settings that it never held", async () => {
  await using api = await Api.start();
  await api.ok("PATCH /api/settings", ROUTING);
  await api.ok("PATCH /api/cv/settings", CV);
  const before = await api.ok("GET /api/setup");
  const after = await api.ok(
    "PUT /api/setup",
    Deno.readFileSync(new URL("../../released/format_1/setup.json", import.meta.url)),
  );
  for (const name of FURTHER_NAMES) assert.deepEqual(after[name], before[name], name);
  assert.equal(after.channel, 3);
});

Deno.test("serve --setup takes the routing for one run, with --cv on top of it", async () => {
  using folder = new ScratchFolder();
  Deno.mkdirSync(folder.file("instruments/quadrature"), { recursive: true });
  const own = JSON.stringify({ ports: { Keys: false }, cv: { gap: 0.05 } });
  const stored = folder.file("instruments/quadrature/settings.json", own);
  const setup = folder.file("a.json", JSON.stringify({ patch, ...ROUTING, cv: { routes: CV.routes, ppqn: 2 } }));
  const profile = folder.file("cv.json", '{"ppqn": 48}');
  await using service = await startService(["--data", folder.path, "--setup", setup, "--cv", profile]);
  const settings = await service.get("/api/settings");
  assert.deepEqual(settings, { ...settings, ...ROUTING });
  const { routes, ppqn, gap } = await service.get("/api/cv/settings");
  assert.deepEqual([routes, ppqn, gap], [CV.routes, 48, 0.003]);
  await service.stop();
  assert.equal(Deno.readTextFileSync(stored), own);
});

/** The pitch of an A4, in cents, after the file has turned CC 21 right up. */
function rendered(fields: object) {
  const song = parseMidiFile(midiFile([[[0, 0xb0, 21, 127], [0, 0x90, 69, 100], [400, 0x80, 69, 0]]]));
  const rendering = renderSong(song, parseSetup({ patch, ...fields }));
  const left = Float32Array.from([...rendering.blocks()].flatMap(([left]) => [...left]));
  return { cents: Math.round(cents(pitch(left.subarray(9600, 16_000), 48_000), 440)), warnings: rendering.warnings };
}

Deno.test("in a render a port's mappings act on the file, and of two ports with one controller the last", () => {
  const detune = { controller: 21, port: "Desk", target: "op1.detune", max: 20 };
  const transpose = { controller: 21, port: "Desk", target: "voices.transpose", max: 2 };
  assert.deepEqual(rendered({ mappings: [detune, transpose] }), { cents: 220, warnings: [] });
  assert.deepEqual(rendered({ mappings: [detune, { ...transpose, port: "Keys" }] }), {
    cents: 200,
    warnings: [`CC 21 is mapped on several ports; in a file it moves the targets for "Keys"`],
  });
});

Deno.test("a CV route's offset is heard in a render, as it is live", () => {
  // A tenth of the travel from −100 to 100 cents.
  assert.equal(rendered({ cv: { routes: [{ input: "aux1", target: "op1.detune", offset: 0.1 }] } }).cents, 20);
});

Deno.test("a bad setting in a setup is refused with the cause", () => {
  const cases: [object, RegExp][] = [
    [{ thru: "yes" }, /thru cannot be "yes": it takes true or false/],
    [{ clok: "none" }, /no field "clok"; did you mean "clock"/],
    [{ cv: { devices: DEVICES } }, /unknown field "cv.devices"/],
    [{ cv: { routes: [{ input: "aux1", target: "pll.mixx" }] } }, /did you mean "pll.mix"/],
    [{ mappings: [{ controller: 21, target: "fm1", port: 3 }] }, /mappings\[0\].port cannot be 3/],
  ];
  for (const [fields, message] of cases) {
    assert.throws(() => parseSetup({ patch, ...fields }), { name: "InputError", message });
  }
});
