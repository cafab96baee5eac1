import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import {
  Bench,
  browserTest,
  button,
  centreOf,
  dragBy,
  dropFile,
  eachDetailsPage,
  knob,
  shows,
} from "../../support/browser.ts";
import { becomes, until } from "../../support/until.ts";

const MARKUP = `<img src=x onerror="alert(1)"><b>&amp;`;

browserTest("the panel as an editor", async (t) => {
  await using bench = await Bench.start();
  const { service } = bench;
  const page = await bench.open();
  const mix = knob(page, "PLL mix");
  const patchName = () => page.locator(".patch-name b").textContent();
  const unsaved = page.locator(".unsaved");
  await button(page, "Stay silent").click();

  await bench.step(t, "every row of the parameter table has one control", async () => {
    const ids = (await service.get("/api/params")).map(({ id }) => id);
    const knobs = Object.keys(await service.get("/api/knobs"));
    const found = new Set();
    async function look() {
      const shown = await page.locator("[data-target]").evaluateAll((all) => all.map(({ dataset }) => dataset.target));
      assert.equal(new Set(shown).size, shown.length);
      for (const target of shown) found.add(target);
      return shown;
    }
    const atFirst = ids.filter((id) => !/^(dx|noise\.|mod(?!1\.)\d|op\d\.hertz)/.test(id));
    assert.deepEqual((await look()).sort(), [...atFirst, "dx.on", ...knobs].sort());
    await page.getByRole("radio", { name: "Noise" }).check();
    const unfolded = ids.flatMap((id) =>
      /^mod\d+\.source$/.test(id) ? [[id, "key"]] : /^op\d\.fixed$/.test(id) ? [[id, true]] : []
    );
    await service.patch("/api/patch", { params: Object.fromEntries(unfolded) });
    await page.getByText("16 of 16 rows").waitFor();
    await look();
    await page.getByRole("switch", { name: "Six operators" }).click();
    await eachDetailsPage(page, look);
    assert.deepEqual([...found].sort(), [...ids, ...knobs].sort());
  });

  await bench.step(t, "a turned knob shows in the API and in a second tab, and MIDI turns it in both", async () => {
    await using other = await bench.open();
    await dragBy(knob(page, "FM 1 knob"), 0, 100);
    await becomes(async () => (await service.get("/api/knobs")).fm1, 0.5);
    await shows(knob(other, "Operator 2 level"), "0.25 π");
    await service.post("/api/midi", { bytes: [0xb0, 103, 0, 0xb0, 103, 127] });
    for (const tab of [page, other]) await shows(knob(tab, "Operator 3 level"), "1 π");
  });

  await bench.chromiumStep(t, "a turned knob is told what changed, and not the whole sound", async () => {
    await using tab = await bench.open();
    const received: string[] = [];
    tab.on("websocket", (socket) => socket.on("framereceived", ({ payload }) => received.push(String(payload))));
    await tab.reload();
    await shows(knob(tab, "PLL mix"), await mix.getAttribute("aria-valuetext"));
    received.length = 0;
    await dragBy(knob(tab, "PLL mix"), 0, -100);
    await until(() => received.some((text) => text.includes('"pll.mix":0.5}')));
    await until(() => received.some((text) => text.includes('"reply"')));
    assert.deepEqual(received.filter((text) => text.includes("amp.attack")), []);
  });

  await bench.step(t, "a group that says when it is shown comes and goes", async () => {
    await using tab = await bench.open();
    await tab.route("**/main.js", async (route) => {
      const script = await (await fetch(route.request().url())).text();
      const body = script.replace('id:"wah",', 'id:"wah",shown:{while:"arp.on",is:true},');
      await route.fulfill({ body, contentType: "text/javascript" });
    });
    await tab.reload();
    await tab.locator(".piano").waitFor();
    for (const on of [false, true, false]) {
      await service.patch("/api/patch", { params: { "arp.on": on } });
      await becomes(() => tab.locator('#wah, [data-group="wah"]').count(), on ? 2 : 0);
    }
  });

  await bench.step(t, "a knob takes a drag, a fine drag, the wheel, keys and a double click", async () => {
    await dragBy(mix, 0, -100);
    await bench.holds("pll.mix", 0.5);
    await page.keyboard.down("Shift");
    await dragBy(mix, 0, 50);
    await page.keyboard.up("Shift");
    await bench.holds("pll.mix", 0.525);
    for (const [key, value] of [["Home", 0], ["PageUp", 0.1], ["ArrowUp", 0.11], ["Shift+ArrowLeft", 0.109]]) {
      await page.keyboard.press(key);
      await bench.holds("pll.mix", value);
    }
    await mix.hover();
    const scrolled = await page.evaluate(() => scrollY);
    await page.mouse.wheel(0, -120);
    await bench.holds("pll.mix", 0.12);
    assert.equal(await page.evaluate(() => scrollY), scrolled);
    await mix.dblclick();
    await bench.holds("pll.mix", 1);
  });

  await bench.step(t, "a value can be typed, without playing notes, and a bad one changes nothing", async () => {
    const cutoff = knob(page, "Filter cutoff");
    const { length } = await service.get("/api/monitor");
    await cutoff.press("Enter");
    await page.keyboard.type("a5\n");
    await bench.holds("filter.cutoff", 880);
    await page.keyboard.type("99k\n");
    await page.getByText("it takes 20 Hz to 20 kHz").waitFor();
    await page.keyboard.press("Escape");
    await shows(cutoff, "880 Hz");
    await page.keyboard.type("1.2k\n");
    await bench.holds("filter.cutoff", 1200);
    assert.equal((await service.get("/api/monitor")).length, length);
  });

  await bench.step(t, "an envelope is dragged by its corners, and one undo takes a whole drag back", async () => {
    await dragBy(page.locator('[data-moves="amp.decay"]'), 20, -200);
    await bench.holds("amp.sustain", 0);
    await until(async () => await bench.value("amp.decay") > 1);
    await page.keyboard.press("Control+z");
    await bench.holds("amp.sustain", 1);
    assert.equal(await bench.value("amp.decay"), 0.3);
    await page.keyboard.press("Control+Shift+z");
    await bench.holds("amp.sustain", 0);
  });

  await bench.step(t, "a knob's menu routes an LFO to it, which draws its ring", async () => {
    const cutoff = knob(page, "Filter cutoff");
    await becomes(() => page.locator(".knob-ring").count(), 0);
    await cutoff.click({ button: "right" });
    await page.getByRole("menuitem", { name: "Modulate: LFO 1" }).click();
    await bench.holds("mod1.target", "filter.cutoff");
    await cutoff.locator(".knob-ring").waitFor();
  });

  await bench.step(t, "a controller is learned from a knob, and forgotten in the settings", async () => {
    await mix.click({ button: "right" });
    await page.getByRole("menuitem", { name: "MIDI learn" }).click();
    await page.getByText("Move a MIDI controller for PLL mix").waitFor();
    await service.post("/api/midi", { bytes: [0xb0, 21, 126, 0xb0, 21, 127] });
    await page.getByTitle("Learned: CC 21").waitFor();
    await service.post("/api/midi", { bytes: [0xb0, 21, 127, 0xb0, 21, 0] });
    await shows(mix, "0%");
    await button(page, "Settings").click();
    await page.getByLabel("Channel", { exact: true }).selectOption("3");
    await becomes(async () => (await service.get("/api/settings")).channel, 3);
    await page.getByRole("radio", { name: "Controllers" }).check();
    await button(page, "Forget CC 21").click();
    await becomes(() => service.get("/api/mappings"), []);
    await button(page, "Close").click();
    await service.patch("/api/settings", { channel: "all" });
  });

  await bench.step(
    t,
    "a controller gains a target from a knob's menu, and a range there or in the settings",
    async () => {
      const ranges = async () => (await service.get("/api/mappings")).map(({ target, min, max }) => [target, min, max]);
      const choose = async (name: string) => {
        await mix.click({ button: "right" });
        await page.getByRole("menuitem", { name }).click();
      };
      await service.post("/api/mappings", { controller: 21, target: "filter.cutoff" });
      await page.getByTitle("Learned: CC 21").first().waitFor();
      await choose("Add to a learned controller");
      await page.getByText("Move a MIDI controller for PLL mix").waitFor();
      await service.post("/api/midi", { bytes: [0xb0, 21, 0] });
      await service.patch("/api/patch", { params: { "pll.mix": 0.4 } });
      await shows(mix, "40%");
      await choose("Set the top of CC 21 here");
      await becomes(ranges, [["filter.cutoff", undefined, undefined], ["pll.mix", undefined, 0.4]]);

      await button(page, "Settings").click();
      await page.getByRole("radio", { name: "Controllers" }).check();
      await becomes(() => page.getByLabel("Top of CC 21 for PLL mix").inputValue(), "40%");
      await button(page, "Invert CC 21 for PLL mix").click();
      const bottom = page.getByLabel("Bottom of CC 21 for Filter cutoff");
      for (const typed of ["1.2k", "loud"]) {
        await bottom.fill(typed);
        await bottom.press("Enter");
        await becomes(() => bottom.inputValue(), "1.2 kHz");
      }
      await page.locator(".message.problem", { hasText: `cannot be "loud"` }).waitFor();
      await becomes(ranges, [["filter.cutoff", 1200, undefined], ["pll.mix", 0.4, 0]]);
      await button(page, "Forget CC 21 for Filter cutoff").click();
      await button(page, "Forget CC 21").click();
      await becomes(ranges, []);

      await page.getByLabel("Send knob moves").check();
      await becomes(async () => (await service.get("/api/settings")).send_knobs, true);
      await button(page, "Close").click();
      await knob(page, "FM 1 knob").press("End");
      await bench.holds("op2.level", 1);
      await service.patch("/api/settings", { send_knobs: false });
    },
  );

  await bench.step(t, "the CV page shows voltages and edits routes, and a refused figure goes back", async () => {
    await button(page, "Settings").click();
    await page.getByRole("radio", { name: "CV" }).check();
    await service.patch("/api/cv", { inputs: { aux2: -2.5 } });
    await page.getByRole("row", { name: "aux2 −2.50 V" }).waitFor();
    await button(page, "Add a route").click();
    const depth = page.getByLabel("Route 1 depth");
    for (const figure of ["0.5", "99"]) {
      await depth.fill(figure);
      await depth.press("Enter");
      await becomes(async () => (await service.get("/api/cv/settings")).routes[0]?.depth, 0.5);
    }
    await page.locator(".message.problem", { hasText: "depth" }).waitFor();
    await becomes(() => depth.inputValue(), "0.5");
    await button(page, "Remove route 1").click();
    await becomes(async () => (await service.get("/api/cv/settings")).routes, []);
    await button(page, "Close").click();
  });

  await bench.step(t, "a sound is saved, outlasts a reload, and its edits can still be undone", async () => {
    await dragBy(mix, 0, -50);
    await unsaved.waitFor();
    await page.keyboard.press("Control+s");
    await page.getByLabel("Tags").waitFor();
    await page.keyboard.type("Shard");
    await page.getByLabel("Tags").fill("bell, bright");
    await page.keyboard.press("Enter");
    await unsaved.waitFor({ state: "detached" });
    const { params, tags } = await service.get("/api/patches/Shard");
    assert.deepEqual({ params, tags }, { params: { "pll.mix": 0.75 }, tags: ["bell", "bright"] });
    await page.reload();
    await shows(mix, "75%");
    await button(page, "Undo").click();
    await bench.holds("pll.mix", 1);
    await unsaved.waitFor();
    await becomes(patchName, "Shard");
  });

  await bench.step(
    t,
    "the browser finds a patch by word and tag, and undo brings back what a load replaced",
    async () => {
      await service.request("PUT", "/api/patches/Anvil", { tags: ["scrap"], description: "Zinc", params: {} });
      await dragBy(mix, 0, -200);
      await page.keyboard.press("Control+k");
      await button(page, "scrap").click();
      const tags = await page.locator(".tags button").allTextContents();
      assert.ok(tags[0] === "mine" && tags.indexOf("scrap") < tags.indexOf("pll"), tags.join());
      await becomes(() => page.locator(".patches b").allTextContents(), ["Anvil"]);
      await button(page, "scrap").click();
      await page.getByLabel("Search patches").fill("zinc ANV");
      await page.keyboard.press("Enter");
      await becomes(patchName, "Anvil");
      await page.locator('[data-note="60"]').click();
      await becomes(async () => (await service.get("/api/monitor")).at(-1)?.text, "channel 1: note off C4");
      await button(page, "Delete").click();
      await page.getByText("No patch matches").waitFor();
      await button(page, "Recover").click();
      await page.getByRole("region", { name: "Deleted" }).getByRole("button").click();
      await page.getByText(`"Anvil" is back`).waitFor();
      await button(page, "Undo").click();
      await becomes(patchName, "init");
      await shows(mix, "0%");
    },
  );

  await bench.step(t, "a save gives a program number, and what it replaced can be brought back", async () => {
    const programs = async () => (await service.get("/api/patches")).find(({ name }) => name === "Reed").programs;
    await service.request("PUT", "/api/patches/Reed", { params: { "pll.mix": 0.25 } });
    await service.request("PUT", "/api/programs/100", { name: "Reed" });
    await button(page, "Save").click();
    await page.getByLabel("Name", { exact: true }).fill("Reed");
    await becomes(() => page.getByLabel("MIDI program").inputValue(), "100");
    await page.getByLabel("MIDI program").fill("16");
    await page.getByText(`Takes the number from "Flute"`).waitFor();
    await button(page, "Replace").click();
    await page.getByText(`Saved "Reed"`).waitFor();
    assert.deepEqual([await programs(), (await service.get("/api/patches/Reed")).description], [[16], ""]);
    await page.keyboard.press("Control+k");
    await button(page, "Recover").click();
    await page.getByRole("listitem").filter({ hasText: "Reed version 1" }).getByRole("button").click();
    await page.getByText(`"Reed" is back`).waitFor();
    await bench.holds("pll.mix", 0.25);
    await page.keyboard.press("Control+k");
    await page.getByLabel("Search patches").waitFor();
    await page.locator(".patches [aria-current=true]").waitFor();
    const listed = (await service.get("/api/patches")).map(({ name }) => name);
    await page.getByLabel("Search patches").press("ArrowDown");
    await becomes(patchName, listed[listed.indexOf("Reed") + 1]);
    await button(page, "Close").click();
  });

  await bench.step(t, "a patch named like markup stays text, in and out", async () => {
    const patch = { format: 1, name: MARKUP, description: MARKUP, tags: ["<i>x</i>"], params: { "op2.level": 0.5 } };
    await dropFile(page, "odd.json", JSON.stringify(patch));
    await becomes(patchName, MARKUP);
    await button(page, "Save").click();
    await page.keyboard.press("Enter");
    await page.getByText(`Saved "${MARKUP}"`).waitFor();
    await page.locator(".patch-name").click();
    await becomes(() => page.locator(".patches [aria-current=true] b").textContent(), MARKUP);
    assert.equal(await page.locator("img[src=x], i").count(), 0);
    const { text } = await bench.download(button(page, "Export"));
    assert.deepEqual(JSON.parse(text), patch);

    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, "Import").click()]);
    await chooser.setFiles({ name: "bad.json", mimeType: "", buffer: Buffer.from(`{"params": {"pll.mx": 1}}`) });
    await page.getByText(/bad\.json.*did you mean "pll\.mix"/).waitFor();
    await dropFile(page, "cut.json", "{\n");
    await page.getByText(/^cut\.json, line 2: a closing/).waitFor();
    await dropFile(page, "gig.json", JSON.stringify(await service.get("/api/setup")));
    await page.getByText("gig.json is a setup").waitFor();
    assert.equal(await bench.value("op2.level"), 0.5);
    await button(page, "Close").click();
    bench.assertQuiet(/status of 400/);
  });

  await bench.step(t, "the display shows the service's frame, and the encoder works its menu", async () => {
    const frame = async () => (await fetch(`${service.url}/api/oled`)).bytes();
    const litOnPage = () =>
      page.locator(".oled").evaluate((canvas) =>
        canvas.getContext("2d").getImageData(0, 0, 128, 8).data.filter((_, at) => at % 4 === 3).join()
      );
    const topOf = (bytes) => Array.from({ length: 1024 }, (_, at) => 255 * (bytes[at % 128] >> (at >> 7) & 1)).join();
    const before = topOf(await frame());
    const { x, y } = await centreOf(page.locator(".encoder-knob"));
    await page.mouse.click(x, y);
    await until(async () => {
      const now = topOf(await frame());
      return now !== before && now === await litOnPage();
    });
  });
});
