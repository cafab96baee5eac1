import assert from "node:assert/strict";
import { FACTORY_PATCHES } from "../../../engine/factory/mod.ts";
import { Bench, browserTest, button } from "../../support/browser.ts";
import { fillLibrary, LARGE, voiceName } from "../../support/large_library.ts";
import { ScratchFolder } from "../../support/scratch_folder.ts";
import { becomes } from "../../support/until.ts";

const LONG = "A name that goes on for far longer than any column has room for, and then ends in the word pelican";

browserTest("the patch browser, with a large library", async (t) => {
  using data = new ScratchFolder();
  fillLibrary(data.path);
  await using bench = await Bench.start(["--data", data.path]);
  const page = await bench.open();
  const size = FACTORY_PATCHES.length + LARGE;
  const [rows, search] = [page.locator(".patches b"), page.getByLabel("Search patches")];
  const plays = (name: string) => becomes(() => page.locator(".patch-name b").textContent(), name);
  const step = (name: string, fn: () => Promise<void>) =>
    bench.step(t, name, async () => {
      await page.keyboard.press("Control+k");
      await fn();
      await button(page, "Close").click();
    });

  await step("draws only the rows in view, and scrolls to the last", async () => {
    await page.getByText(`${size} of ${size}`, { exact: true }).waitFor();
    await page.locator(".dialog-body").evaluate((body) => body.scrollTop = body.scrollHeight);
    await rows.getByText(voiceName(LARGE - 1)).click();
    await plays(voiceName(LARGE - 1));
    assert.ok(await rows.count() < 60);
    for (let press = 0; press < 30; press++) await page.keyboard.press("ArrowUp");
    await plays(voiceName(LARGE - 31));
    await becomes(() => page.locator(":focus b").allTextContents(), [voiceName(LARGE - 31)]);
  });

  await step("has one tag for Pad and pad", async () => {
    await button(page, "pad").click();
    assert.equal(await page.locator(".tags").getByText(/^pad$/i).count(), 1);
    await search.fill("voice 000");
    await becomes(() => rows.allTextContents(), [0, 1, 3, 4, 6, 7, 9].map(voiceName));
  });

  await step("deletes only a patch that the search shows, and Ctrl-Z there brings it back", async () => {
    await search.fill(voiceName(5));
    await page.keyboard.press("Enter");
    await plays(voiceName(5));
    await search.fill(voiceName(6));
    await becomes(() => rows.allTextContents(), [voiceName(6)]);
    assert.ok(await button(page, "Delete").isDisabled());
    await rows.click();
    await button(page, "Delete").dblclick();
    await page.getByText("No patch matches").waitFor();
    assert.equal((await bench.service.get("/api/patches")).length, size - 1);
    await search.press("Control+z");
    await becomes(() => rows.allTextContents(), [voiceName(6)]);
  });

  await step("renames the patch that it was asked to, and shows a long name whole", async () => {
    await search.fill(voiceName(7));
    await page.keyboard.press("Enter");
    await button(page, "Rename").click();
    await bench.service.post("/api/midi", { bytes: [0xc0, 1] });
    await plays(FACTORY_PATCHES[1].name);
    await page.getByLabel(`New name for ${voiceName(7)}`).fill(LONG);
    await page.keyboard.press("Enter");
    await page.getByText("No patch matches").waitFor();
    await search.fill("pelican");
    await rows.getByText(LONG).click();
    await bench.holds("op2.level", 0.0007);
    for (const [width, where] of [[1440, ".patches b"], [390, ".browser-choice p"]] as const) {
      await page.setViewportSize({ width, height: 844 });
      const isWhole = (text: Element) => text.scrollWidth <= text.clientWidth && text.scrollHeight <= text.clientHeight;
      assert.ok(await page.locator(where, { hasText: LONG }).evaluate(isWhole), where);
    }
  });
});
