import assert from "node:assert/strict";
import { patchToSysex } from "../../engine/midi/sysex.ts";
import { deviceOpeners } from "../../io/audio/backends.ts";
import { noneDevice } from "../../io/audio/devices/none/device.ts";
import { Api } from "../support/api.ts";
import { ScratchFolder } from "../support/scratch_folder.ts";
import { startService } from "../support/service.ts";
import { until } from "../support/until.ts";

const SCALE = "Fifths\n1\n3/2\n";

function writeOwn(folder: ScratchFolder, file: string, content: string): string {
  Deno.mkdirSync(folder.file("instruments/quadrature"), { recursive: true });
  return folder.file(`instruments/quadrature/${file}`, content);
}

Deno.test("settings, the sound last played and displaced sounds come back, for each name apart", async () => {
  using data = new ScratchFolder();
  const routes = ["patch", "settings", "mappings", "tuning", "displaced"].map((route) => `GET /api/${route}`);
  const readAll = (api: Api) => Promise.all(routes.map((route) => api.ok(route)));
  let before;
  {
    await using api = await Api.start({ data: data.path });
    await api.ok("PATCH /api/patch", { params: { "op3.level": 3 } });
    await api.ok("PUT /api/patch", { name: "Tonight", tags: ["lead"], params: { "op2.level": 0.1 } });
    await api.ok("PATCH /api/settings", { channel: 5, thru: true, clock: "Drum machine", ports: { Pads: false } });
    await api.ok("POST /api/mappings", { controller: 20, target: "sub.level" });
    await api.ok("PUT /api/tuning", { scl: SCALE });
    await api.ok("PATCH /api/patch", { params: { "master.volume": -7, "sub.width": 0.3 } });
    before = await readAll(api);
  }
  {
    await using other = await Api.start({ data: data.path, name: "../other" });
    assert.deepEqual([other.instrument.sound.patch.name, other.instrument.settings.values.channel], ["default", "all"]);
  }
  await using api = await Api.start({ data: data.path });
  assert.deepEqual(await readAll(api), before);
  await api.ok("POST /api/midi", { bytes: [0x90, 50, 100, 0x94, 61, 100, 0xb4, 20, 127] });
  assert.deepEqual(await api.held(), [61]);
  const { hz } = await until(() => api.instrument.live.state.voices.find(({ hz, note }) => note === 61 && hz > 0));
  assert.ok(Math.abs(hz - 1.5 * 261.6256) < 0.01, `${hz} Hz`);
  assert.equal((await api.ok("GET /api/patch")).params["sub.level"], 1);
  assert.deepEqual(api.warnings, []);
});

Deno.test("settings and the sound come back after the process is killed", async () => {
  await using killed = await startService();
  await killed.patch("/api/patch", { params: { "op3.level": 2.5 } });
  const sound = killed.folder.file("instruments/quadrature/sound.json");
  await until(async () => (await Deno.readTextFile(sound).catch(() => "")).includes(`"op3.level": 2.5`));
  await killed.patch("/api/settings", { channel: 9 });
  await killed.stop("SIGKILL");
  await using api = await Api.start({ data: killed.folder.path });
  assert.deepEqual([api.instrument.sound.patch.params["op3.level"], api.instrument.settings.values.channel], [2.5, 9]);
});

Deno.test("what the command line chooses lasts one run, and displaces an unsaved sound rather than losing it", async () => {
  using data = new ScratchFolder();
  writeOwn(data, "sound.json", JSON.stringify({ format: 1, patch: { name: "Unsaved", params: { "op2.level": 3 } } }));
  {
    const patch = { format: 1 as const, name: "Flag", params: {} };
    await using api = await Api.start({
      data: data.path,
      start: { patch, channel: 3, params: { "master.volume": -20 } },
    });
    const { channel, params } = await api.ok("PATCH /api/settings", { thru: true });
    assert.deepEqual([channel, params["master.volume"], api.instrument.sound.patch.name], [3, -20, "Flag"]);
    assert.equal((await api.ok("GET /api/displaced"))[0].patch.name, "Unsaved");
  }
  await using api = await Api.start({ data: data.path });
  const { channel, params, thru } = await api.ok("GET /api/settings");
  assert.deepEqual([channel, params["master.volume"], thru], ["all", 0, true]);
});

