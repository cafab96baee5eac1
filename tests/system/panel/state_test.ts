/** The panel shows what the instrument is doing, whoever made it so. */
import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { Bench, browserTest, button, dropFile, knob, shows } from "../../support/browser.ts";
import { midiFile, setTempo } from "../../support/midi_files.ts";
import { becomes } from "../../support/until.ts";

async function showWheels(pages: readonly Page[], wheel: number, sustain: boolean): Promise<void> {
  for (const page of pages) {
    await becomes(async () => [
      Number(await knob(page, "Modulation wheel").getAttribute("aria-valuenow")),
      await button(page, "Sustain").getAttribute("aria-pressed"),
    ], [wheel, `${sustain}`]);
  }
}

browserTest("the panel shows what is in force", async (context) => {
  await using bench = await Bench.start();
  const { service } = bench;
  const page = await bench.open();

  await bench.step(context, "the wheel and Sustain follow Panic, a song, MIDI and another tab", async () => {
    await using other = await bench.open();
    const tabs = [page, other];
    await knob(page, "Modulation wheel").press("End");
    await button(page, "Sustain").click();
    await showWheels(tabs, 100, true);
    await button(other, "Sustain").click();
    await showWheels(tabs, 100, false);
    await button(page, "Sustain").click();
    await showWheels(tabs, 100, true);
    await button(other, "Panic").click();
    await showWheels(tabs, 0, false);

    await service.post("/api/midi", { bytes: [0xb0, 1, 127, 0xb0, 64, 127] });
    await showWheels(tabs, 100, true);
    // The end of a song lifts the pedal that it left down, and resets its channel's wheels.
    await dropFile(page, "short.mid", midiFile([[[0, 0xb0, 64, 127], [0, 0x90, 60, 100], [48, 0x80, 60, 0]]]));
    await showWheels(tabs, 0, false);
  });

  await bench.step(context, "a control that another replaces says so, and a ratio keeps its figures", async () => {
    for (const [id, sync] of [["lfo1.rate", "lfo1.sync"], ["echo.time", "echo.sync"]]) {
      const mark = page.locator(`[data-target="${id}"] .control-overrider`);
      await service.patch("/api/patch", { params: { "echo.on": true, [sync]: "1/8" } });
      await becomes(() => mark.allTextContents(), ["Sync"]);
      await service.patch("/api/patch", { params: { [sync]: "off" } });
      await becomes(() => mark.count(), 0);
    }
    const tempo = page.locator(`[data-target="master.tempo"] .control-overrider`);
    await dropFile(page, "long.mid", midiFile([[[0, ...setTempo(30)], [0, 0x90, 60, 1], [48_000, 0x80, 60, 0]]]));
    await becomes(() => tempo.allTextContents(), ["Song"]);
    await service.post("/api/panic");
    await becomes(() => tempo.count(), 0);

    await service.patch("/api/patch", { params: { "op2.ratio": 2.005 } });
    for (const target of ["op2.ratio", "ratio1"]) {
      await shows(page.locator(`[data-target="${target}"] [role=slider]`), "×2.005");
    }
  });

  await bench.step(context, "the tuning page shows sysex, and a mapping that outlasts its scale", async () => {
    await button(page, "Settings").click();
    await page.getByRole("radio", { name: "Tuning" }).check();
    const says = (heading: string, hertz: string) =>
      becomes(async () => [
        await page.locator("dialog h3").first().textContent(),
        (await page.getByRole("row", { name: /^A4/ }).textContent())!.includes(hertz),
      ], [heading, true]);
    await says("Equal temperament", "440.00");
    await service.post("/api/midi", { bytes: [0xf0, 0x7f, 0x7f, 8, 2, 0, 1, 69, 81, 0, 0, 0xf7] });
    await says("Twelve equal steps, with retuning by sysex", "880.00");
    await button(page, "Back to equal temperament").click();
    await says("Equal temperament", "440.00");

    await service.request("PUT", "/api/tuning", { scl: "Fifths\n1\n3/2\n", kbm: "0\n0\n127\n60\n69\n432\n0\n" });
    await says("Fifths, with a keyboard mapping", "432.00");
    await button(page, "Remove the scale").dblclick();
    await says("Twelve equal steps, with a keyboard mapping", "432.00");
    await page.getByText("puts A4 at 432 Hz").waitFor();
    await button(page, "Remove the keyboard mapping").click();
    await says("Equal temperament", "440.00");
  });

  await bench.step(context, "the ES-8 profile shows that it is chosen, and can be removed", async () => {
    await page.getByRole("radio", { name: "CV" }).check();
    await page.getByText("not in use").waitFor();
    page.once("dialog", (question) => question.accept());
    await button(page, "Use the ES-8 profile").click();
    await page.getByText("in use for ES-8 and JACK").waitFor();
    await button(page, "Remove the ES-8 profile").dblclick();
    await page.getByText("not in use").waitFor();
    assert.deepEqual((await service.get("/api/cv/settings")).devices, {});
  });
});
