/** What the panel says, and the ways that it offers. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import type { Page } from "playwright-core";
import { Bench, browserTest, button, dropFile } from "../../support/browser.ts";
import { bankFile } from "../../support/dx7_files.ts";
import { midiFile } from "../../support/midi_files.ts";
import { becomes } from "../../support/until.ts";

const WITH_DRUMS = midiFile([[[0, 0x90, 60, 100], [0, 0x99, 36, 100], [48, 0x80, 60, 0], [0, 0x89, 36, 0]]]);

async function choose(page: Page, label: string, name: string, content: Uint8Array | string): Promise<void> {
  await button(page, label).locator("+ input").setInputFiles({ name, mimeType: "", buffer: Buffer.from(content) });
}

async function says(page: Page, text: RegExp): Promise<void> {
  const messages = page.locator(".message");
  await messages.filter({ hasText: text }).waitFor();
  assert.doesNotMatch((await messages.allTextContents()).join(), /--\w|\[\d|\/api\/|fetch/);
}

browserTest("the panel speaks its own language", async (context) => {
  await using bench = await Bench.start();
  const { service } = bench;
  const page = await bench.open();
  const listens = (on: boolean) => becomes(() => button(page, "Listen").getAttribute("aria-pressed"), `${on}`);

  await bench.step(context, "a file played from Settings switches Listen on, and either choice lasts", async () => {
    await button(page, "Stay silent").click();
    await page.reload();
    await page.locator(".piano").waitFor();
    await page.keyboard.down("a");
    await bench.held(60);
    await page.keyboard.up("a");
    await listens(false);
    await button(page, "Settings").click();
    await page.getByRole("radio", { name: "Files" }).check();
    await choose(page, "Play a MIDI file", "song[1].mid", WITH_DRUMS);
    await says(page, /put a part on channel 10/);
    await page.reload();
    await listens(true);
    await button(page, "Listen").click();
    await listens(false);
    await dropFile(page, "song.mid", WITH_DRUMS);
    await listens(true);
    await button(page, "Listen").click();
  });

  await bench.step(context, "a wrong file is told what it is and where it goes", async () => {
    const setup = JSON.stringify(await service.get("/api/setup"));
    await dropFile(page, "rig.json", setup);
    await says(page, /^rig\.json is a setup\. .*Settings, Files/);
    await dropFile(page, "take.wav", "RIFF\0\0\0\0WAVEfmt ");
    await says(page, /^take\.wav is a WAV file\. The panel takes MIDI files/);
    for (
      const [name, content, what] of [
        ["blank.json", "", "an empty file"],
        ["package.json", `{"name": "x", "version": 1}`, "some other JSON file"],
        ["settings.json", `{"format": 1, "channel": 3, "params": {}}`, "the service's own settings file"],
      ]
    ) {
      await dropFile(page, name, content);
      await says(page, new RegExp(`^${name} is ${what}\\. .*setup`));
    }
    await button(page, "Settings").click();
    await page.getByRole("radio", { name: "Files" }).check();
    await choose(page, "Load setup", "pad.json", `{"params": {}}`);
    await says(page, /^pad\.json is a patch, not a setup\. Import it in the patch browser/);
    await choose(page, "Play a MIDI file", "rom.mid", bankFile());
    await says(page, /^rom\.mid is a DX7 file.*, not a MIDI file\. Import it in the patch browser/);
    await page.getByRole("radio", { name: "Tuning" }).check();
    await choose(page, "Load a Scala scale", "tune.scl", WITH_DRUMS);
    await says(page, /^tune\.scl is a MIDI file, not a Scala scale\. Play it under Settings, Files/);
    assert.equal(JSON.stringify(await service.get("/api/setup")), setup);
  });

  await bench.step(context, "a refusal names the field as the panel does", async () => {
    await page.getByRole("radio", { name: "CV" }).check();
    await button(page, "Add a route").click();
    await page.getByLabel("Route 1 depth").fill("99");
    await page.keyboard.press("Enter");
    await says(page, /^Route 1 depth cannot be 99: it takes a number from -4 to 4/);
    await becomes(() => page.getByLabel("Route 1 depth").inputValue(), "1");
    await page.keyboard.press("Escape");
  });

  await bench.step(context, "a file that the service refuses is told why, with no command line", async () => {
    await dropFile(page, "notes.txt", "Verse, chorus");
    await says(page, /^notes\.txt was not imported: .*no DX7 voices\. The panel takes MIDI files/);
    await dropFile(page, "duo.json", `{"parts": [{"patch": "Nowhere to be found"}]}`);
    await says(page, /no patch is called "Nowhere to be found"$/);
    await dropFile(page, "signed.json", `{"params": {}, "composer": "Me"}`);
    await says(page, /field "composer"; take it out of the file$/);
    bench.assertQuiet(/Failed to load resource/);
  });

  await bench.step(context, "a knob takes 1 1/2, and its menu puts vibrato on the wheel and takes it off", async () => {
    const ratio = page.locator(`[data-target="op2.ratio"] [role=slider]`);
    await ratio.press("Enter");
    await page.locator(".knob-entry").fill("1 1/2");
    await page.keyboard.press("Enter");
    await bench.holds("op2.ratio", 1.5);

    const before = (await service.get("/api/patch")).params;
    await ratio.click({ button: "right" });
    await page.getByRole("menuitem", { name: "Vibrato on the wheel" }).click();
    await bench.holds("mod1.via", "wheel");
    const row = { "mod1.source": "lfo1", "mod1.via": "wheel", "mod1.target": "voices.pitch", "mod1.amount": 0.02 };
    assert.deepEqual((await service.get("/api/patch")).params, { ...before, ...row, "lfo1.rate": 5.5 });
    await ratio.click({ button: "right" });
    await page.getByRole("menuitem", { name: "Take vibrato off the wheel" }).click();
    await bench.holds("mod1.target", "none");
  });

  await bench.step(context, "Help covers the playing controls", async () => {
    await button(page, "Help").click();
    const help = await page.locator("dialog").textContent();
    for (const name of ["piano", "wheels", "Sustain", "Panic", "Listen", "Demo", "Record", "Octave"]) {
      assert.ok(help!.includes(name), name);
    }
    await page.keyboard.press("Escape");
  });

  await context.step("with the service gone, a file is told so", async () => {
    await service.stop();
    await page.getByText("The service has gone.").waitFor();
    await dropFile(page, "song.mid", WITH_DRUMS);
    await says(page, /^song\.mid: The service cannot be reached/);
  });
});
