import assert from "node:assert/strict";
import {
  Bench,
  browserTest,
  button,
  centreOf,
  dragBy,
  knob,
  shows,
  showView,
  touchScreen,
} from "../../support/browser.ts";
import { becomes, until } from "../../support/until.ts";

/** The points whose centre a press would not give to them, because another lies within four pixels. */
function crowdedPoints() {
  return Array.from(document.querySelectorAll(".screen"), (picture) => {
    const points = Array.from(picture.querySelectorAll(".handle"), (point) => [point, point.getBoundingClientRect()]);
    return points.filter(([point, a]) =>
      points.some(([other, b]) => other !== point && Math.hypot(a.x - b.x, a.y - b.y) < 4)
    ).map(([point]) => point.dataset.point);
  }).flat();
}

browserTest("the panel's gestures", async (t) => {
  await using bench = await Bench.start();
  const { service } = bench;
  const page = await bench.open({ hasTouch: true });
  await button(page, "Stay silent").click();
  const point = (id) => page.locator(`[data-moves="${id}"]`);
  const scrolled = () => page.evaluate(() => scrollY);
  const frames = () =>
    page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));

  let loads = 0;
  async function load(params) {
    const name = `Patch ${++loads}`;
    await service.request("PUT", "/api/patch", { name, params });
    await becomes(() => page.locator(".patch-name b").textContent(), name);
  }

  /** The parameters that differ after a gesture. The note that follows it shows that all it sent has arrived. */
  async function changedBy(gesture) {
    const before = (await service.get("/api/patch")).params;
    await gesture();
    await page.keyboard.down("j");
    await bench.held(71);
    await page.keyboard.up("j");
    await bench.held();
    const { params } = await service.get("/api/patch");
    return Object.keys(params).filter((id) => params[id] !== before[id]);
  }

  await bench.step(t, "a drag moves the point that it began nearest to, at every width", async () => {
    for (const width of [1280, 1536, 1440]) {
      await page.setViewportSize({ width, height: 900 });
      await load({});
      await frames();
      assert.deepEqual(await changedBy(() => dragBy(point("op2.attack"), 8, 0)), ["op2.attack"], `at ${width}`);
      assert.deepEqual(await changedBy(() => dragBy(point("op3.decay"), 8, 0)), ["op3.decay"], `at ${width}`);
    }
  });

  await bench.step(t, "stages of no length leave every point apart, and each can be dragged", async () => {
    const params = (await service.get("/api/params")).filter(({ id }) => /^(op\d|filter|amp|noise|env\d)\./.test(id));
    const all = (key, pick) =>
      Object.fromEntries(params.filter(({ id }) => key.test(id)).map((row) => [row.id, row[pick]]));
    for (const [times, sustain] of [["max", "min"], ["min", "min"], ["min", "max"]]) {
      await load({
        ...all(/delay|attack|decay/, times),
        ...all(/sustain/, sustain),
        ...all(/release/, "min"),
        "noise.level": 1,
      });
      await point("noise.decay").waitFor();
      assert.deepEqual(await page.evaluate(crowdedPoints), []);
    }
    for (const id of ["env1.decay", "env1.attack", "env1.delay", "noise.attack", "noise.decay", "filter.release"]) {
      assert.deepEqual(await changedBy(() => dragBy(point(id), 6, 0)), [id]);
    }
    for (const break_point of [0, 99]) {
      await load({ "dx.on": true, "dx1.break_point": break_point });
      await page.locator('[data-point="DX op 1 key scaling, break point"]').waitFor();
      assert.deepEqual(await page.evaluate(crowdedPoints), []);
    }
  });

  await bench.step(t, "a face knob goes the way that it is turned from a value beyond its range", async () => {
    const ratio = knob(page, "RATIO 2 knob");
    for (const [from, up] of [[14, 10], [14, -10], [0.25, -20], [0.25, 10]]) {
      await load({ "op3.ratio": from });
      assert.deepEqual(await changedBy(() => dragBy(ratio, 0, up)), ["op3.ratio"]);
      const to = await bench.value("op3.ratio");
      assert.ok(Math.sign(to - from) === Math.sign(up) && (from < 1 || to > 9), `${from} to ${to}`);
    }
  });

  await bench.step(
    t,
    "the wheel scrolls over knobs, on past the foot, and turns only one that was clicked",
    async () => {
      const glide = knob(page, "Voices glide");
      const toFoot = () => page.evaluate(() => scrollTo(0, document.documentElement.scrollHeight));
      const wheel = async (by) => {
        await page.mouse.wheel(0, by);
        await frames();
      };
      await load({ "voices.glide": 1 });
      await toFoot();
      const { x, y } = await centreOf(glide);
      await page.mouse.move(x, y);
      assert.deepEqual(await changedBy(() => wheel(120)), []);
      await page.mouse.click(x, y);
      assert.deepEqual(await changedBy(() => wheel(120)), ["voices.glide"]);
      // It still has the focus when the page brings it back under the pointer.
      const foot = await scrolled();
      await page.evaluate(() => scrollBy(0, -100));
      await frames();
      const scrollOn = async () => {
        await until(() => wheel(120).then(async () => await scrolled() === foot));
        for (let notch = 0; notch < 3; notch++) await wheel(120);
      };
      assert.deepEqual(await changedBy(scrollOn), []);
    },
  );

  await bench.step(t, "the focus moves about in the bars and leaves the page where it is", async () => {
    await page.evaluate(() => scrollTo(0, 300));
    const walks = [
      [button(page, "Octave down"), ["Tab", "Tab", "Tab", "ArrowUp", "Tab", "Tab", "ArrowRight", "ArrowLeft"]],
      [button(page, "Sustain"), ["ArrowDown", "ArrowDown"]],
      [button(page, "Demo"), ["Tab", "Tab"]],
      [page.getByRole("link", { name: "Skip to the piano" }), ["Enter", "ArrowDown", "Tab"]],
    ];
    for (const [start, keys] of walks) {
      await start.focus();
      for (const key of keys) await page.keyboard.press(key);
      await frames();
      assert.equal(await scrolled(), 300);
    }
  });

  await bench.step(t, "Down, by key or by drag, moves the display's cursor down a list", async () => {
    const encoder = page.locator(".encoder-knob");
    const frame = async () => (await (await fetch(`${service.url}/api/oled`)).bytes()).join();
    const operate = (gesture) => service.post("/api/encoder", gesture);
    for (const gesture of [{ press: "short" }, { turn: -100 }]) await operate(gesture);
    const first = await frame();
    await operate({ turn: 1 });
    const second = await frame();
    assert.notEqual(first, second);
    await encoder.press("ArrowUp");
    await becomes(frame, first);
    await encoder.press("ArrowDown");
    await becomes(frame, second);
    await dragBy(encoder, 0, 12);
    await becomes(frame, first);
    await dragBy(encoder, 0, -12);
    await becomes(frame, second);
    await operate({ press: "long" });
  });

  await bench.step(t, "a list lifts the keys as it opens, and no letter changes it", async () => {
    const list = page.getByLabel("Mod 1 source");
    for (const open of [() => list.click(), () => list.press("Space")]) {
      await page.keyboard.down("a");
      await bench.held(60);
      await open();
      await bench.held();
      await page.keyboard.press("Escape");
      await page.keyboard.up("a");
      await knob(page, "Mod 1 amount").click();
    }
    assert.deepEqual(await changedBy(() => list.press("r")), []);
    await list.dispatchEvent("pointerdown");
    await list.selectOption("Random");
    await bench.holds("mod1.source", "random");
    assert.equal(await page.locator("select:focus").count(), 0);
  });

  await bench.step(t, "the browser's own menu lifts the keys, and a knob's menu leaves them down", async () => {
    await page.keyboard.down("a");
    await knob(page, "PLL mix").click({ button: "right" });
    await page.keyboard.press("Escape");
    await page.keyboard.down("s");
    await bench.held(60, 62);
    await page.dispatchEvent("h1", "contextmenu");
    await bench.held();
    for (const key of ["a", "s"]) await page.keyboard.up(key);
  });

  await bench.chromiumStep(
    t,
    "a second finger works Sustain, the octave and a switch while a key is held",
    async () => {
      const touch = await touchScreen(page);
      const filter = page.getByRole("switch", { name: "Filter on" });
      const key = { ...await centreOf(page.locator('[data-note="61"]')), id: 0 };
      await touch("touchStart", key);
      await bench.held(61);
      for (const tapped of [button(page, "Sustain"), button(page, "Octave up"), filter]) {
        const finger = { ...await centreOf(tapped), id: 1 };
        await touch("touchStart", key, finger);
        await touch("touchEnd", finger);
      }
      await bench.holds("filter.on", true);
      await touch("touchEnd");
      await becomes(async () => (await service.get("/api/voices")).some(({ state }) => state === "sustained"), true);
      assert.equal(await page.locator(".octave b").textContent(), "C5");
      for (const name of ["Sustain", "Octave down"]) await button(page, name).tap();
      await becomes(() => page.locator(".octave b").textContent(), "C4");
      await becomes(() => button(page, "Sustain").getAttribute("aria-pressed"), "false");
    },
  );

  await bench.chromiumStep(t, "a long press opens the menu and turns nothing, however the finger wobbles", async () => {
    const touch = await touchScreen(page);
    for (
      const [control, slide] of [[knob(page, "PLL mix"), 40], [page.getByRole("switch", { name: "Filter on" }), 0]]
    ) {
      const { x, y } = await centreOf(control);
      const longPress = async () => {
        await Promise.all([touch("touchStart", { x, y }), touch("touchMove", { x: x - 3, y: y + 4 })]);
        await page.getByRole("menu").waitFor();
        await touch("touchMove", { x, y: y + slide });
        await touch("touchEnd");
        await frames();
      };
      assert.deepEqual(await changedBy(longPress), []);
      await page.keyboard.press("Escape");
    }
  });

  await bench.chromiumStep(t, "a finger that rests on a point moves nothing until it leaves", async () => {
    const touch = await touchScreen(page);
    const { x, y } = await centreOf(point("amp.decay"));
    const slide = (right, down) => async () => {
      await touch("touchStart", { x, y });
      await touch("touchMove", { x: x + right, y: y + down });
      await touch("touchEnd");
    };
    assert.deepEqual(await changedBy(slide(4, 4)), []);
    assert.deepEqual(await changedBy(slide(10, 0)), ["amp.decay"]);
  });

  await bench.step(t, "on a page that does not scroll, the wheel turns a knob with no click", async () => {
    await using tab = await bench.open({ newcomer: true });
    await showView(tab, "PLL");
    await knob(tab, "PLL mix").hover();
    await tab.mouse.wheel(0, 120);
    await shows(knob(tab, "PLL mix"), "99%");
  });
});
