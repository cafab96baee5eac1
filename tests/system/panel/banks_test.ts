import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { Bench, button, dropFile } from "../../support/browser.ts";
import { bankFile, joined, madeVoice, madeVoices, packed, voiceFile, zipOf } from "../../support/dx7_files.ts";
import { systemTest } from "../../support/system.ts";
import { becomes } from "../../support/until.ts";

systemTest("DX7 banks in the panel", ["chromium"], async (t) => {
  await using bench = await Bench.start();
  const { service } = bench;
  const page = await bench.open();
  const plays = (name) => becomes(() => page.locator(".patch-name b").textContent(), name);
  const voice = (number) => page.locator(".bank-voices button").nth(number - 1);
  const report = (text) => page.locator(".import-report").getByText(text).waitFor();
  await button(page, "Stay silent").click();

  async function downloaded(name) {
    const [download] = await Promise.all([page.waitForEvent("download"), button(page, name).click()]);
    return [download.suggestedFilename(), await Deno.readFile(await download.path())];
  }

  await bench.step(t, "a dropped bank plays its first voice, and buttons and keys step through it", async () => {
    await dropFile(page, "First.syx", bankFile());
    await plays("VOICE 1");
    await report("Added 32 voices.");
    await button(page, "Previous voice, or [").click();
    await plays("VOICE 32");
    for (let count = 0; count < 5; count++) await page.keyboard.press("]");
    await plays("VOICE 5");
    await service.request("DELETE", "/api/patches/VOICE 21");
    await becomes(() => voice(21).isDisabled(), true);
    await voice(20).click();
    await page.keyboard.press("ArrowRight");
    await plays("VOICE 22");
    await voice(22).and(page.locator(":focus[aria-current=true]")).waitFor();
    await page.keyboard.press("Control+z");
    await plays("VOICE 20");
  });

  await bench.step(t, "a bank that comes again adds only what is missing, and says what was mended", async () => {
    const damaged = bankFile();
    damaged[damaged.length - 2] ^= 1;
    await dropFile(page, "Again.syx", damaged);
    await report("Added 1 voice; the library had 31 already.");
    await report(/^Mended Again\.syx: .*checksum/);
    await plays("VOICE 1");
  });

  await bench.step(t, "one click puts the bank on free program numbers", async () => {
    const first = Number(await page.getByLabel("First program").inputValue());
    assert.deepEqual((await service.get("/api/programs")).filter(({ program }) => program >= first), []);
    await button(page, "Put on programs").click();
    await button(page, "On programs").waitFor();
    await service.post("/api/midi", { bytes: [0xb0, 0, first + 6 >> 7, 0xc0, first + 6 & 127, 0xb0, 0, 0] });
    await voice(7).and(page.locator("[aria-current=true]")).waitFor();
  });

  await bench.step(t, "an export says what a DX7 cannot hold, and gives back the bytes that came in", async () => {
    await voice(3).click();
    await plays("VOICE 3");
    await service.patch("/api/patch", { params: { "pll.on": true } });
    await button(page, "Export for a DX7").click();
    await page.getByText("a DX7 cannot hold PLL").waitFor();
    await page.getByText("Save first").waitFor();
    await page.getByLabel("The DX7 receives on channel").selectOption("4");
    assert.deepEqual(await downloaded("Download the voice"), ["VOICE 3.syx", voiceFile(madeVoice(3), 4)]);
    assert.deepEqual(await downloaded("Download the bank"), ["First.syx", bankFile(madeVoices(), 4)]);
    await button(page, "Close").click();
  });

  await bench.step(t, "files of every kind are chosen together, and a bad one holds up none", async () => {
    const files = {
      "letter.txt": joined("Dear friend"),
      "one.syx": voiceFile(madeVoice(100)),
      "Raw": joined(...madeVoices(4, 200).map(packed)),
      "some.zip": zipOf([{ path: "deep/Zipped.syx", bytes: bankFile(madeVoices(32, 300)) }]),
    };
    await page.keyboard.press("Control+k");
    await page.locator("dialog input[type=file]").setInputFiles(
      Object.entries(files).map(([name, bytes]) => ({ name, mimeType: "", buffer: Buffer.from(bytes) })),
    );
    await plays("VOICE 200");
    await report("Added 37 voices from 2 banks.");
    await report(/^Left out letter\.txt: /);
    await page.getByRole("combobox", { name: "Bank" }).selectOption({ label: "Single voices" });
    await becomes(() => page.locator(".bank-voices span").allTextContents(), ["VOICE 100"]);
    await page.getByRole("combobox", { name: "Bank" }).selectOption({ label: "Zipped" });
    await page.reload();
    await voice(2).click();
    await plays("VOICE 301");
    bench.assertQuiet(/status of 400/);
  });

  await bench.step(t, "a dropped folder is imported with the folders in it", async () => {
    const folder = `${service.folder.path}/dropped`;
    await Deno.mkdir(`${folder}/inner`, { recursive: true });
    await Deno.writeFile(`${folder}/inner/Nested.syx`, bankFile(madeVoices(32, 400)));
    const devTools = await page.context().newCDPSession(page);
    for (const type of ["dragEnter", "dragOver", "drop"]) {
      const data = { items: [], files: [folder], dragOperationsMask: 1 };
      await devTools.send("Input.dispatchDragEvent", { type, x: 400, y: 400, data });
    }
    await plays("VOICE 400");
  });

  await bench.step(t, "in a multi the bank, the editor and the export are the chosen part's", async () => {
    await service.request("PUT", "/api/multi", { parts: [{ channel: 1 }, { channel: 2 }] });
    await page.locator(".part-name").nth(1).click();
    await dropFile(page, "First.syx", bankFile());
    await plays("VOICE 1");
    await page.keyboard.press("]");
    await plays("VOICE 2");
    await button(page, "Export for a DX7").click();
    assert.deepEqual(await downloaded("Download the voice"), ["VOICE 2.syx", voiceFile(madeVoice(2))]);
    await button(page, "Close").click();
    await page.getByRole("switch", { name: "DX op 2 on" }).click();
    const sounds = async () =>
      (await service.get("/api/multi")).parts.map(({ patch }) => [patch.name, patch.params["dx2.on"]]);
    await becomes(sounds, [["init", true], ["VOICE 2", false]]);
  });
});
