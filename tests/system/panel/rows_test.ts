/** A change reaches the row that was meant, even while the panel has not heard what became of the one before. */
import assert from "node:assert/strict";
import type { Locator, Page } from "playwright-core";
import { Bench, browserTest, button, centreOf } from "../../support/browser.ts";
import { JACK_PROGRAMS, JackServer } from "../../support/jack.ts";
import { slowTest } from "../../support/slow.ts";
import { becomes } from "../../support/until.ts";

/** As on a slow network: what the page sends during `actions` arrives only after the last of them. */
async function unanswered(page: Page, actions: () => Promise<unknown>): Promise<void> {
  const held = await page.evaluateHandle(() => {
    const { send } = WebSocket.prototype;
    const messages: [WebSocket, string][] = [];
    WebSocket.prototype.send = function (data: string) {
      messages.push([this, data]);
    };
    return { send, messages };
  });
  await actions();
  await held.evaluate(({ send, messages }) => {
    WebSocket.prototype.send = send;
    for (const [socket, data] of messages) socket.send(data);
  });
}

/** A double click slow enough that the button's row has gone by the second click. */
async function doubleClick(element: Locator, between: () => Promise<unknown>): Promise<void> {
  const { mouse } = element.page();
  const { x, y } = await centreOf(element);
  await mouse.click(x, y);
  await between();
  await mouse.down({ clickCount: 2 });
  await mouse.up({ clickCount: 2 });
}

async function enter(page: Page, label: string, text: string): Promise<void> {
  await page.getByLabel(label, { exact: true }).fill(text);
  await page.keyboard.press("Tab");
}

async function openSettings(page: Page, name: string): Promise<void> {
  if (await page.locator("dialog").count() === 0) await button(page, "Settings").click();
  await page.getByRole("radio", { name }).check();
}

