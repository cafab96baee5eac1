import assert from "node:assert/strict";
import {
  assertAccessible,
  assertFits,
  Bench,
  browserTest,
  button,
  dragBy,
  knob,
  resize,
  showView,
} from "../../support/browser.ts";
import { becomes } from "../../support/until.ts";

const STAGES = ["Operators", "PLL", "Filter and amp", "Effects", "Modulation", "Voices"];

browserTest("the panel's views", async (t) => {
  await using bench = await Bench.start();
  const { service } = bench;
  const page = await bench.open({ newcomer: true });
  await button(page, "Stay silent").click();
  const chosen = () => page.locator("[role=tab][aria-selected=true] .tab-title").textContent();
  const targets = () => page.locator("[data-target]").evaluateAll((all) => all.map(({ dataset }) => dataset.target));
  const length = () => page.evaluate(() => document.documentElement.scrollHeight);

  async function load(name) {
    await service.post(`/api/patches/${name}/load`);
    await becomes(() => page.locator(".patch-name b").textContent(), name);
  }

  await bench.step(t, "a newcomer sees the face, the sound and the PLL, with nothing to scroll", async () => {
    await load("default");
    assert.deepEqual(await page.locator("main section").evaluateAll((all) => all.map(({ id }) => id)), [
      "face",
      "master",
      "pll",
    ]);
    for (const [width, height] of [[1024, 768], [1280, 800], [1440, 900]]) {
      await resize(page, width, height);
      assert.equal(await length(), height);
    }
  });

  await bench.step(t, "every control is one tab away", async () => {
    const found = new Set();
    for (const title of STAGES) {
      await showView(page, title);
      for (const target of await targets()) found.add(target);
    }
    await showView(page, "All");
    assert.deepEqual([...found].sort(), (await targets()).sort());
  });

  await bench.step(t, "keys work the tabs, and the choice outlasts a reload", async () => {
    await showView(page, "PLL");
    for (const [key, title] of [["Home", "Operators"], ["ArrowLeft", "All"], ["ArrowLeft", "Voices"]]) {
      await page.keyboard.press(key);
      await becomes(chosen, title);
    }
    await page.keyboard.press("Tab");
    await page.locator("#view :focus").waitFor();
    await page.reload();
    await becomes(chosen, "Voices");
  });

  await bench.step(t, "the first two stops of Tab lead to the tabs and to the piano", async () => {
    await using tab = await bench.open({ newcomer: true });
    for (const key of ["Tab", "Enter"]) await tab.keyboard.press(key);
    await tab.locator("#pll-tab:focus").waitFor();
    await tab.getByRole("link", { name: "Skip to the signal path" }).focus();
    for (const key of ["Tab", "Enter", "Tab"]) await tab.keyboard.press(key);
    await tab.locator("#keybed :focus").waitFor();
  });

  await bench.step(t, "the tabs say what the modules behind them do", async () => {
    const route = { "mod3.source": "wheel", "mod3.target": "pll.mix" };
    const effects = { "echo.on": true, "wah.on": true };
    await service.patch("/api/patch", {
      params: { "dx.on": true, "dx.algorithm": 7, "arp.on": true, ...route, ...effects },
    });
    await becomes(() => page.locator("[role=tab] small").allTextContents(), [
      "Six · algorithm 7",
      "Off",
      "Filter off",
      "Wah › Echo",
      "1 route",
      "Poly · 4 voices · arpeggio",
    ]);
    const lit = await page.locator("[role=tab] .lit").evaluateAll((all) => all.map(({ dataset }) => dataset.group));
    assert.deepEqual(lit, ["dx", "amp", "wah", "echo"]);
    await dragBy(knob(page, "PLL mix"), 0, -100);
    await bench.holds("pll.mix", 0.5);
    assert.equal(await page.getByRole("switch", { name: "PLL on" }).textContent(), "Off");
  });

  await bench.step(t, "each view fits from a phone to a wide screen, and passes axe-core", async () => {
    await load("Lock choir");
    for (const title of STAGES) {
      await showView(page, title);
      for (const [width, height] of [[360, 640], [768, 1024], [1000, 700], [1240, 780], [2560, 1440], [1440, 900]]) {
        await resize(page, width, height);
        await assertFits(page);
      }
      await assertAccessible(page, title === "PLL" ? "html" : "#signal-path, #view");
    }
  });

  await bench.step(t, "on a phone a tab is always in reach, and brings its view into sight", async () => {
    await load("default");
    await resize(page, 390, 844);
    await showView(page, "PLL");
    await page.evaluate(() => scrollTo(0, 0));
    const [loop, footer] = await Promise.all(
      [".loop", "body > footer"].map((part) => page.locator(part).boundingBox()),
    );
    assert.ok(loop.y < footer.y, "the PLL is on the first screen");
    for (const title of STAGES) {
      await page.evaluate(() => scrollTo(0, 0));
      const { x, y, width, height } = await page.getByRole("tab", { name: new RegExp(`^${title}`) }).boundingBox();
      await page.mouse.click(x + width / 2, y + height / 2);
      await becomes(chosen, title);
      await becomes(async () => (await page.locator("#view").boundingBox()).y < 844 / 2, true);
      assert.ok(await length() < 2.5 * 844, `${title} is ${await length()} px long`);
    }
  });

  await t.step("a multi keeps its parts' details one step away", async () => {
    await service.post("/api/multis/Chamber group/load");
    await page.locator(".part-name").nth(3).waitFor();
    const seen = () =>
      Promise.all(
        [page.getByLabel("Part 1 channel"), knob(page, "Part 2 level"), knob(page, "Hall size")].map((control) =>
          control.isVisible()
        ),
      );
    assert.deepEqual(await seen(), [false, false, false]);
    await assertAccessible(page, "#parts, #signal-path");
    await button(page, "Details").click();
    await becomes(seen, [true, true, true]);
    bench.assertQuiet();
  });
});
