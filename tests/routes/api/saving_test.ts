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

  await t.step("with adopt, what is playing takes the name only if it is what was stored", async () => {
    await api.ok("PUT /api/patch", { name: "Sketch", params: { "pll.mix": 0.5 } });
    for (const [mix, playing] of [[0.25, ["Sketch", "untitled"]], [0.5, ["Kept", "Kept"]]]) {
      const params = { "pll.mix": mix };
      await api.ok("PUT /api/patches/Kept", { params, adopt: true });
      await api.ok("PUT /api/multis/Kept", { parts: [{ params }], adopt: true });
      assert.deepEqual([(await api.ok("GET /api/patch")).name, (await api.ok("GET /api/multi")).name], playing);
    }
  });
});
