import assert from "node:assert/strict";
import { INIT } from "../../../engine/patch/patch.ts";
import { Display } from "../../../instrument/display/display.ts";
import { Api } from "../../support/api.ts";
import { MenuPlayer } from "../../support/menu.ts";
import { rowsOfFrame, rowsOfPng } from "../../support/ssd1306.ts";
import { until } from "../../support/until.ts";

/** A number turns, "." is a short press and "<" a long one. */
async function work(api: Api, ...gestures: (number | "." | "<")[]): Promise<void> {
  for (const each of gestures) {
    const gesture = typeof each === "number" ? { turn: each } : { press: each === "." ? "short" : "long" };
    await api.ok("POST /api/encoder", gesture);
  }
}

const screen = async (api: Api) => rowsOfFrame(await api.ok("GET /api/oled"));
const expected = (player: MenuPlayer) => rowsOfFrame(player.screen.frame);

Deno.test("the display over HTTP and WebSocket", async ({ step }) => {
  await using api = await Api.start({ start: { patch: INIT } });
  let now = 0;
  api.instrument.display = new Display(api.instrument, () => now);
  const socket = await api.socket("/ws/oled");
  const streamed = () => rowsOfFrame(new Uint8Array(socket.messages.findLast((each) => each instanceof ArrayBuffer)!));

  await step("the bytes, the picture and the stream show the same page", async () => {
    const home = expected(new MenuPlayer());
    assert.equal((await api.ok("GET /api/oled")).length, 1024);
    assert.deepEqual(await screen(api), home);
    assert.deepEqual(rowsOfPng(await api.ok("GET /api/oled.png")), home);
    assert.deepEqual(rowsOfPng(await api.ok("GET /api/oled.png?scale=3")), home);
    await until(() => socket.messages.length);
    assert.deepEqual([streamed(), socket.messages.length], [home, 1]);
  });

  await step("a knob shows its value for a moment", async () => {
    await api.ok("PATCH /api/knobs", { fm1: 0.5 });
    const player = new MenuPlayer().set({ "op2.level": 0.25 });
    assert.deepEqual(await screen(api), expected(player));
    now += 2;
    const home = expected(player.wait(2).change({ unsaved: true }));
    await until(() => streamed().join() === home.join());
  });

  await step("it dims when idle, and tells a socket that asks", async () => {
    socket.send({ watch: "brightness" });
    assert.equal((await socket.next("brightness")).dimmed, false);
    now += 60;
    assert.equal((await api.request("GET /api/oled")).headers.get("Quadrature-Dimmed"), "true");
    await until(async () => (await socket.next("brightness")).dimmed);
  });

  await step("clicks that arrive all at once are all counted", async () => {
    await work(api, ".", 3, ".");
    for (let click = 0; click < 20; click++) socket.send({ turn: -1 });
    await until(async () => (await api.ok("GET /api/settings")).params["master.volume"] === -20);
  });

  await step("the encoder sets the MIDI channel, and saves and loads patches", async () => {
    await work(api, "<", 3, ".", 5, ".");
    assert.equal((await api.ok("GET /api/settings")).channel, 5);
    await work(api, -4, ".", 2, ".", -2, ".");
    assert.deepEqual((await api.ok("GET /api/patches/initb")).params, { "op2.level": 0.25 });
    await work(api, ".", -1000, ".");
    assert.equal((await api.ok("GET /api/patch")).name, "default");
  });

  await step("a gesture that is not one is refused with the remedy", async () => {
    await api.refused(400, /one of "turn" and "press"/, "POST /api/encoder", {});
    await api.refused(400, /one of "turn" and "press"/, "POST /api/encoder", { turn: 1, press: "short" });
    await api.refused(400, /whole number/, "POST /api/encoder", { turn: 0.5 });
    await api.refused(400, /short, long/, "POST /api/encoder", { press: "double" });
    await api.refused(400, /from 1 to 8/, "GET /api/oled.png?scale=100");
    socket.send({ trun: 1 });
    assert.match((await socket.next("error")).problem.detail, /did you mean "turn"/);
  });
});
