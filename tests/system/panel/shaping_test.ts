import assert from "node:assert/strict";
import { Bench, browserTest, button, centreOf, dragBy, dropFile, knob, shows } from "../../support/browser.ts";
import { becomes, until } from "../../support/until.ts";

const USUAL = ["wah", "distortion", "phaser", "bbd", "echo", "reverb"];

browserTest("the panel's effects, macros, envelopes and matrix", async (t) => {
  await using bench = await Bench.start();
  const { service } = bench;
  const page = await bench.open();
  await button(page, "Stay silent").click();
  const undo = () => button(page, "Undo").click();
  const set = (params) => service.patch("/api/patch", { params });
  const named = (names) => becomes(async () => (await service.get("/api/patch")).macros, names);

  /** In the service, on the row of pedals and in the list of stages. */
  async function chainIs(order, tab = page) {
    await becomes(async () => {
      const { params } = await service.get("/api/patch");
      return order.map((effect) => params[`${effect}.place`]);
    }, [1, 2, 3, 4, 5, 6]);
    await becomes(() => tab.locator(".pedals section").evaluateAll((all) => all.map(({ id }) => id)), [
      "input",
      ...order,
    ]);
    const stages = await tab.locator("#signal-path [data-group]").evaluateAll((all) =>
      all.map(({ dataset }) => dataset.group)
    );
    assert.deepEqual(stages.slice(-6), order);
  }

  await bench.step(t, "a pedal is dragged to another's place, and one undo takes the move back", async () => {
    const [from, to] = [await centreOf(knob(page, "Reverb place")), await centreOf(knob(page, "Distortion place"))];
    await dragBy(knob(page, "Reverb place"), to.x - from.x + 40, -30);
    await chainIs(["wah", "reverb", "distortion", "phaser", "bbd", "echo"]);
    await dragBy(knob(page, "Wah place"), 12, 0);
    await undo();
    await chainIs(USUAL);
    assert.equal(await page.locator(".pedals section[style], [data-drop], .knob[data-target$='.place']").count(), 0);
  });

  await bench.step(t, "keys move a pedal, which keeps the focus", async () => {
    await knob(page, "Wah place").focus();
    for (const key of ["ArrowLeft", "End", "ArrowLeft", "ArrowUp"]) await page.keyboard.press(key);
    await chainIs(["distortion", "phaser", "bbd", "wah", "echo", "reverb"]);
    await shows(page.locator(":focus"), "After BBD");
    await undo();
    await chainIs(["distortion", "phaser", "bbd", "echo", "wah", "reverb"]);
  });

  await bench.chromiumStep(
    t,
    "on a phone a finger carries a pedal past the edge, and a broken touch moves none",
    async () => {
      await using phone = await bench.open({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });
      const session = await phone.context().newCDPSession(phone);
      const touch = (type, ...touchPoints) => session.send("Input.dispatchTouchEvent", { type, touchPoints });
      for (const ending of ["touchCancel", "touchEnd"]) {
        const { x, y } = await centreOf(knob(phone, "Wah place"));
        await touch("touchStart", { x, y });
        for (const to of [y + 30, 830]) await touch("touchMove", { x, y: to });
        await phone.locator("#reverb[data-drop=after]").waitFor();
        await touch(ending);
        await phone.locator("#wah:not([style])").waitFor();
        await chainIs(ending === "touchEnd" ? [...USUAL.slice(1), "wah"] : USUAL, phone);
      }
    },
  );

  await bench.step(t, "a fixed operator has Hertz for Ratio, and the carrier's picture follows it", async () => {
    const picture = page.getByRole("img", { name: "The carrier's wave" });
    const peaks = async () => {
      const heights = (await picture.locator(".line").getAttribute("d")).split("L").map((point) =>
        +point.split(" ")[1]
      );
      const middle = heights[0];
      return heights.filter((y, at) => y < middle - 5 && heights[at - 1] >= middle - 5).length;
    };
    await set({ "op1.ratio": 4, "op1.hertz": 130.8 });
    await becomes(peaks, 8);
    await page.getByRole("switch", { name: "Carrier fixed" }).click();
    await shows(knob(page, "Carrier hertz"), "130.8 Hz");
    assert.equal(await knob(page, "Carrier ratio").count(), 0);
    await becomes(peaks, 1);
    await set({ "op1.hertz": 8000 });
    await becomes(() => picture.textContent(), "0.25 ms of C4");
    await becomes(peaks, 2);
  });

  await bench.step(t, "a patch with noise opens on it, and it stays when it is turned down", async () => {
    assert.equal(await knob(page, "Noise level").count(), 0);
    await service.request("PUT", "/api/patch", { name: "Hiss", params: { "noise.level": 0.5 } });
    await page.getByRole("radio", { name: "Noise, sounding" }).waitFor();
    await dragBy(knob(page, "Noise level"), 0, -150);
    await bench.holds("noise.level", 0);
    await dragBy(page.locator('[data-moves="noise.release"]'), 15, 0);
    await until(async () => await bench.value("noise.release") > 1);
  });

  await bench.step(t, "a free envelope's delay is dragged, and its loop is drawn", async () => {
    await set({ "env2.attack": 1 });
    await shows(knob(page, "Envelope 2 attack"), "1 s");
    await dragBy(page.locator('[data-moves="env2.delay"]'), 40, 0);
    await until(async () => await bench.value("env2.delay") > 1);
    assert.equal(await page.locator(".repeats").count(), 0);
    await page.getByRole("switch", { name: "Envelope 2 loop" }).click();
    await page.locator("#env2 .repeats").waitFor();
  });

  await bench.step(t, "the matrix shows the rows in use and one spare", async () => {
    const rows = (...numbers) =>
      becomes(async () => (await page.locator(".route-number").allTextContents()).map(Number), numbers);
    await rows(1);
    await page.getByLabel("Mod 1 source").selectOption("Release velocity");
    await bench.holds("mod1.source", "release_velocity");
    await set({ "mod14.source": "breath", "mod14.target": "amp.level", "mod14.amount": 0.5 });
    await rows(1, 2, 14);
    await button(page, "Clear row 14").click();
    await bench.holds("mod14.target", "none");
    await rows(1, 2, 14);
    await page.getByLabel("Mod 1 source").focus();
    await rows(1, 2);
    await undo();
    await bench.holds("mod14.amount", 0.5);
    await rows(1, 2, 14);
  });

  await bench.step(t, "macros come up to the face once one is routed, and can be learned", async () => {
    assert.deepEqual([await page.locator(".front #macros").count(), await page.locator("#macros").count()], [0, 1]);
    await knob(page, "Filter cutoff").press("m");
    await page.getByRole("menuitem", { name: "Modulate: Macro 1" }).click();
    await page.locator(".front #macros").waitFor();
    await knob(page, "Macro 1").press("m");
    await page.getByRole("menuitem", { name: "MIDI learn" }).click();
    await page.locator(".control.learning").waitFor();
    await service.post("/api/midi", { bytes: [0xb0, 22, 1, 0xb0, 22, 0] });
    await page.getByTitle("Learned: CC 22").waitFor();
    await service.post("/api/midi", { bytes: [0xb0, 22, 0, 0xb0, 22, 127] });
    await shows(knob(page, "Macro 1"), "100%");
  });

  await bench.step(t, "macros are named by keys alone, in one step, and the matrix uses the names", async () => {
    await button(page, "Name the macros").press("Enter");
    await page.getByLabel("Macro 1 moves nothing yet").waitFor();
    await page.keyboard.type("Tone");
    for (const key of ["Tab", "Tab"]) await page.keyboard.press(key);
    await page.keyboard.type(" Space \n");
    await named(["Tone", "", "Space"]);
    await knob(page, "Macro 3, Space").waitFor();
    await page.locator(".front #macros button:focus").waitFor();
    await page.getByLabel("Mod 1 source").selectOption("Space (macro 3)");
    await bench.holds("mod1.source", "macro3");
    await undo();
    await undo();
    await named(undefined);
    await page.locator(".others #macros").waitFor();
    await button(page, "Redo").click();
    await named(["Tone", "", "Space"]);
  });

  await bench.step(
    t,
    "the names outlast a drop, a load and its undo, a save, an export and a removed part",
    async () => {
      const macros = ["Bite"];
      // It differs from the sound now playing in nothing else.
      await dropFile(page, "named.json", JSON.stringify({ name: "init", macros, params: {} }));
      await named(macros);
      await undo();
      await named(undefined);
      await button(page, "Redo").click();
      await named(macros);
      await button(page, "Next patch").click();
      await page.locator(".patch-name b", { hasNotText: /^init$/ }).waitFor();
      await undo();
      await named(macros);
      await button(page, "Save").click();
      await page.getByLabel("Name", { exact: true }).fill("Named");
      await page.keyboard.press("Enter");
      await page.getByText(`Saved "Named"`).waitFor();
      assert.deepEqual((await service.get("/api/patches/Named")).macros, macros);
      await page.keyboard.press("Control+k");
      const { text } = await bench.download(button(page, "Export"));
      assert.deepEqual(JSON.parse(text).macros, macros);
      await button(page, "Close").click();
      await button(page, "Parts").click();
      await button(page, "Add a part").click();
      await page.locator(".others #macros").waitFor();
      await button(page, "Name the macros").click();
      await page.getByLabel("Macro 2 moves").fill("Air");
      await page.keyboard.press("Enter");
      await knob(page, "Macro 2, Air").waitFor();
      await button(page, "Remove part 1").click();
      await named(["", "Air"]);
      await undo();
      await becomes(async () => (await service.get("/api/multi")).parts.map(({ patch }) => patch.macros), [macros, [
        "",
        "Air",
      ]]);
    },
  );
});

