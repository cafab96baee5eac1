import assert from "node:assert/strict";
import { Bench, browserTest, button, centreOf, dragBy, dropFile, knob, shows } from "../../support/browser.ts";
import { becomes, until } from "../../support/until.ts";

const patch = (name, mix) => ({ format: 1, name, params: { "pll.mix": mix } });
const TRIO = [
  { patch: patch("Low", 0.1), channel: 1, keys: [0, 59] },
  { patch: patch("High", 0.2), channel: 1, keys: [60, 127] },
  { patch: patch("Other", 0.3), channel: 2 },
];

browserTest("the panel with parts", async (t) => {
  await using bench = await Bench.start();
  const { service } = bench;
  const page = await bench.open();
  await button(page, "Stay silent").click();
  const mix = knob(page, "PLL mix");
  const card = (part) => page.locator(".part-name").nth(part - 1);
  const names = () => page.locator(".part-name b").allTextContents();
  const chosenName = () => page.locator(".patch-name b").textContent();
  const multiName = () => page.locator(".multi-name b").textContent();
  const ofParts = async (read) => (await service.get("/api/multi")).parts.map(read);
  const mixes = (...values) => becomes(() => ofParts(({ patch }) => patch.params["pll.mix"] ?? 1), values);
  const fields = (field, ...values) => becomes(() => ofParts((part) => part[field]), values);
  const heldBy = async (part) =>
    (await service.get(`/api/voices?part=${part}`)).filter(({ state }) => state === "held").map(({ note }) => note);
  const held = (...notes) => becomes(() => Promise.all([1, 2, 3].map(heldBy)), notes);
  const undo = () => button(page, "Undo").click();
  const key = (note) => page.locator(`[data-note="${note}"]`);
  /** As a second finger would, while the mouse is busy. */
  const choose = (part) => card(part).evaluate((element) => element.click());

  async function press(element) {
    const { x, y } = await centreOf(element);
    await page.mouse.move(x, y);
    await page.mouse.down();
    return (up) => page.mouse.move(x, y - up);
  }

  /** From an open browser. */
  async function bringBack(name, hasText) {
    await button(page, "Recover").click();
    const lost = page.getByRole("region", { name }).getByRole("listitem").filter({ hasText });
    await lost.first().getByRole("button").click();
    await page.getByRole("dialog").waitFor({ state: "detached" });
  }

  /** Starts from the trio, with part 1 chosen. */
  function step(name, fn) {
    return t.step(name, async () => {
      await service.post("/api/panic");
      for (const [name, parts] of [["between", [{}, {}]], ["Trio", TRIO]]) {
        await service.request("PUT", "/api/multi", { name, parts });
        await becomes(multiName, name);
      }
      await page.keyboard.press("Escape");
      await page.getByLabel("Dismiss").evaluateAll((buttons) => buttons.forEach((button) => button.click()));
      await card(1).click();
      await fn();
      bench.assertQuiet();
    });
  }

  await t.step("one patch shows no parts until they are asked for, and a new part takes a patch", async () => {
    assert.equal(await page.locator("#parts, .key-ranges").count(), 0);
    const first = await chosenName();
    await button(page, "Parts").click();
    await button(page, "Add a part").click();
    await becomes(chosenName, "init");
    await page.keyboard.press("Control+k");
    await page.getByRole("dialog", { name: "Patches for part 2" }).getByRole("searchbox").fill("marimba");
    await page.keyboard.press("Enter");
    await becomes(() => ofParts(({ patch }) => patch.name), [first, "Marimba"]);
    await button(page, "Close").click();
    await undo();
    await becomes(names, [first, "init"]);
    await undo();
    await becomes(names, [first]);
    await button(page, "Parts").click();
    await page.locator("#parts").waitFor({ state: "detached" });
    bench.assertQuiet();
  });

  await step("knobs show and edit the chosen part, and undo goes to the part that was edited", async () => {
    await card(2).click();
    await shows(mix, "20%");
    await dragBy(mix, 0, 100);
    await mixes(0.1, 0.7, 0.3);
    await card(3).click();
    await service.patch("/api/patch?part=3", { params: { "pll.mix": 0.4 } });
    await shows(mix, "40%");
    await page.reload();
    await becomes(chosenName, "Other");
    await undo();
    await mixes(0.1, 0.7, 0.3);
    await undo();
    await mixes(0.1, 0.2, 0.3);
    await becomes(chosenName, "High");
  });

  await step("a drag or a typed value does not go on to another part", async () => {
    const moveTo = await press(mix);
    await moveTo(20);
    await mixes(0.2, 0.2, 0.3);
    await choose(3);
    await moveTo(120);
    await page.mouse.up();
    await mix.press("9");
    await page.locator(".knob-entry").waitFor();
    await choose(2);
    await page.locator(".knob-entry").waitFor({ state: "detached" });
    await mix.press("ArrowUp");
    await mixes(0.2, 0.21, 0.3);
  });

  await step("a drag stays with its part when an earlier one is removed, and ends when its own is", async () => {
    await card(2).click();
    const moveTo = await press(mix);
    await service.request("DELETE", "/api/multi/parts/1");
    await becomes(names, ["High", "Other"]);
    await moveTo(40);
    await mixes(0.4, 0.3);
    await service.request("DELETE", "/api/multi/parts/1");
    await becomes(names, ["Other"]);
    await moveTo(100);
    await page.mouse.up();
    for (const expected of [[0.4, 0.3], [0.2, 0.3], [0.1, 0.2, 0.3]]) {
      await undo();
      await mixes(...expected);
    }
  });

  await step("a double click removes one part, and undo puts it back in its place", async () => {
    await card(3).click();
    const { x, y } = await centreOf(button(page, "Remove part 1"));
    await page.mouse.click(x, y);
    await becomes(names, ["High", "Other"]);
    await page.mouse.down({ clickCount: 2 });
    await page.mouse.up({ clickCount: 2 });
    assert.equal(await chosenName(), "Other");
    await service.patch("/api/multi/parts/1", { level: -6 });
    await undo();
    await fields("level", 0, 0);
    await undo();
    await becomes(names, ["Low", "High", "Other"]);
    await button(page, "Remove part 2").dblclick();
    await becomes(names, ["Low", "Other"]);
    await button(page, "Part 2 mute").click();
    await fields("mute", false, true);
  });

  await step("the mixer and the settings change one field of one part", async () => {
    await knob(page, "Part 2 level").press("Enter");
    await page.keyboard.type("-4.5\n");
    await dragBy(knob(page, "Part 3 pan"), 0, 50);
    await button(page, "Part 3 solo").click();
    await button(page, "Audio input").click();
    await button(page, "CV pairs in 2").click();
    await card(2).click();
    const picks = {
      channel: "10",
      "highest key": "C3",
      "lowest velocity": "64",
      transpose: "−12 st",
      "fixed note": "A4",
      "choke group": "3",
      output: "Direct",
    };
    for (const [name, label] of Object.entries(picks)) await page.getByLabel(`Part 2 ${name}`).selectOption({ label });
    for (const name of ["Audio input", "CV knobs", "CV pairs out 4", "CV pairs in 2"]) await button(page, name).click();
    await fields("cv_in", [], [2], []);
    const { patch: _, ...settings } = await service.get("/api/multi/parts/2");
    assert.deepEqual(settings, {
      ...{ channel: 10, keys: [48, 48], velocities: [64, 127], transpose: -12, note: 69, choke: 3, output: "direct" },
      ...{ level: -4.5, pan: 0, send: 0, skip: [], mute: false, solo: false },
      ...{ input: true, cv_knobs: true, cv_in: [2], cv_out: [4], part: 2, warnings: [] },
    });
    await fields("pan", 0, 0, 0.5);
    await fields("solo", false, false, true);
    await undo();
    await fields("cv_in", [2], [], []);
  });

  await step("a key range lines up with its keys, and its ends follow a drag and the keyboard", async () => {
    await dragBy(knob(page, "High end of part 1"), 0, 0);
    await press(knob(page, "Low end of part 2"));
    const { x, y } = await centreOf(key(66));
    await page.mouse.move(x, y, { steps: 3 });
    await page.mouse.up();
    await fields("keys", [0, 59], [66, 127], [0, 127]);
    for (const name of ["PageDown", "PageDown", "PageDown", "ArrowLeft"]) {
      await knob(page, "High end of part 2").press(name);
    }
    await fields("keys", [0, 59], [66, 90], [0, 127]);
    const [bar, low, high] = await Promise.all(
      [page.locator(".key-range.chosen"), key(66), key(90)].map((element) => element.boundingBox()),
    );
    assert.ok(Math.abs(bar.x - low.x) < 1 && Math.abs(bar.x + bar.width - high.x - high.width) < 1);
    await knob(page, "Low end of part 2").press("End");
    await fields("keys", [0, 59], [90, 90], [0, 127]);
  });

  await step("a send and the hall are turned and undone, whichever part is chosen", async () => {
    const hall = (id, value) => becomes(async () => (await service.get("/api/multi")).params?.[`hall.${id}`], value);
    await dragBy(knob(page, "Part 2 send"), 0, 80);
    await fields("send", 0, 0.4, 0);
    await knob(page, "Hall decay").press("6");
    await page.keyboard.press("Enter");
    await hall("decay", 6);
    await service.patch("/api/patch", { params: { "hall.size": 0.9 } });
    await shows(knob(page, "Hall size"), "90%");
    await card(3).click();
    await undo();
    await hall("size", undefined);
    await undo();
    await shows(knob(page, "Hall decay"), "2.5 s");
    await hall("decay", undefined);
    await undo();
    await fields("send", 0, 0, 0);
    assert.equal(await chosenName(), "Other");
    await knob(page, "Part 2 send").press("m");
    await becomes(() => page.getByRole("menuitem").allTextContents(), ["Type a value", "Reset to 0%", "MIDI learn"]);
  });

  await step("undo brings back the hall that a multi of one part replaced", async () => {
    const lone = (mix, decay) => ({ params: { "hall.decay": decay }, parts: [{ patch: patch(`Lone ${decay}`, mix) }] });
    await service.request("PUT", "/api/multi", lone(0.5, 9));
    await becomes(chosenName, "Lone 9");
    await service.request("PUT", "/api/multi", lone(0.6, 1));
    await becomes(chosenName, "Lone 1");
    await undo();
    await mixes(0.5);
    assert.deepEqual((await service.get("/api/multi")).params, { "hall.decay": 9 });
  });

  await step("skipped keys are added, drawn as gaps over their keys, taken away and undone", async () => {
    for (const label of ["G#2", "F#2", "G2"]) await page.getByLabel("Part 1 key to skip").selectOption({ label });
    await fields("skip", [42, 43, 44], [], []);
    const [gap, low, high] = await Promise.all(
      [page.locator(".range-gap"), key(42), key(44)].map((element) => element.boundingBox()),
    );
    assert.ok(Math.abs(gap.x - low.x) < 1 && Math.abs(gap.x + gap.width - high.x - high.width) < 1);
    await button(page, "Stop skipping G2").dblclick();
    await fields("skip", [42, 44], [], []);
    assert.equal(await page.locator(".range-gap").count(), 2);
    await undo();
    await fields("skip", [42, 43, 44], [], []);
  });

  await step("a factory multi loads, and cannot be deleted", async () => {
    const { name } = (await service.get("/api/multis")).find(({ factory }) => factory);
    await page.locator(".multi-name").click();
    await page.locator(".patches button", { has: page.getByText(name, { exact: true }) }).click();
    await becomes(multiName, name);
    assert.ok(await button(page, "Delete").isDisabled());
  });

  await step("a kit draws the ranges that are in sight, and always the chosen one", async () => {
    const labels = () => page.locator(".range-label").allInnerTexts();
    const parts = [10, 61, 62, 127].map((key) => ({ keys: [key, key] }));
    await service.request("PUT", "/api/multi", { name: "Kit", parts });
    await becomes(labels, ["‹ 1", "2", "3"]);
    await card(4).click();
    await becomes(labels, ["2", "3", "4 ›"]);
  });

  await step("a part with all keys on another channel has no bar, since the piano does not play it", async () => {
    const parts = [{ channel: 1 }, { channel: 2 }, { channel: "all" }, { channel: 2, keys: [48, 72] }];
    const bars = () =>
      page.locator(".key-range").evaluateAll((all) => all.map(({ title }) => title.replace(/ .* ·/, "")));
    await service.request("PUT", "/api/multi", { name: "Band", parts });
    await card(1).click();
    await becomes(bars, ["1 all keys", "3 all keys", "4 C3 to C5"]);
    await card(2).click();
    await becomes(bars, ["2 all keys", "3 all keys", "4 C3 to C5"]);
  });

  await step("part 1 shows the jacks that it has because no part is given them", async () => {
    const byDefault = () => page.locator(".by-default").evaluateAll((jacks) => jacks.map(({ ariaLabel }) => ariaLabel));
    await service.patch("/api/multi/parts/1", { cv_in: [1] });
    await service.patch("/api/multi/parts/2", { input: true, cv_in: [2, 3], cv_out: [1, 2, 3, 4] });
    await becomes(byDefault, ["CV knobs", "CV pairs in 4"]);
    await card(2).click();
    await becomes(byDefault, []);
  });

  await step("the keys play the chosen part's channel, and nothing sticks when the choice changes", async () => {
    await page.keyboard.down("a");
    await press(key(48));
    await held([48], [60], []);
    await page.getByRole("img", { name: "Part 2 is sounding" }).waitFor();
    await page.getByRole("img", { name: "1 of 4 voices sounding" }).waitFor();
    await page.mouse.up();
    await card(3).click();
    await page.getByRole("img", { name: "0 of 4 voices sounding" }).waitFor();
    await press(key(60));
    await held([], [60], [60]);
    await page.keyboard.up("a");
    await held([], [], [60]);
    await page.mouse.up();
    await held([], [], []);

    await button(page, "Sustain").click();
    await (await press(knob(page, "Pitch wheel")))(45);
    await choose(1);
    await page.mouse.up();
    await button(page, "Sustain").click();
    await becomes(async () => (await service.get("/api/monitor")).slice(-6).map(({ bytes }) => bytes), [
      [0xb1, 64, 127],
      [0xe1, 127, 127],
      [0xb1, 64, 0],
      [0xb0, 64, 127],
      [0xe1, 0, 64],
      [0xb0, 64, 0],
    ]);
  });

  await step("controllers are learned for a part's sound, for its mixer and for the set list", async () => {
    await service.request("PUT", "/api/set_list", { channel: null, entries: [{ patch: "Marimba" }] });
    await card(2).click();
    const controls = [
      mix,
      knob(page, "Part 3 level"),
      button(page, "Part 1 mute"),
      button(page, "Next in the set list"),
    ];
    for (const [index, control] of controls.entries()) {
      await control.click({ button: "right" });
      await page.getByRole("menuitem", { name: "MIDI learn" }).click();
      await page.locator(".control.learning").waitFor();
      await service.post("/api/midi", { bytes: [0xb0, 40 + index, 1, 0xb0, 40 + index, 0] });
      await page.getByTitle(`Learned: CC ${40 + index}`).waitFor();
    }
    await card(1).click();
    await page.getByTitle("Learned: CC 40").waitFor({ state: "detached" });
    await button(page, "Settings").click();
    await page.getByLabel("Held keys").selectOption("Keep the old sound");
    await becomes(async () => (await service.get("/api/settings")).held_notes, "keep");
    await page.getByRole("radio", { name: "Controllers" }).check();
    await becomes(() => page.locator(".mapping-target").allTextContents(), [
      "PLL mix, part 2",
      "Level, part 3",
      "Mute, part 1",
      "Next in the set list",
    ]);
    await button(page, "Forget CC 41").click();
    await becomes(async () => (await service.get("/api/mappings")).map(({ controller }) => controller), [40, 42, 43]);
    await service.request("PUT", "/api/set_list", { channel: null, entries: [] });
  });

  await step("a part's patch is saved, and a sound that a load displaced comes back to the chosen part", async () => {
    await card(3).click();
    await page.keyboard.press("Control+s");
    await page.getByLabel("Name", { exact: true }).fill("Third");
    await page.keyboard.press("Enter");
    await becomes(names, ["Low", "High", "Third"]);
    assert.deepEqual((await service.get("/api/patches/Third")).params, { "pll.mix": 0.3 });
    await card(2).click();
    await dropFile(page, "new.json", JSON.stringify(patch("Dropped", 0.9)));
    await mixes(0.1, 0.9, 0.3);
    await card(3).dblclick();
    await bringBack("Replaced before they were saved", "High");
    await mixes(0.1, 0.9, 0.2);
  });

  await step("a multi is saved, downloaded, deleted and recovered", async () => {
    const browse = () => page.locator(".multi-name").click();
    for (const level of [-1, -2]) {
      await service.patch("/api/multi/parts/1", { level });
      await page.locator(".multi-name .unsaved").waitFor();
      await button(page, "Save multi").click();
      await page.getByLabel("Name", { exact: true }).fill("Band");
      await page.keyboard.press("Enter");
      await page.locator("dialog, .multi-name .unsaved").first().waitFor({ state: "detached" });
    }
    await service.patch("/api/multi/parts/1", { level: -3 });
    await browse();
    await page.locator(".patches button", { has: page.getByText("Band", { exact: true }) }).click();
    await fields("level", -2, 0, 0);
    await bringBack("Replaced before they were saved", "Band");
    await fields("level", -3, 0, 0);
    await browse();
    await bringBack("Earlier versions of Band", "version 1");
    await fields("level", -1, 0, 0);
    await browse();
    const { text } = await bench.download(button(page, "Export"));
    const file = JSON.parse(text);
    assert.deepEqual([file.name, file.parts], ["Band", TRIO.with(0, { ...TRIO[0], level: -1 })]);
    await button(page, "mine").click();
    await becomes(() => page.locator(".patches b").allTextContents(), ["Band"]);
    await button(page, "Delete").click();
    await page.getByText("No multi matches").waitFor();
    await bringBack("Deleted", "Band");
    assert.equal((await service.get("/api/multis/Band")).parts[0].level, -1);
  });

  await step("a dropped multi plays with its warnings, and a bad one changes nothing", async () => {
    await dropFile(page, "bad.json", JSON.stringify({ parts: [{}, { channel: 17 }] }));
    await page.getByText(/bad\.json: part 2: "channel" cannot be 17/i).waitFor();
    await dropFile(page, "gig.json", JSON.stringify(await service.get("/api/setup")));
    await page.getByText("gig.json is a setup").waitFor();
    bench.assertQuiet(/status of 400/);
    await mixes(0.1, 0.2, 0.3);
    await service.patch("/api/settings", { channel: 1 });
    await dropFile(page, "duo.json", JSON.stringify({ name: "Duo", parts: [{}, { patch: "Marimba", channel: 5 }] }));
    await becomes(names, ["init", "Marimba"]);
    await page.locator("#parts").getByText("no key can reach part 2").waitFor();
    await service.patch("/api/settings", { channel: "all" });
    await page.locator("#parts .problem").waitFor({ state: "detached" });
    // The change of channel, and then the multi.
    for (let count = 0; count < 2; count++) await undo();
    await mixes(0.1, 0.2, 0.3);
    await becomes(async () => (await service.get("/api/settings")).channel, 1);
    await service.patch("/api/settings", { channel: "all" });
  });

  await step("a set list is built, ordered and played, and shows what is missing", async () => {
    const entries = () => page.locator(".entry b").allTextContents();
    await service.request("PUT", "/api/multis/Encore", { parts: TRIO });
    await page.getByRole("button", { name: "Set list" }).click();
    for (const [kind, label] of [["patch", "Marimba"], ["patch", "Flute"], ["multi", "Encore"]]) {
      await page.getByLabel(`The ${kind} to add`).selectOption({ label });
      await button(page, `Add ${kind}`).click();
    }
    await page.getByLabel("Program changes").selectOption("Channel 16");
    await button(page, "Move entry 3 up").click();
    await becomes(() => page.evaluate(() => document.activeElement.ariaLabel), "Move entry 2 up");
    await page.keyboard.press("Enter");
    await becomes(entries, ["Encore", "Marimba", "Flute"]);
    await page.locator(".entry:focus", { hasText: "Encore" }).waitFor();
    await button(page, "Move entry 1 down").press("Enter");
    await becomes(() => page.evaluate(() => document.activeElement.ariaLabel), "Move entry 2 down");
    await button(page, "Move entry 2 up").click();
    await becomes(entries, ["Encore", "Marimba", "Flute"]);
    await button(page, "Remove entry 2").dblclick();
    await becomes(entries, ["Encore", "Flute"]);
    await page.locator(".entry", { hasText: "Flute" }).click();
    await page.getByText("At 2 of 2").waitFor();
    await becomes(chosenName, "Flute");
    await service.post("/api/midi", { bytes: [0xcf, 0] });
    await page.getByText("At 1 of 2").waitFor();
    await becomes(multiName, "Encore");
    await service.request("DELETE", "/api/multis/Encore");
    await page.locator(".entry[aria-current=true]", { hasText: "missing" }).waitFor();
    await button(page, "Close").click();
    await button(page, "Next in the set list").click();
    await until(async () => (await service.get("/api/set_list")).position === 2);
  });

  await step("the strip stays when a footswitch steps from a multi to a lone patch", async () => {
    // An empty list first, which has no position to pass on.
    for (const entries of [[], [{ patch: "Brass" }]]) await service.request("PUT", "/api/set_list", { entries });
    await using tab = await bench.open();
    await service.post("/api/mappings", { controller: 80, target: "set_list.next" });
    await service.post("/api/midi", { bytes: [0xb0, 80, 127, 0xb0, 80, 0] });
    await becomes(() => tab.locator(".part-name b").allTextContents(), ["Brass"]);
    await button(tab, "Set list 1 of 1").waitFor();
  });
});
