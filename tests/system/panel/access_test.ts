import assert from "node:assert/strict";
import {
  assertAccessible,
  assertFits,
  Bench,
  browserTest,
  button,
  dropFile,
  eachDetailsPage,
  resize,
} from "../../support/browser.ts";
import { bankFile } from "../../support/dx7_files.ts";
import { becomes, until } from "../../support/until.ts";

browserTest("the panel for everyone", async (t) => {
  await using bench = await Bench.start();
  const page = await bench.open();

  await bench.step(t, "axe-core finds nothing on the panel, in a menu or in any dialog", async () => {
    await bench.service.post("/api/patches/default/load");
    await bench.service.patch("/api/cv/settings", { routes: [{ input: "aux1", target: "pll.mix" }] });
    await bench.service.post("/api/mappings", { controller: 21, target: "fm1" });
    await page.getByTitle("Learned: CC 21").waitFor();
    await assertAccessible(page);
    await page.locator('[data-target="pll.mix"] [role=slider]').press("m");
    await assertAccessible(page, ".menu");
    for (const keys of ["Control+k", "Control+s", "?"]) {
      await page.keyboard.press("Escape");
      await page.locator("dialog, .menu").waitFor({ state: "detached" });
      await page.keyboard.press(keys);
      await page.locator("dialog").waitFor();
      await assertAccessible(page, "dialog");
    }
    await page.keyboard.press("Escape");
    await page.locator(".patch-name").click();
    await button(page, "Recover").click();
    await page.getByRole("dialog", { name: "Recover patches" }).waitFor();
    await assertAccessible(page, "dialog");
    await page.keyboard.press("Escape");
    await button(page, "Settings").click();
    await page.locator(".pages").waitFor();
    for (const settingsPage of await page.locator(".pages input").all()) {
      await settingsPage.check();
      await assertAccessible(page, "dialog");
    }
    await page.keyboard.press("Escape");
  });

  await bench.step(t, "the Tab key reaches every control, and then the piano", async () => {
    await page.reload();
    await page.locator(".piano .key").nth(30).waitFor();
    const stops = await page.evaluate(() => {
      globalThis.missed = new Set(document.querySelectorAll("[data-target]"));
      addEventListener("focusin", ({ target }) => missed.delete(target.closest("[data-target]")));
      return document.querySelectorAll(
        "a, select, :checked:not(option), [tabindex='0'], button:not([tabindex], :disabled)",
      ).length;
    });
    await Promise.all(Array.from({ length: stops }, () => page.keyboard.press("Tab")));
    assert.deepEqual(await page.evaluate(() => Array.from(missed, ({ dataset }) => dataset.target)), []);
    await page.keyboard.press("ArrowRight");
    await page.keyboard.down("Space");
    await bench.held(61);
    await page.keyboard.up("Space");
    await bench.held();
  });

  await bench.step(t, "keys alone work a switch, a choice and a menu, and a dialog gives the focus back", async () => {
    const focused = () => page.evaluate(() => document.activeElement.ariaLabel);
    await page.getByRole("switch", { name: "Filter on" }).focus();
    for (const key of ["Space", "Tab", "ArrowRight", "Tab", "m"]) await page.keyboard.press(key);
    await page.getByRole("menu").waitFor();
    for (const key of ["ArrowUp", "Enter"]) await page.keyboard.press(key);
    await bench.holds("ctl2.target", "filter.cutoff");
    assert.deepEqual([await bench.value("filter.on"), await bench.value("filter.mode")], [true, "bandpass"]);
    await page.keyboard.press("Control+k");
    await becomes(focused, "Search patches");
    await page.keyboard.press("Escape");
    await becomes(focused, "Filter cutoff");
  });

  await bench.step(t, "from a phone to a wide screen, nothing overlaps or scrolls sideways", async () => {
    await bench.service.patch("/api/patch", { params: { "voices.count": 16 } });
    await becomes(() => page.locator(".lock").count(), 16);
    for (
      const [width, height] of [[360, 640], [390, 844], [768, 1024], [1024, 768], [1280, 720], [1440, 900], [
        2560,
        1440,
      ]]
    ) {
      await resize(page, width, height);
      await assertFits(page);
    }
  });

  await bench.step(t, "macros, noise, fixed operators and a full matrix pass axe-core, and fit", async () => {
    const routes = Array.from({ length: 16 }, (_, row) => [`mod${row + 1}.source`, "release_velocity"]);
    const params = {
      ...Object.fromEntries(routes),
      "noise.level": 1,
      "op1.fixed": true,
      "op2.fixed": true,
      "reverb.place": 1,
    };
    await bench.service.request("PUT", "/api/patch", { name: "All", macros: ["W".repeat(24), "Tone"], params });
    await page.locator(".front #macros").waitFor();
    for (const width of [360, 640, 720, 768, 920, 1024, 1280, 1310, 1400, 1440, 2560]) {
      await resize(page, width, 900);
      await assertFits(page);
    }
    for (const width of [360, 390, 1024, 1440]) {
      await using touched = await bench.open({ viewport: { width, height: 844 }, hasTouch: true, isMobile: true });
      await assertFits(touched);
    }
    await assertAccessible(page, ".front, .operators, .pedals, .modulation");
    await button(page, "Name the macros").click();
    await assertAccessible(page, "dialog");
    await button(page, "Close").click();
  });

  await bench.step(t, "on a phone no dialog scrolls sideways, and many tags do not hide a name", async () => {
    const overflow = () => page.locator(".dialog-body").evaluate((body) => body.scrollWidth - body.clientWidth);
    await bench.service.request("PUT", "/api/patches/Tagged many times over", {
      tags: ["warm", "wide", "x".repeat(80)],
      params: {},
    });
    await resize(page, 360, 640);
    await page.keyboard.press("Control+k");
    await page.getByLabel("Search patches").fill("Tagged");
    const name = page.locator(".patches b", { hasText: "Tagged many times over" });
    await becomes(() => name.evaluate((name) => [name.clientWidth > 100, name.scrollWidth - name.clientWidth]), [
      true,
      0,
    ]);
    await button(page, "Settings").click();
    await page.locator(".pages").waitFor();
    for (const settingsPage of await page.locator(".pages input").all()) {
      await settingsPage.check();
      assert.equal(await overflow(), 0);
    }
  });

  await bench.step(t, "a bank and every page of the six-operator editor pass axe-core, and fit", async () => {
    await page.keyboard.press("Escape");
    await dropFile(page, "A bank with quite a long name.syx", bankFile().subarray(0, -1));
    await page.locator(".bank-voices [aria-current=true]").waitFor();
    await bench.service.patch("/api/patch", { params: { "amp.release": 0.1, "dx1.level": 99, "dx1.level4": 20 } });
    await page.getByRole("button", { name: "Let them ring" }).waitFor();
    for (const width of [360, 768, 1024, 1280, 2560]) {
      await resize(page, width, 900);
      await eachDetailsPage(page, async () => {
        await assertFits(page);
        if (width === 1280) await assertAccessible(page, "#six-details");
      }, /^(Operator 1|Pitch|LFO|Voice)$/);
    }
    await assertAccessible(page, "#bank, .face, .operators");
    for (const name of ["Show all 32", "Export for a DX7"]) {
      await button(page, name).click();
      await assertAccessible(page, "dialog");
      await button(page, "Close").click();
    }
    await button(page, "Close the bank").click();
  });

  await t.step("sixteen parts and their dialogs pass axe-core, and fit from a phone to a wide screen", async () => {
    const parts = Array.from({ length: 16 }, (_, index) => ({
      patch: "Guitar deep phaser",
      channel: index + 1,
      keys: [30 + 2 * index, 60 + 4 * index],
      mute: index === 2,
      level: -10.5,
      send: 1,
      skip: Array.from({ length: 12 }, (_, key) => 31 + 2 * key),
    }));
    await page.keyboard.press("Escape");
    await bench.service.request("PUT", "/api/multis/A multi with quite a long name", { parts });
    await bench.service.request("PUT", "/api/set_list", { entries: [{ multi: "A multi with quite a long name" }] });
    await bench.service.post("/api/set_list/go", { entry: 1 });
    await bench.service.patch("/api/settings", { channel: 1 });
    await page.getByText("no key can reach part 16").waitFor();
    for (const width of [360, 768, 1280, 2560]) {
      await resize(page, width, 900);
      await assertFits(page);
    }
    await assertAccessible(page);
    await resize(page, 360, 640);
    for (const name of [/^Browse Multis/, "Save multi", /^Set list/]) {
      await page.getByRole("button", { name }).click();
      assert.equal(await page.locator(".dialog-body").evaluate((body) => body.scrollWidth - body.clientWidth), 0);
      await assertAccessible(page, "dialog");
      await button(page, "Close").click();
    }
    bench.assertQuiet();
  });
});

browserTest("the printed link opens the panel of a service that has a token", async () => {
  await using bench = await Bench.start(["--token", "a-long-enough-secret"]);
  await until(() => bench.service.stderr.includes("the panel is at"));
  const page = await bench.open();
  await page.keyboard.down("a");
  await page.getByRole("img", { name: "1 of 4 voices sounding" }).waitFor();
  bench.assertQuiet();
});
