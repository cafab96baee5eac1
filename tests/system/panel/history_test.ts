import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { Bench, browserTest, button, centreOf, dragBy, knob, shows, touchScreen } from "../../support/browser.ts";
import { becomes, until } from "../../support/until.ts";

const WARM_PAD = 18;
const FLUTE = 16;

browserTest("the panel's undo, saving and recovery", async (t) => {
  await using bench = await Bench.start();
  const { service } = bench;
  const page = await bench.open({ hasTouch: true });
  const mix = knob(page, "PLL mix");
  const named = (name: string) => becomes(() => page.locator(".patch-name b").textContent(), name);
  const offers = (action: string, step: string) =>
    becomes(() => button(page, action).getAttribute("title"), `${action}: ${step}`);
  const take = async (action: string, step: string) => {
    await offers(action, step);
    await button(page, action).click();
  };
  const put = (path: string, body: unknown) => service.request("PUT", path, body);
  const program = (number: number) => service.post("/api/midi", { bytes: [0xc0, number] });
  const stored = async (name: string) => (await service.get(`/api/patches/${name}`)).params;
  await button(page, "Stay silent").click();

  async function openSave(name: string): Promise<void> {
    await button(page, "Save").click();
    await page.getByLabel("Name", { exact: true }).fill(name);
  }

  async function submitSave(): Promise<void> {
    await page.getByLabel("Name", { exact: true }).press("Enter");
    await page.getByRole("dialog").waitFor({ state: "detached" });
  }

  await bench.step(t, "the encoder's edits are undone and redone", async () => {
    const volume = async () => (await service.get("/api/settings")).params["master.volume"];
    const before = await volume();
    const encoder = page.locator(".encoder-knob");
    for (const key of ["Enter", "ArrowRight", "ArrowRight", "ArrowRight", "Enter"]) await encoder.press(key);
    for (const key of ["ArrowLeft", "ArrowLeft", "ArrowLeft", "Enter"]) await encoder.press(key);
    await take("Undo", "Master volume");
    await offers("Undo", "Load init");
    assert.equal(await volume(), before);
    await take("Redo", "Master volume");
    await until(async () => await volume() < before);
  });

  await bench.step(t, "a MIDI knob, a script and another tab share the history, which outlasts a reload", async () => {
    await service.post("/api/midi", { bytes: [0xb0, 103, 0, 0xb0, 103, 127] });
    await service.patch("/api/patch", { params: { "filter.cutoff": 500 } });
    {
      await using other = await bench.open();
      await knob(other, "PLL mix").press("Home");
      await bench.holds("pll.mix", 0);
    }
    await page.reload();
    for (const step of ["PLL mix", "Filter cutoff", "Operator 3 level"]) await take("Undo", step);
    await offers("Undo", "Load init");
    await page.locator(".unsaved").waitFor({ state: "detached" });
  });

  await bench.chromiumStep(t, "a drag with two fingers is one step, and the next drag is another", async () => {
    const touch = await touchScreen(page);
    const places = [await centreOf(knob(page, "FM 1 knob")), await centreOf(knob(page, "FM 2 knob"))];
    const levels = async () => [await bench.value("op2.level"), await bench.value("op3.level")];
    const fingers = (up) => places.map(({ x, y }, id) => ({ x, y: y - up, id }));
    const reached = [await levels()];
    for (const turned of [0.4, 0.8]) {
      // Sent together, since fingers that rest while an answer is awaited would make a long press.
      await Promise.all([touch("touchStart", ...fingers(0)), touch("touchMove", ...fingers(30))]);
      for (const up of [40, 50, 60, 70, 80]) await touch("touchMove", ...fingers(up));
      await touch("touchEnd");
      await becomes(async () => {
        const { fm1, fm2 } = await service.get("/api/knobs");
        return [fm1, fm2].map((position) => Math.abs(position - turned) < 0.02);
      }, [true, true]);
      reached.push(await levels());
    }
    for (const earlier of [reached[1], reached[0]]) {
      await button(page, "Undo").click();
      await becomes(levels, earlier);
    }
  });

  await bench.step(t, "a value that keeps moving does not stand between Undo and an edit", async () => {
    await service.patch("/api/patch", { params: { "macro1.value": 1 }, ramp: 600 });
    await offers("Undo", "Macro 1");
    await mix.press("Home");
    await bench.holds("pll.mix", 0);
    const moved = async () => await bench.value("macro1.value") as number;
    const twoSecondsOn = await moved() + 2 / 600;
    await until(async () => await moved() > twoSecondsOn);
    await page.keyboard.press("Control+z");
    await shows(mix, "100%");
    const since = await moved();
    await until(async () => await moved() > since);
  });

  await bench.step(t, "loading the same patch again is undone, and redo across a save keeps the new name", async () => {
    await program(FLUTE);
    await named("Flute");
    await mix.press("End");
    await mix.press("PageDown");
    await bench.holds("pll.mix", 0.9);
    await program(FLUTE);
    await page.locator(".unsaved").waitFor({ state: "detached" });
    await take("Undo", "Load Flute");
    await shows(mix, "90%");
    await openSave("Pipe");
    await submitSave();
    while ((await service.get("/api/history")).undo.text === "PLL mix") await service.post("/api/undo");
    await take("Undo", "Load Flute");
    await named("init");
    await button(page, "Redo").click();
    await named("Pipe");
  });

  await bench.step(t, "Load setup says what it replaced, and Undo brings it all back", async () => {
    await service.post("/api/mappings", { controller: 21, target: "pll.mix" });
    await put("/api/tuning", { scl: "Fifths\n1\n3/2\n" });
    const before = await service.get("/api/setup");
    const { mappings: _, tuning: __, ...others } = before;
    const buffer = Buffer.from(JSON.stringify({ ...others, patch: { name: "Gig", params: { "pll.mix": 0.5 } } }));
    await button(page, "Settings").click();
    await page.getByRole("radio", { name: "Files" }).check();
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, "Load setup").click()]);
    await chooser.setFiles({ name: "gig.json", mimeType: "", buffer });
    await page.getByText(/gig\.json replaced the sound, (controllers and tuning|tuning and controllers)\./).waitFor();
    await button(page, "Close").click();
    await take("Undo", "Load setup");
    await becomes(() => service.get("/api/setup"), before);
    await service.request("DELETE", "/api/tuning");
  });

  await bench.step(t, "a forgotten controller, a removed route and a deleted patch come back", async () => {
    await put("/api/mappings", { mappings: [{ controller: 21, target: "pll.mix" }] });
    await service.patch("/api/cv/settings", { routes: [{ input: "aux1", target: "pll.mix", depth: 0.5 }] });
    await put("/api/patches/Doomed", { params: { "pll.mix": 0.25 } });
    await service.post("/api/patches/Doomed/load");
    const before = await service.get("/api/setup");
    await button(page, "Settings").click();
    for (
      const [tab, action, step] of [["Controllers", "Forget CC 21", "Controllers"], [
        "CV",
        "Remove route 1",
        "CV settings",
      ]]
    ) {
      await page.getByRole("radio", { name: tab, exact: true }).check();
      await button(page, action).click();
      await becomes(async () => (await service.get("/api/history")).undo.text, step);
    }
    await button(page, "Close").click();
    await page.keyboard.press("Control+k");
    await page.getByLabel("Search patches").fill("Doomed");
    await button(page, "Delete").click();
    await page.getByText("No patch matches").waitFor();
    await button(page, "Close").click();
    for (const step of ["Delete Doomed", "CV settings", "Controllers"]) await take("Undo", step);
    await becomes(() => service.get("/api/setup"), before);
    assert.deepEqual(await stored("Doomed"), { "pll.mix": 0.25 });
    await service.patch("/api/cv/settings", { routes: [] });
  });

  await bench.step(t, "learning a controller is one step, and so is the mode of one with two targets", async () => {
    await put("/api/mappings", { mappings: [] });
    await service.post("/api/mappings/learn", { targets: ["pll.mix"] });
    await service.post("/api/midi", { bytes: [0xb0, 21, 0] });
    await until(async () => /^Undo: Controllers/.test(await button(page, "Undo").getAttribute("title") ?? ""));
    await button(page, "Undo").click();
    await becomes(() => service.get("/api/mappings"), []);

    const modes = async () => (await service.get("/api/mappings")).map(({ mode }) => mode);
    await put("/api/mappings", {
      mappings: ["pll.mix", "filter.cutoff"].map((target) => ({ controller: 21, target })),
    });
    await button(page, "Settings").click();
    await page.getByRole("radio", { name: "Controllers" }).check();
    await page.getByLabel("Mode of CC 21").selectOption("Toggle");
    await becomes(modes, ["toggle", "toggle"]);
    await button(page, "Close").click();
    await take("Undo", "Controllers");
    await becomes(modes, ["absolute", "absolute"]);
  });

  await bench.step(t, "a save over Warm pad leaves it the number in the field, and no other", async () => {
    const numbers = async () =>
      (await service.get("/api/programs")).filter(({ name }) => name === "Warm pad").map(({ program }) => program);
    const cases = [[`${WARM_PAD}`, "", []], ["", "200", [200]], ["200", `${WARM_PAD}`, [WARM_PAD]], [
      `${WARM_PAD}`,
      "201",
      [201],
    ]] as const;
    for (const [shown, typed, expected] of cases) {
      await openSave("Warm pad");
      await becomes(() => page.getByLabel("MIDI program").inputValue(), shown);
      await page.getByLabel("MIDI program").fill(typed);
      await submitSave();
      assert.deepEqual(await numbers(), expected);
    }
  });

  await bench.step(t, "a program change while Save is open does not change what is saved, unless asked", async () => {
    await dragBy(mix, 0, -100);
    await bench.holds("pll.mix", 0.5);
    await openSave("Mine");
    await program(FLUTE);
    const asItIsNow = page.getByLabel("The sound has changed since this opened");
    await asItIsNow.waitFor();
    await submitSave();
    assert.deepEqual(await stored("Mine"), { "pll.mix": 0.5 });
    await named("Flute");

    await openSave("Tweaked");
    await service.patch("/api/patch", { params: { "pll.mix": 0.125 } });
    await asItIsNow.check();
    await submitSave();
    assert.equal((await stored("Tweaked"))["pll.mix"], 0.125);
    await named("Tweaked");
  });

  await bench.step(t, "a version that is brought back is saved, and the one that it replaces is kept", async () => {
    for (const level of [0.25, 0.5]) await put("/api/patches/Twice", { params: { "pll.mix": level } });
    await service.post("/api/patches/Twice/load");
    await named("Twice");
    await page.keyboard.press("Control+k");
    await button(page, "Recover").click();
    const versions = page.getByRole("region", { name: "Earlier versions of Twice" });
    await versions.getByRole("button").waitFor();
    await program(FLUTE);
    await named("Flute");
    await versions.getByRole("button").click();
    await page.getByText(`"Twice" is back`).waitFor();
    await shows(mix, "25%");
    await page.locator(".unsaved").waitFor({ state: "detached" });
    assert.deepEqual(await stored("Twice"), { "pll.mix": 0.25 });
    assert.deepEqual(await stored("Twice/versions/2"), { "pll.mix": 0.5 });
  });

  await bench.step(t, "Recover has a sound that was replaced before it was saved", async () => {
    await put("/api/patch", { name: "Sketch", params: { "pll.mix": 0.375 } });
    await program(FLUTE);
    await named("Flute");
    await page.keyboard.press("Control+k");
    await button(page, "Recover").click();
    await page.getByRole("listitem").filter({ hasText: "Sketch" }).getByRole("button").click();
    await named("Sketch");
    await bench.holds("pll.mix", 0.375);
  });
});