Deno.test("damaged files are reported, stop nothing, and are copied aside before they are written over", async () => {
  using data = new ScratchFolder();
  const settings = writeOwn(data, "settings.json", `{"channel": 99, "thru": true, "later": {"kept": 1}}`);
  writeOwn(data, "sound.json", `{"patch": {"na`);
  writeOwn(data, "displaced.json", "[]");
  data.file("programs.json", `{"programs": {"one": "init", "7": "init"}}`);
  await using api = await Api.start({ data: data.path });
  const warnings = (await api.ok("GET /api/status")).warnings.join("\n");
  for (const cause of [/channel cannot be 99/, /sound\.json, line 1/, /displaced\.json should/, /program "one"/]) {
    assert.match(warnings, cause);
  }
  assert.equal((await api.ok("POST /api/midi", { bytes: [0xc0, 7] })).ok, true);
  assert.equal(api.instrument.sound.patch.name, "init");
  assert.equal((await api.ok("PATCH /api/settings", { channel: 2 })).thru, true);
  assert.deepEqual(JSON.parse(Deno.readTextFileSync(settings)), {
    format: 1,
    channel: 2,
    thru: true,
    later: { kept: 1 },
  });
  await api.instrument.close();
  const aside = Array.from(Deno.readDirSync(data.file("instruments/quadrature")), ({ name }) => name.split("-")[0]);
  assert.deepEqual(aside.filter((name) => name.endsWith("damaged")).sort(), [
    "settings.json.damaged",
    "sound.json.damaged",
  ]);
});

Deno.test("a misspelt setting is reported, and a later release's is not", async () => {
  using data = new ScratchFolder();
  writeOwn(data, "settings.json", `{"chanel": 4, "later": 1}`);
  await using api = await Api.start({ data: data.path });
  assert.equal(api.instrument.warnings.length, 1);
  assert.match(api.instrument.warnings[0], /skipped "chanel" in .*settings\.json; did you mean "channel"\?/);
});

Deno.test("settings from a newer release are left untouched", async () => {
  using data = new ScratchFolder();
  const text = `{"format": 2, "channel": 4}`;
  const settings = writeOwn(data, "settings.json", text);
  await using api = await Api.start({ data: data.path });
  await api.refused(409, /settings\.json has format 2, from a newer release/, "PATCH /api/settings", { channel: 1 });
  await api.ok("PATCH /api/patch", { params: { "master.volume": -1 } });
  await api.instrument.close();
  assert.deepEqual([Deno.readTextFileSync(settings), api.instrument.settings.values.channel], [text, "all"]);
});

Deno.test("with a data folder that cannot be written, it still plays, and refuses what it cannot keep", async () => {
  using scratch = new ScratchFolder();
  await using api = await Api.start({ data: `${scratch.file("a file", "")}/data` });
  await api.ok("POST /api/midi", { bytes: [0x90, 60, 100] });
  await api.refused(507, /cannot write .* not a folder/, "PUT /api/patches/Glass");
  await api.refused(507, /cannot write/, "PATCH /api/settings", { channel: 2 });
  assert.deepEqual([await api.held(), (await api.ok("GET /api/settings")).channel], [[60], "all"]);
});

Deno.test("a sysex dump that reaches the synth without the instrument is named only by the same sound", async () => {
  await using api = await Api.start();
  const { live, sound } = api.instrument;
  const dump = (name: string, level: number) => ({ format: 1 as const, name, params: { "op2.level": level } });
  const load = (patch: ReturnType<typeof dump>) => live.send({ type: "midi", bytes: patchToSysex(patch) });
  sound.nameDump(dump("Told first", 1));
  await load(dump("Told first", 1));
  assert.equal(sound.patch.name, "Told first");
  await load(dump("Told later", 2));
  assert.equal(sound.patch.name, "untitled");
  sound.nameDump(dump("Told later", 2));
  assert.deepEqual(sound.compactPatch, dump("Told later", 2));
});

Deno.test("a new audio thread gets the bank, channel, tuning and controllers, and clients hear of it", async () => {
  let plugged = true;
  const check = () => Promise.resolve(plugged ? undefined : "the card has gone");
  const card = () => ({ ...noneDevice({}), backend: "system" as const, check });
  const system = () => plugged ? Promise.resolve(card()) : Promise.reject(new Error("waiting for the card"));
  await using api = await Api.start({ openers: { ...deviceOpeners({}), system } });
  const client = await api.client();
  await client.call("save", { name: "Glass", params: {} });
  await client.call("assign_program", { program: 100, name: "Glass" });
  const mappings = [{ controller: 20, target: "sub.level" }];
  await client.call("put_setup", {
    patch: { name: "Tonight", params: {} },
    channel: 5,
    tuning: { scl: SCALE },
    mappings,
  });
  await client.call("learn", { targets: ["extra.level"], mode: "absolute" });

  plugged = false;
  await until(() => client.state.status.audio.backend === "none");
  assert.equal(client.state.patch.name, "Tonight");
  await client.call("midi", { bytes: [0xb4, 81, 1, 81, 2, 81, 3] });
  await until(() => client.state.mappings.some(({ target }) => target === "extra.level"));
  await client.call("midi", { bytes: [0xc4, 100, 0xb4, 20, 127, 0x90, 50, 100, 0x94, 61, 100] });
  assert.deepEqual([client.state.patch.name, client.value("sub.level"), await api.held()], ["Glass", 1, [61]]);
  await until(() => api.instrument.live.state.voices.some(({ hz }) => Math.abs(hz - 1.5 * 261.6256) < 0.01));
});

