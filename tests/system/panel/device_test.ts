import assert from "node:assert/strict";
import { Bench, button } from "../../support/browser.ts";
import { JACK_PROGRAMS, JackServer } from "../../support/jack.ts";
import { systemTest } from "../../support/system.ts";
import { becomes } from "../../support/until.ts";

systemTest(
  "with a device the browser stays silent, and a CV output needs a yes",
  ["chromium", ...JACK_PROGRAMS],
  async () => {
    await using jack = await new JackServer().start();
    await using bench = await Bench.start(["--audio", "jack"], { env: jack.env });
    const page = await bench.open();
    await page.locator(".audio-status", { hasText: "JACK" }).waitFor();
    await page.keyboard.down("a");
    await bench.held(60);
    assert.equal(await button(page, "Listen").getAttribute("aria-pressed"), "false");
    assert.equal(await page.locator(".banner").count(), 0);
    await page.keyboard.up("a");

    await button(page, "Settings").click();
    await page.getByRole("radio", { name: "CV" }).check();
    const channel = page.getByLabel("Channel of pitch1, outputs");
    for (const [answer, devices] of [["dismiss", {}], ["accept", { jack: { outputs: { pitch1: 3 } } }]]) {
      await becomes(() => channel.inputValue(), "");
      await channel.fill("3");
      await Promise.all([page.waitForEvent("dialog").then((question) => question[answer]()), channel.press("Enter")]);
      await becomes(async () => (await bench.service.get("/api/cv/settings")).devices, devices);
    }
    bench.assertQuiet();
  },
);

systemTest(
  "the MIDI settings filter a port, follow JACK and switch what is sent",
  ["chromium", ...JACK_PROGRAMS],
  async () => {
    await using jack = await new JackServer().start();
    await using bench = await Bench.start(["--audio", "jack"], { env: jack.env });
    const page = await bench.open();
    const setting = (name: string, value: unknown) =>
      becomes(async () => (await bench.service.get("/api/settings"))[name], value);
    await button(page, "Settings").click();
    await page.getByRole("radio", { name: "MIDI" }).check();

    await page.getByText("Ignores nothing").click();
    await page.getByLabel("Ignore All Notes Off").click();
    await page.getByText("Ignores All Notes Off").waitFor();
    await page.getByLabel("Ignore program changes").click();
    await setting("ignore", { "JACK MIDI": ["all_notes_off", "programs"] });
    await page.getByLabel("Follow the clock of").selectOption("JACK's transport");
    await setting("clock", "jack");
    await page.getByLabel("Play ahead of it by").fill("12.5");
    await page.keyboard.press("Enter");
    await setting("clock_lead", 0.0125);
    for (const [label, name] of [["Send the arpeggio", "send_notes"], ["Send clock", "send_clock"]]) {
      await page.getByLabel(label).click();
      await setting(name, true);
    }
    bench.assertQuiet();
  },
);
