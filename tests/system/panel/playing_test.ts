import assert from "node:assert/strict";
import { Bench, browserTest, button, centreOf, dragBy, dropFile, knob, shows } from "../../support/browser.ts";
import { midiFile } from "../../support/midi_files.ts";
import { lastingPort } from "../../support/ports.ts";
import { startService } from "../../support/service.ts";
import { cents, pitch, rms } from "../../support/spectrum.ts";
import { becomes, until } from "../../support/until.ts";

/** Keeps the latest samples that the page plays, and meters what its audio graph really puts out. */
function tapSpeakers() {
  const { connect } = AudioNode.prototype;
  globalThis.speakers = { buffers: [] };
  AudioBufferSourceNode.prototype.connect = function (destination) {
    if (speakers.meter?.context !== this.context) speakers.meter = new AnalyserNode(this.context);
    speakers.buffers = [...speakers.buffers.slice(-31), this.buffer];
    connect.call(this, speakers.meter);
    return connect.call(this, destination);
  };
}

function speakersSound() {
  const samples = new Float32Array(2048);
  speakers.meter?.getFloatTimeDomainData(samples);
  return samples.some((sample) => Math.abs(sample) > 0.01);
}

async function hears(page, hertz) {
  await page.evaluate(() => void (speakers.buffers = []));
  await until(async () => {
    const samples = await page.evaluate(() =>
      speakers.buffers.flatMap((buffer) => [...buffer.getChannelData(0)]).slice(-4096)
    );
    return samples.length === 4096 && rms(samples) > 0.02 && Math.abs(cents(pitch(samples, 48000), hertz)) < 1;
  });
  await until(() => page.evaluate(speakersSound));
}

/** Chromium finds MIDI ports only through a sequencer device, so one port is stood in for. */
function plugInKeyboard() {
  globalThis.port = { id: "1", name: "Keys for quadrature", state: "connected" };
  globalThis.access = {
    inputs: new Map([["1", port], ["2", { id: "2", name: "quadrature out", state: "connected" }]]),
  };
  navigator.requestMIDIAccess = () => Promise.resolve(access);
}

