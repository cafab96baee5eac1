import assert from "node:assert/strict";
import { Api } from "../../support/api.ts";

Deno.test("saving", async (t) => {
  await using api = await Api.start();
  const numbersOf = async (name) =>
    (await api.ok("GET /api/programs")).filter((held) => held.name === name).map(({ program }) => program);

  await t.step("a program number takes the place of all others, even that of the factory patch it hides", async () => {
    for (
      const [program, numbers] of [[undefined, [18]], [null, []], [100, [100]], [18, [18]], [3, [3]], [101, [101]]]
    ) {
      await api.ok("PUT /api/patches/Warm pad", { params: { "pll.mix": 0.5 }, program });
      assert.deepEqual(await numbersOf("Warm pad"), numbers);
    }
    assert.equal((await api.ok("GET /api/programs"))[3].assigned, false);
    await api.ok("POST /api/patches/init/load");
    await api.ok("POST /api/midi", { bytes: [0xc0, 18] });
    assert.equal((await api.ok("GET /api/patch")).name, "init");
    await api.ok("POST /api/midi", { bytes: [0xc0, 101] });
    assert.equal((await api.ok("GET /api/patch")).name, "Warm pad");
    assert.deepEqual(api.warnings, []);
  });

  await t.step("the factory's number comes back when it is cleared, or the user's patch is deleted", async () => {
    await api.ok("DELETE /api/programs/18");
    assert.deepEqual(await numbersOf("Warm pad"), [18, 101]);
    await api.ok("PUT /api/patches/Warm pad", { program: null });
    await api.ok("DELETE /api/patches/Warm pad");
    assert.deepEqual(await numbersOf("Warm pad"), [18]);
  });

  await t.step("a bad number stores nothing", async () => {
    await api.refused(400, /program/, "PUT /api/patches/Never", { program: 1024 });
    await api.refused(404, /no patch/, "GET /api/patches/Never");
  });

  await t.step("what was read earlier is stored, and gives its name only to the sound that it came from", async () => {
    const load = (name) => () => api.ok(`POST /api/patches/${name}/load`);
    const turn = () => api.ok("PATCH /api/patch", { params: { "op2.level": 0.125 } });
    const cases = [[() => {}, "Kept"], [turn, "Kept"], [load("Flute"), "Flute"], [load("Marimba"), "Marimba"]] as const;
    for (const [meanwhile, playing] of cases) {
      await load("Marimba")();
      const { params } = await api.ok("PATCH /api/patch", { params: { "pll.mix": 0.5 } });
      await meanwhile();
      await api.ok("PUT /api/patches/Kept", { params, taken_from: "Marimba" });
      const stored = (await api.ok("GET /api/patches/Kept")).params;
      assert.deepEqual([stored["pll.mix"], stored["op2.level"]], [0.5, params["op2.level"]]);
      assert.equal((await api.ok("GET /api/patch")).name, playing);
    }
  });

  await t.step("the same holds for a multi", async () => {
    const mix = () => api.ok("PATCH /api/multi/parts/2", { level: -6 });
    const replace = () => api.ok("PUT /api/multi", { name: "Other", parts: [{}, {}, {}] });
    for (const [meanwhile, playing] of [[() => {}, "Kept"], [mix, "Kept"], [replace, "Other"]] as const) {
      const parts = [{}, { level: -3 }];
      await api.ok("PUT /api/multi", { name: "Sketch", parts });
      await meanwhile();
      await api.ok("PUT /api/multis/Kept", { parts, taken_from: "Sketch" });
      assert.equal((await api.ok("GET /api/multis/Kept")).parts[1].level, -3);
      assert.equal((await api.ok("GET /api/multi")).name, playing);
    }
  });
});