browserTest("the panel's demo", async (t) => {
  await using bench = await Bench.start();
  const { service } = bench;
  const page = await bench.open();
  const [demo, mix] = [button(page, "Demo"), knob(page, "PLL mix")];
  const plays = (is) => becomes(() => demo.getAttribute("aria-pressed"), String(is));
  const patchName = () => page.locator(".patch-name b").textContent();
  await button(page, "Stay silent").click();

  /** Leaves one step to undo, from 100% to 50%, and one to redo, to 25%. */
  async function editTwiceAndUndo() {
    await dragBy(mix, 0, -100);
    await dragBy(mix, 0, -50);
    await button(page, "Undo").click();
    await bench.holds("pll.mix", 0.5);
  }

  async function assertHistoryIsWhole() {
    await plays(false);
    await becomes(patchName, "init");
    await shows(mix, "50%");
    for (const [name, value] of [["Redo", 0.25], ["Undo", 0.5], ["Undo", 1]]) {
      await button(page, name).click();
      await bench.holds("pll.mix", value);
    }
    assert.equal(await patchName(), "init");
  }

  await bench.step(t, "one click plays it and switches Listen on, and another leaves undo as it was", async () => {
    await editTwiceAndUndo();
    await demo.click();
    await plays(true);
    assert.equal(await button(page, "Listen").getAttribute("aria-pressed"), "true");
    await page.getByRole("img", { name: "Part 1 is sounding" }).waitFor();
    await demo.click();
    await assertHistoryIsWhole();
    await button(page, "Listen").click();
  });

  await bench.step(t, "Undo stops one that was started elsewhere, and takes no step for it", async () => {
    await editTwiceAndUndo();
    await service.post("/api/demo");
    await plays(true);
    await page.locator("#parts").waitFor();
    await button(page, "Undo").click();
    await assertHistoryIsWhole();
  });

  await bench.step(t, "its sound stays if it is edited, and undo then leads back to the player's own", async () => {
    await editTwiceAndUndo();
    await demo.click();
    await plays(true);
    await button(page, "Part 2 mute").click();
    await becomes(async () => (await service.get("/api/multi")).parts[1].mute, true);
    await demo.click();
    await plays(false);
    for (let step = 0; step < 2; step++) await button(page, "Undo").click();
    await becomes(patchName, "init");
    await shows(mix, "50%");
  });
});