browserTest("lists change by the row", async (context) => {
  await using bench = await Bench.start();
  const { service } = bench;
  const page = await bench.open();

  await bench.step(context, "CV routes", async () => {
    const routes = async () => (await service.get("/api/cv/settings")).routes;
    const [a, b, c] = ["aux2", "aux3", "aux4"].map((input) => ({ input, target: "pll.mix" }));
    await service.patch("/api/cv/settings", { routes: [a, b, c] });
    await openSettings(page, "CV");
    await unanswered(page, async () => {
      await button(page, "Remove route 1").dblclick();
      await enter(page, "Route 3 offset", "25%");
      await page.getByLabel("Route 2 depth").fill("1 1/2");
      await button(page, "Add a route").click();
    });
    const added = { input: "aux1", target: "filter.cutoff" };
    await becomes(routes, [{ ...b, depth: 1.5 }, { ...c, offset: 0.25 }, added]);

    await becomes(() => page.getByLabel("Route 1 depth").inputValue(), "1.5");
    await doubleClick(
      button(page, "Remove route 1"),
      () => button(page, "Remove route 3").waitFor({ state: "hidden" }),
    );
    await enter(page, "Route 2 slew", "10 ms");
    await becomes(routes, [{ ...c, offset: 0.25 }, { ...added, slew: 0.01 }]);
  });

  await bench.step(context, "Escape drops what was half typed, and closing the dialog enters it", async () => {
    const offset = page.getByLabel("Route 1 offset");
    await offset.fill("0.7");
    await page.keyboard.press("Escape");
    assert.equal(await offset.inputValue(), "0.25");
    await page.getByLabel("Route 1 slew").fill("2");
    await page.mouse.click(5, 400);
    const first = { input: "aux4", target: "pll.mix", offset: 0.25, slew: 2 };
    await becomes(async () => (await service.get("/api/cv/settings")).routes[0], first);
  });

  await bench.step(context, "learned controllers", async () => {
    const [a, b, c, d] = [20, 21, 22, 23].map((controller) => ({ controller, target: "pll.mix", mode: "absolute" }));
    await service.request("PUT", "/api/mappings", { mappings: [a, b, c, d] });
    await openSettings(page, "Controllers");
    await doubleClick(button(page, "Forget CC 20"), () => button(page, "Forget CC 20").waitFor({ state: "hidden" }));
    await unanswered(page, async () => {
      const ends = page.locator(".mapping", { hasText: "CC 21" }).locator("input");
      await ends.first().fill("25%");
      await ends.last().fill("50%");
      await button(page, "Invert CC 21").click();
      await page.getByLabel("Mode of CC 21").selectOption("Toggle");
      await button(page, "Forget CC 22").dblclick();
    });
    await becomes(() => service.get("/api/mappings"), [{ ...b, mode: "toggle", min: 0.5, max: 0.25 }, d]);
    await page.keyboard.press("Escape");
  });

  await bench.step(context, "the set list, while a script changes it too", async () => {
    const names = async () => (await service.get("/api/set_list")).entries.map(({ patch }: { patch: string }) => patch);
    const entries = ["init", "default", "Warm pad", "Solid bass"].map((patch) => ({ patch }));
    await service.request("PUT", "/api/set_list", { entries });
    await button(page, "Parts").click();
    await page.getByRole("button", { name: /^Set list/ }).click();
    await doubleClick(
      button(page, "Remove entry 1"),
      () => button(page, "Remove entry 4").waitFor({ state: "hidden" }),
    );
    await unanswered(page, async () => {
      await button(page, "Remove entry 1").click();
      await button(page, "Move entry 3 up").click();
      await service.post("/api/set_list/entries", { patch: "Glass pad" });
    });
    await becomes(names, ["Solid bass", "Warm pad", "Glass pad"]);
    await page.keyboard.press("Escape");
  });

  await bench.step(context, "parts, while a script removes one", async () => {
    const channels = async () => (await service.get("/api/multi")).parts.map((part: { channel: 1 }) => part.channel);
    for (const channel of [2, 3, 4]) await service.post("/api/multi/parts", { channel });
    await button(page, "Remove part 4").waitFor();
    await unanswered(page, async () => {
      await button(page, "Remove part 3").dblclick();
      await service.request("DELETE", "/api/multi/parts/2");
    });
    await becomes(channels, ["all", 4]);

    await button(page, "Remove part 3").waitFor({ state: "hidden" });
    const part = await page.locator(".part-settings h3").textContent();
    const path = `/api/multi/parts/${part!.at(-1)}`;
    await unanswered(page, async () => {
      await page.getByLabel(`${part} key to skip`).selectOption("C4");
      await service.patch(path, { skip: [42] });
    });
    await becomes(async () => (await service.get(path)).skip, [42, 60]);
    assert.equal(await page.locator(".message.problem").count(), 0);
  });
});

slowTest("CV channels typed one after another under JACK all stay", ["chromium", ...JACK_PROGRAMS], async () => {
  await using jack = await new JackServer().start();
  await using bench = await Bench.start(["--audio", "jack"], { env: jack.env });
  const jacks = ["pitch1", "gate1", "pitch2", "gate2"];
  const numbered = (first: number) => Object.fromEntries(jacks.map((name, index) => [name, first + index]));
  await bench.service.patch("/api/cv/settings", { devices: { jack: { inputs: numbered(1) } } });
  const page = await bench.open();
  await openSettings(page, "CV");
  const type = async (first: number) => {
    for (const [name, channel] of Object.entries(numbered(first))) {
      await enter(page, `Channel of ${name}, inputs`, `${channel}`);
    }
  };
  // First while the device opens again after each, and then with no answer at all in between.
  for (const [first, typing] of [[5, () => type(5)], [9, () => unanswered(page, () => type(9))]] as const) {
    await typing();
    await becomes(async () => (await bench.service.get("/api/cv/wiring")).inputs, numbered(first));
    assert.deepEqual((await bench.service.get("/api/cv/settings")).devices, { jack: { inputs: numbered(first) } });
    for (const [name, channel] of Object.entries(numbered(first))) {
      await becomes(() => page.getByLabel(`Channel of ${name}, inputs`).inputValue(), `${channel}`);
    }
  }
  await jack.waitForPort("quadrature:cv_in_gate2");
  bench.assertQuiet();
});