Deno.test("the player's parameters are read and stored one by one", async () => {
  using data = new ScratchFolder();
  const stored = { "master.volume": -6, "input.gain": 3, "master.later": 1 };
  const file = writeOwn(data, "settings.json", JSON.stringify({ params: stored }));
  await using api = await Api.start({ data: data.path, start: { params: { "master.volume": -40 } } });
  assert.equal((await api.ok("PATCH /api/settings", { params: { "input.gate": -50 } })).params["input.gain"], 3);
  await api.ok("PATCH /api/patch", { params: { "master.tempo": 90 } });
  await api.instrument.close();
  const { params } = JSON.parse(Deno.readTextFileSync(file));
  assert.deepEqual(params, { ...params, ...stored, "input.gate": -50, "master.tempo": 90 });
});

Deno.test("a controller that is learned under a setup is stored beside the player's own", async () => {
  using data = new ScratchFolder();
  const mapping = (controller: number) => ({ controller, target: "fm1", mode: "absolute" as const });
  const file = writeOwn(data, "settings.json", JSON.stringify({ mappings: [mapping(20)] }));
  await using api = await Api.start({ data: data.path, start: { mappings: [mapping(21)] } });
  for (const controller of [22, 23]) await api.ok("POST /api/mappings", mapping(controller));
  await api.ok("DELETE /api/mappings?controller=22");
  assert.deepEqual(api.instrument.controllers.mappings, [mapping(21), mapping(23)]);
  assert.deepEqual(JSON.parse(Deno.readTextFileSync(file)).mappings, [mapping(20), mapping(23)]);
});

Deno.test("what is played or learned while a change of settings waits for the disk is not undone by it", async () => {
  await using api = await Api.start();
  const { settings, controllers } = api.instrument;
  const whileWaiting = async (change: () => Promise<void>, meanwhile: () => Promise<unknown>) => {
    using lock = await Deno.open(api.folder.file(".lock"), { write: true, create: true });
    await lock.lock(true);
    const changed = change();
    await meanwhile();
    await lock.unlock();
    await changed;
  };
  await whileWaiting(
    () => settings.update({ params: { "master.tempo": 120 } }),
    () => api.ok("PATCH /api/patch", { params: { "master.volume": -9 } }),
  );
  assert.equal((await api.ok("GET /api/settings")).params["master.volume"], -9);

  await controllers.learn(["sub.level"], "absolute");
  await whileWaiting(() => controllers.add({ controller: 80, target: "fm1", mode: "absolute" }), async () => {
    await api.ok("POST /api/midi", { bytes: [0xb0, 81, 1, 81, 2, 81, 3] });
    await until(() => controllers.learning.length === 0);
  });
  await settings.update({});
  assert.deepEqual(controllers.mappings.map(({ controller }) => controller), [80, 81]);
});

Deno.test("an edit and a program change that come just before the end are both kept", async () => {
  using data = new ScratchFolder();
  const unread = `{"sounds": [{"number": 1, "displaced": "2026-01-01T00:00:00Z", "patch": {"params": {"op9.x": 1}}}]}`;
  writeOwn(data, "displaced.json", unread);
  await using api = await Api.start({ data: data.path });
  api.instrument.live.sendAndForget([{ type: "set", id: "op3.level", value: 3 }, { type: "midi", bytes: [0xc0, 2] }]);
  await api.instrument.close();
  const read = (file: string) => Deno.readTextFileSync(data.file(`instruments/quadrature/${file}`));
  assert.equal(JSON.parse(read("sound.json")).patch.name, api.instrument.patches.catalog.programs[2].name);
  assert.equal(JSON.parse(read("displaced.json")).sounds[0].patch.params["op3.level"], 3);
  const copy = [...Deno.readDirSync(data.file("instruments/quadrature"))].find(({ name }) => name.includes("damaged"));
  assert.equal(read(copy!.name), unread, "a sound that could not be read is copied aside");
});

Deno.test("the next patch follows the one that is playing, though a load or a restart brought it", async () => {
  using data = new ScratchFolder();
  const next = async (api: Api) => {
    await api.ok("POST /api/midi", { bytes: [0xb0, 80, 127, 80, 0] });
    return api.instrument.patches.catalog.programs.find(({ name }) => name === api.instrument.sound.patch.name)
      ?.program;
  };
  {
    await using api = await Api.start({ data: data.path });
    await api.ok("POST /api/mappings", { controller: 80, target: "patch.next" });
    await api.ok(`POST /api/patches/${api.instrument.patches.catalog.programs[5].name}/load`);
    assert.equal(await next(api), 6);
  }
  await using api = await Api.start({ data: data.path });
  assert.equal(await next(api), 7);
});
