import assert from "node:assert/strict";
import { Api, type Json } from "../../support/api.ts";
import { ScratchFolder } from "../../support/scratch_folder.ts";

const WET = {
  name: "Wet",
  params: { "hall.decay": 4 },
  parts: [{ send: 0.5 }, { keys: [40, 50], skip: [44, 42, 127] }],
};

Deno.test("the hall is listed, changed, told to clients, saved, kept when displaced and there after a restart", async () => {
  using folder = new ScratchFolder();
  const changed = { "hall.decay": 4, "hall.size": 0.9 };
  {
    await using api = await Api.start({ data: folder.path });
    const client = await api.client();
    const ids = (await api.ok("GET /api/params?of=multi")).map(({ id }: Json) => id);
    assert.deepEqual(ids, ["on", "decay", "size", "predelay", "damping", "mix"].map((key) => `hall.${key}`));
    await api.ok("PUT /api/multis/Wet", WET);
    assert.deepEqual((await client.call("load_multi", { name: "Wet" })).parts[1].skip, [42, 44, 127]);
    assert.deepEqual([client.value("hall.decay"), client.value("hall.size"), client.state.multi.unsaved], [
      4,
      0.5,
      false,
    ]);

    assert.deepEqual((await client.call("set_hall", { params: { "hall.size": 0.9 } })).params, changed);
    assert.deepEqual([client.value("hall.size"), client.state.multi.unsaved, client.state.unsaved], [0.9, true, false]);
    await api.refused(400, /hall.size cannot be 2/, "PATCH /api/multi", { params: { "hall.size": 2 } });
    await api.refused(400, /no field "op2.level"/, "PATCH /api/multi", { params: { "op2.level": 1 } });

    assert.equal((await api.ok("PUT /api/multi", { parts: [{}, {}] })).params, undefined);
    const [{ number, multi }] = await api.ok("GET /api/displaced_multis");
    assert.deepEqual(multi.params, changed);
    await api.ok(`POST /api/displaced_multis/${number}/load`);
    assert.deepEqual((await api.ok("PUT /api/multis/Wetter", {})).params, changed);
  }
  await using api = await Api.start({ data: folder.path });
  assert.deepEqual((await api.ok("GET /api/multi")).params, changed);
  await api.ok("PUT /api/set_list", { entries: [{ multi: "Wet" }] });
  await api.ok("POST /api/set_list/go", { entry: 1 });
  assert.equal(api.instrument.multi.hall["hall.size"], 0.5);
  assert.equal(api.instrument.multi.hall["hall.decay"], 4);
});

Deno.test("the names of macros are an edit, and go with a patch wherever it goes", async () => {
  await using api = await Api.start();
  const client = await api.client();
  const names = ["Tone", "", "Space"];
  assert.deepEqual((await client.call("name_macros", { names: [" Tone", "", "Space", ""] })).macros, names);
  assert.deepEqual([client.state.patch.macros, client.state.unsaved], [names, true]);
  await api.ok("POST /api/patches/default/load");
  assert.equal((await api.ok("GET /api/patch")).macros, undefined);
  const [{ number, patch }] = await api.ok("GET /api/displaced");
  assert.deepEqual(patch.macros, names);

  await api.ok(`POST /api/displaced/${number}/load`);
  await api.ok("PUT /api/patches/Named", {});
  await api.ok("PUT /api/multis/Pair", { parts: [{}, { patch: "Named" }] });
  await api.ok("POST /api/multis/Pair/load");
  assert.deepEqual((await api.ok("GET /api/patches/Named")).macros, names);
  assert.deepEqual((await api.ok("GET /api/patch?part=2")).macros, names);
  assert.equal((await api.ok("PUT /api/macros?part=2", { names: [] })).macros, undefined);
  await api.ok("PUT /api/macros?part=2", { names: ["Other"] });
  await api.ok("POST /api/multis/Cathedral/load");
  assert.deepEqual((await api.ok("GET /api/displaced_multis"))[0].multi.parts[1].patch.macros, ["Other"]);
  await api.ok("POST /api/patches/Named/load", { ramp: 0.05 });
  assert.deepEqual((await api.ok("GET /api/patch")).macros, names);
  for (const bad of [["a", "b", "c", "d", "e"], ["x".repeat(25)], ["two\nlines"], [1], "Tone"]) {
    await api.refused(400, /"macros" must be a list of up to 4 names/, "PUT /api/macros", { names: bad });
  }
});

Deno.test("values of the hall in a patch are ignored with a warning, and those that are set count", async () => {
  await using api = await Api.start();
  const { hall } = api.instrument.multi;
  const { body: answer, headers } = await api.request("PUT /api/patch", {
    params: { "hall.decay": 4, "op2.level": 1 },
  });
  assert.match(
    JSON.parse(headers.get("Quadrature-Warnings")!).join(),
    /^ignored hall.decay in the patch: .* a multi's "params"$/,
  );
  assert.deepEqual([answer.params["op2.level"], api.instrument.multi.hall], [1, hall]);
  assert.equal((await api.request("PUT /api/patch", answer)).headers.get("Quadrature-Warnings"), null);
  assert.deepEqual((await api.ok("PUT /api/patches/Wet", { params: { "hall.size": 1 } })).params, {});
  api.folder.file("patches/Typed.json", `{"params": {"hall.mix": 1}}`);
  await api.ok("POST /api/patches/Typed/load");
  await api.ok("PATCH /api/patch", { params: { "hall.decay": 5 } });
  assert.deepEqual(api.instrument.multi.hall, { ...hall, "hall.decay": 5 });
  assert.deepEqual(api.warnings.map((warning) => warning.split(" ")[1]), ["hall.decay", "hall.size", "hall.mix"]);
});
