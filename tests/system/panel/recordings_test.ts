import assert from "node:assert/strict";
import type { Locator } from "playwright-core";
import { Bench, browserTest, button } from "../../support/browser.ts";
import { becomes } from "../../support/until.ts";

browserTest("recording from the panel", async (t) => {
  await using bench = await Bench.start();
  const { service } = bench;
  const page = await bench.open();
  const record = button(page, "Record");
  const isRed = (red: boolean) => becomes(() => record.getAttribute("aria-pressed"), `${red}`);
  const names = async (): Promise<string[]> =>
    (await service.get("/api/recordings")).map(({ name }: { name: string }) => name).sort();

  async function assertDownloadsWav(link: Locator, name: string): Promise<void> {
    const file = await bench.download(link);
    assert.equal(file.name, name);
    assert.match(file.text, /^RIFF.{1,4}WAVE/s);
  }

  /** The second click comes once the first has had its effect, as it does on a quick machine. */
  async function doubleClickRecord(red: boolean): Promise<void> {
    await record.click();
    await isRed(red);
    await page.mouse.down({ clickCount: 2 });
    await page.mouse.up({ clickCount: 2 });
  }

  await bench.step(t, "a double click starts or stops one take, which is offered for download", async () => {
    await doubleClickRecord(true);
    await doubleClickRecord(false);
    const [name, ...others] = await names();
    await assertDownloadsWav(page.getByRole("link", { name: "Download" }), name);
    assert.deepEqual([others, await service.get("/api/recording")], [[], null]);
  });

  await bench.step(t, "Settings lists the takes, and deletes one only when asked twice", async () => {
    const [first] = await names();
    await button(page, "Settings").click();
    await page.getByRole("radio", { name: "Files" }).check();
    await service.post("/api/recording", { name: "Second" });
    await isRed(true);
    await service.request("DELETE", "/api/recording");
    await assertDownloadsWav(page.getByRole("link", { name: "Second.wav" }), "Second.wav");
    await button(page, "Delete: Second.wav").dblclick();
    await button(page, "Delete for good: Second.wav").waitFor();
    assert.deepEqual(await names(), [first, "Second.wav"]);
    await button(page, "Delete for good: Second.wav").dblclick();
    await becomes(() => page.locator(".recordings a").allTextContents(), [first]);
    assert.deepEqual(await names(), [first]);
    await service.request("DELETE", `/api/recordings/${encodeURIComponent(first)}`);
    await page.getByText("Nothing has been recorded").waitFor();
    await page.keyboard.press("Escape");
  });

  await bench.step(t, "an Enter that is held down starts one take, and does not answer Delete's question", async () => {
    await record.focus();
    await page.keyboard.down("Enter");
    await isRed(true);
    await page.keyboard.down("Enter");
    await page.keyboard.up("Enter");
    // Its answer comes after that of any request which the repeat made.
    await button(page, "Settings").click();
    await page.getByText("Nothing has been recorded").waitFor();
    const { name } = await service.request("DELETE", "/api/recording");
    await isRed(false);

    await button(page, `Delete: ${name}`).focus();
    await page.keyboard.down("Enter");
    await button(page, `Delete for good: ${name}`).waitFor();
    await page.keyboard.down("Enter");
    await page.keyboard.up("Enter");
    assert.equal(await page.locator(":focus").textContent(), "Delete for good");
    await page.keyboard.press("Escape");
    assert.deepEqual(await names(), [name]);
  });

  await bench.step(t, "Record, the song, MIDI learn and Undo go out when the service has gone", async () => {
    const signs = () =>
      page.locator(".song, .demo[aria-pressed=true], .message.waiting, .control-overrider, [aria-label=Undo]:enabled")
        .filter({ hasNotText: "Sync" }).count();
    await record.click();
    await isRed(true);
    await button(page, "Demo").dblclick();
    await service.post("/api/mappings/learn", { targets: ["pll.mix"] });
    await becomes(signs, 5);
    await service.stop("SIGKILL");
    await isRed(false);
    await becomes(signs, 0);
    bench.assertQuiet(/WebSocket connection to .* failed|establish a connection|CONNECTION_REFUSED/);
  });
});
