import assert from "node:assert/strict";
import { Bench, browserTest, button, centreOf, dragBy, knob, shows } from "../../support/browser.ts";
import { becomes, until } from "../../support/until.ts";

browserTest("the panel as an editor of six operators", async (t) => {
  await using bench = await Bench.start();
  const { service } = bench;
  const page = await bench.open();
  const point = (label, within = "#six-details") => page.locator(`${within} [data-point="${label}"]`);
  const valuesOf = async (...ids) => {
    const { params } = await service.get("/api/patch");
    return ids.map((id) => params[id]);
  };
  const undo = () => page.keyboard.press("Control+z");
  await button(page, "Stay silent").click();

  async function load(name, params = {}) {
    await service.request("PUT", "/api/patch", { name, params: { "dx.on": true, "amp.release": 20, ...params } });
    await becomes(() => page.locator(".patch-name b").textContent(), name);
  }

  await bench.step(t, "one switch swaps the operators and opens the amp, and keeps the focus", async () => {
    await page.getByRole("switch", { name: "Six operators" }).press("Space");
    await becomes(() => valuesOf("dx.on", "amp.release"), [true, 20]);
    await becomes(() => page.locator("#op2, .operator-card, #pll").count(), 7);
    await dragBy(knob(page, "FM 1 knob"), 0, 50);
    await bench.holds("dx.brightness", 0.5);
    await undo();
    await undo();
    await becomes(() => valuesOf("dx.on", "dx.brightness"), [false, 0]);
    assert.notEqual(await bench.value("amp.release"), 20);
    await page.getByRole("switch", { name: "Six operators" }).press("Space");
    await page.locator("#dx .six-switch :focus").waitFor();
  });

  await bench.step(t, "the picker sets the algorithm, which gives each operator its role", async () => {
    await load("Roles");
    await button(page, "Show all 32").click();
    await page.getByRole("radio", { name: /^21: / }).check();
    await page.keyboard.press("ArrowRight");
    await bench.holds("dx.algorithm", 22);
    await page.keyboard.press("Escape");
    await button(page, "6 Modulates 3, 4, 5").waitFor();
    assert.equal(await page.locator("#dx .carrier").count(), 4);
    await page.locator('#dx [data-operator="5"]').click();
    await page.getByRole("heading", { name: "Operator 5" }).waitFor();
  });

  await bench.step(t, "a key lights the operators that sound, and a mute puts one out", async () => {
    const lit = () =>
      page.locator(".operator-meter").evaluateAll((all) =>
        all.map(({ style }) => style.getPropertyValue("--level") > 0.5)
      );
    await load("Lit", { "dx4.level": 80 });
    await service.post("/api/midi", { bytes: [0x90, 60, 100] });
    await becomes(lit, [true, false, false, true, false, false]);
    await page.getByRole("switch", { name: "DX op 4 on" }).click();
    await becomes(lit, [true, false, false, false, false, false]);
  });

  await bench.step(t, "a frequency is typed as a ratio or in Hz, and undone in one step", async () => {
    const tuning = () => valuesOf("dx2.fixed", "dx2.coarse", "dx2.fine");
    await load("Tuned");
    await knob(page, "DX op 2 frequency").press("Enter");
    await page.keyboard.type("7/2\n");
    await becomes(tuning, [false, 2, 75]);
    await page.keyboard.type("440 Hz\n");
    await shows(knob(page, "DX op 2 frequency"), "436.5 Hz");
    await becomes(tuning, [true, 2, 64]);
    await undo();
    await becomes(tuning, [false, 2, 75]);
  });

  await bench.step(t, "a value being typed goes to its own operator when another is clicked", async () => {
    await load("Typed");
    await button(page, "1 Carrier").click();
    await knob(page, "DX op 1 R2").press("4");
    await page.locator(".knob-entry").waitFor();
    await button(page, "3 Carrier").click();
    await becomes(() => valuesOf("dx1.rate2", "dx3.rate2"), [4, 99]);
  });

  await bench.step(t, "of corners that crowd together, the nearest is dragged, and that is one undo", async () => {
    const levels = () => valuesOf("dx2.level1", "dx2.level2", "dx2.level3");
    await load("Crowded");
    for (const stage of [1, 2, 3]) {
      await dragBy(point(`DX op 2 envelope, point ${stage}`, "#dx2"), 3, -200);
      await becomes(levels, [99, 99, 99].with(stage - 1, 0));
      assert.equal(await bench.value(`dx2.rate${stage}`), 99);
      await undo();
      await becomes(levels, [99, 99, 99]);
      await shows(knob(page, `DX op 2 L${stage}`), "99");
    }
  });

  await bench.step(t, "a corner follows the pointer sideways, and the arrow keys", async () => {
    await load("Dragged", { "dx1.rate4": 60 });
    await button(page, "1 Carrier").click();
    const corner = point("DX op 1 envelope, point 4");
    const { x } = await centreOf(corner);
    await dragBy(corner, 20, 0);
    await until(async () => Math.abs((await centreOf(corner)).x - x - 20) < 2);
    const rate = Number(await knob(page, "DX op 1 R4").getAttribute("aria-valuenow"));
    for (const key of ["ArrowLeft", "PageUp"]) await corner.press(key);
    await becomes(() => valuesOf("dx1.rate4", "dx1.level4"), [rate + 1, 10]);
    await dragBy(point("DX op 1 key scaling, left end"), 0, 300);
    await becomes(() => valuesOf("dx1.left_curve", "dx1.left_depth"), ["up_linear", 99]);
    await page.getByRole("radio", { name: "Pitch", exact: true }).check();
    await dragBy(point("Pitch envelope, point 1"), 0, 200);
    await bench.holds("dx.pitch_level1", 99);
  });

  await bench.step(t, "an operator is pasted into another patch, whole or its envelope, in one step", async () => {
    const pasted = () => valuesOf("dx5.coarse", "dx5.rate2", "dx5.right_curve", "dx5.on");
    await load("From", { "dx2.coarse": 9, "dx2.rate2": 31, "dx2.right_curve": "up_linear", "dx2.on": false });
    await button(page, "Copy operator 2").click();
    await load("To");
    await button(page, "Paste operator 2 of From into operator 5").click();
    await becomes(pasted, [9, 31, "up_linear", true]);
    await undo();
    await becomes(pasted, [1, 99, "down_linear", true]);
    await page.getByRole("radio", { name: "Operator 5" }).check();
    await button(page, "Paste envelope").click();
    await becomes(pasted, [1, 31, "down_linear", true]);
  });

  await bench.step(t, "the amp's release is pointed out only if it cuts a carrier short", async () => {
    await load("Short", { "amp.release": 0.5, "dx2.rate4": 10, "dx2.level": 90 });
    assert.equal(await button(page, "Let them ring").count(), 0);
    await service.patch("/api/patch", { params: { "dx1.rate4": 30 } });
    await button(page, "Let them ring").click();
    await bench.holds("amp.release", 20);
  });

  await bench.step(t, "a list of targets offers the operators that play, and keeps the one chosen", async () => {
    const list = page.getByLabel("Mod 1 target");
    const offered = () => list.locator("option").evaluateAll((all) => all.map(({ value }) => value));
    assert.deepEqual((await offered()).filter((id) => id.startsWith("dx")), []);
    await load("Routed", { "mod1.target": "op2.level" });
    await list.locator('optgroup[label="Operator 2, not playing"]').waitFor({ state: "attached" });
    assert.deepEqual((await offered()).filter((id) => id.startsWith("op")), ["op2.level"]);
    await list.selectOption({ label: "DX op 3 level" });
    await bench.holds("mod1.target", "dx3.level");
  });
});