browserTest("the panel as a keyboard", async (t) => {
  await using bench = await Bench.start(["--port", `${lastingPort()}`]);
  const page = await bench.open({ hasTouch: true }, tapSpeakers);
  const key = (note) => page.locator(`[data-note="${note}"]`);
  const fronts = (...notes) =>
    Promise.all(notes.map(async (note) => {
      const { x, y } = await centreOf(key(note));
      return { x, y: y + 20, id: note };
    }));
  const lastMidi = async () => (await bench.service.get("/api/monitor")).at(-1)?.bytes;

  await bench.step(t, "with no sound card, the first key is heard in the browser at its pitch", async () => {
    await page.getByText("The service has no sound card").waitFor();
    await page.keyboard.down("h");
    await hears(page, 440);
    assert.equal(await button(page, "Listen").getAttribute("aria-pressed"), "true");
    await page.keyboard.up("h");
    await bench.held();
  });

  await bench.step(t, "a key lifts its own note, whatever octave and channel are chosen meanwhile", async () => {
    await page.keyboard.down("a");
    await bench.held(60);
    await page.keyboard.press("x");
    await page.keyboard.up("a");
    await bench.held();
    await bench.service.patch("/api/settings", { channel: 5 });
    await bench.service.patch("/api/patch", { params: { "op1.detune": 1 } });
    await shows(knob(page, "Carrier detune"), "+1 ct");
    await page.keyboard.press("c");
    await page.keyboard.down("a");
    await bench.held(72);
    await becomes(lastMidi, [0x94, 72, 80]);
    await page.keyboard.up("a");
    await page.keyboard.press("z");
    await bench.service.patch("/api/settings", { channel: "all" });
  });

  await bench.step(t, "the mouse slides along the keys", async () => {
    const [c, e] = await fronts(60, 64);
    await page.mouse.move(c.x, c.y);
    await page.mouse.down();
    await bench.held(60);
    await page.mouse.move(e.x, e.y);
    await bench.held(64);
    await page.mouse.move(e.x, 300);
    await page.mouse.up();
    await bench.held();
  });

  await bench.chromiumStep(t, "fingers hold a chord", async () => {
    const [c, e, g] = await fronts(60, 64, 67);
    const screen = await page.context().newCDPSession(page);
    await screen.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: [c, e, g] });
    await bench.held(60, 64, 67);
    await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [e] });
    await bench.held(60, 67);
    await screen.send("Input.dispatchTouchEvent", { type: "touchCancel", touchPoints: [] });
    await bench.held();
  });

  await bench.chromiumStep(
    t,
    "two fingers move a knob and an envelope at once, and a long press opens the menu",
    async () => {
      const screen = await page.context().newCDPSession(page);
      const touch = (type, touchPoints) => screen.send("Input.dispatchTouchEvent", { type, touchPoints });
      const places = [
        await centreOf(knob(page, "CTL 1 knob")),
        await centreOf(page.locator('[data-moves="amp.decay"]')),
      ];
      const fingers = (up) => places.map(({ x, y }, id) => ({ x, y: y - up * [0.25, -1][id], id }));
      // Sent together, since fingers that rest while an answer is awaited would make a long press.
      await Promise.all([touch("touchStart", fingers(0)), touch("touchMove", fingers(80))]);
      for (const up of [160, 200]) await touch("touchMove", fingers(up));
      await touch("touchEnd", []);
      await bench.holds("amp.sustain", 0);
      await becomes(async () => Math.abs((await bench.service.get("/api/knobs")).ctl1 - 0.75) < 0.01, true);
      await touch("touchStart", fingers(0).slice(0, 1));
      await page.getByRole("menu").waitFor();
      await touch("touchEnd", []);
      await page.getByRole("menuitem", { name: "Reset" }).tap();
      await bench.holds("sub.width", 0.5);
    },
  );

  await bench.step(t, "the pitch wheel springs back and the modulation wheel stays", async () => {
    await dragBy(knob(page, "Modulation wheel"), 0, 120);
    await becomes(lastMidi, [0xb0, 1, 127]);
    await dragBy(knob(page, "Pitch wheel"), 0, 120);
    await becomes(async () => (await bench.service.get("/api/monitor")).slice(-2).map(({ bytes }) => bytes), [
      [0xe0, 127, 127],
      [0xe0, 0, 64],
    ]);
  });

  await bench.step(t, "a voice's light shows its lock, and the diagram its VCO", async () => {
    await bench.service.patch("/api/patch", { params: { "pll.on": true, "pll.multiplier": 2 } });
    await bench.service.post("/api/midi", { bytes: [0x90, 69, 100] });
    await page.locator(".lock.locked", { hasText: "A4" }).waitFor();
    await page.locator(".loop .block", { hasText: "VCO880 Hz" }).waitFor();
    await becomes(() => key(69).getAttribute("aria-pressed"), "true");
    await button(page, "Panic").click();
    await becomes(() => page.locator(".lock.idle").count(), 4);
  });

  await bench.step(t, "losing the focus or closing the tab leaves no note held or sustained", async () => {
    const sounding = async () => (await bench.service.get("/api/voices")).filter(({ state }) => state !== "idle");
    await using other = await bench.open();
    for (const leave of [() => other.evaluate(() => dispatchEvent(new Event("blur"))), () => other.close()]) {
      await other.keyboard.up("a");
      await button(other, "Sustain").click();
      await other.keyboard.press("d");
      await other.keyboard.down("a");
      await becomes(async () => (await sounding()).map(({ state }) => state).sort(), ["held", "sustained"]);
      await leave();
      await becomes(sounding, []);
    }
  });

  await bench.step(t, "Web MIDI plays once it is switched on, and an unplugged keyboard lets go", async () => {
    await using other = await bench.open({}, plugInKeyboard);
    assert.equal(await other.evaluate(() => port.onmidimessage), undefined);
    await button(other, "Settings").click();
    await other.getByLabel("Web MIDI").check();
    await until(() => other.evaluate(() => Boolean(port.onmidimessage)));
    await other.evaluate(() => port.onmidimessage({ data: Uint8Array.of(0x92, 50, 90) }));
    await bench.held(50);
    assert.ok(await other.evaluate(() => !access.inputs.get("2").onmidimessage), "it listens to its own output");
    await other.getByRole("group", { name: "MIDI monitor" }).getByText("channel 3: note on D3, velocity 90").waitFor();
    await other.evaluate(() => access.onstatechange(port.state = "disconnected"));
    await bench.held();
  });

  await bench.step(t, "a dropped MIDI file is heard, and a dropped scale tunes it", async () => {
    await dropFile(page, "song.mid", midiFile([[[0, 0x90, 64, 100], [200_000, 0x80, 64, 0]]]));
    await hears(page, 329.628);
    await button(page, "Stop").click();
    await bench.held();
    await dropFile(page, "fifths.scl", "Fifths\n1\n3/2\n");
    await page.getByText("Tuned by fifths.scl").waitFor();
    await page.keyboard.down("w");
    await hears(page, 261.626 * 1.5);
    await page.keyboard.up("w");
    await bench.service.request("DELETE", "/api/tuning");
    await dropFile(page, "notes.txt", "not a song");
    await page.locator(".message.problem", { hasText: "notes.txt" }).waitFor();
    bench.assertQuiet(/status of 400/);
  });

  await bench.step(t, "a MIDI file loops if that is asked for", async () => {
    await button(page, "Settings").click();
    await page.getByRole("radio", { name: "Files" }).check();
    await page.getByRole("checkbox", { name: /^Loop/ }).check();
    await page.keyboard.press("Escape");
    await dropFile(page, "bar.mid", midiFile([[[0, 0x90, 64, 100], [100, 0x80, 64, 0]]]));
    await page.getByText("0:02, looping").waitFor();
    await button(page, "Stop").click();
    await bench.held();
  });

  await bench.step(t, "it says when the service has gone, and carries on when it is back", async () => {
    await using old = bench.service;
    await old.stop("SIGKILL");
    await page.getByRole("alert").getByText("The service has gone").waitFor();
    bench.service = await startService(["--port", new URL(old.url).port, "--patch", "init", "--set", "op1.ratio=2"]);
    await page.getByRole("alert").waitFor({ state: "detached" });
    await shows(knob(page, "Carrier ratio"), "×2");
    await page.keyboard.down("h");
    await hears(page, 880);
    await dragBy(knob(page, "PLL mix"), 0, -100);
    await bench.holds("pll.mix", 0.5);
    bench.assertQuiet(/WebSocket connection to .* failed|establish a connection/);
  });
});
