/** A new player's first hour, by the README and the manual. It is run with alsa_sequencer_steps.ts, and is as untimed. */
import assert from "node:assert/strict";
import { PARAMETERS } from "../../engine/parameters/table.ts";
import { fromStored, fromTravel } from "../../engine/parameters/values.ts";
import { listAddresses, openAddress } from "../../io/midi/driver.ts";
import { runProgram } from "../support/cli.ts";
import {
  bankMessage,
  bankRequest,
  Byte,
  change,
  packedBank,
  voice,
  voiceMessage,
  voiceRequest,
} from "../support/dx7_messages.ts";
import { PAGES } from "../support/manual.ts";
import { midiFile, variableLength } from "../support/midi_files.ts";
import { startService } from "../support/service.ts";
import { cents, peak, strongestTone } from "../support/spectrum.ts";
import { becomes, until } from "../support/until.ts";

// The player's side is plain RtMidi, with none of the instrument's care for long messages.
const { Input, Output } = await import("@julusian/midi/lazy");

const RATE = 8000;
const WINDOW = 1024;
/** On an emulated processor the service takes 110 s to start, and several times that while other tests share the cores. */
const START_SECONDS = 1800;
/** There, keeping a bank can take most of a minute. */
const IMPORT_SECONDS = 300;
const DUMP_REQUEST = [0xf0, 0x7d, 0x51, 0x01, 0xf7];
const DUMP = [0xf0, 0x7d, 0x51, 0x02];

const manual = (page: string) => PAGES.find(({ path }) => path === `docs/${page}.md`)!.prose;
const programOf = (sound: string) => Number(manual("sounds").match(`\\| (\\d+) \\| ${sound} \\|`)![1]);
const addressOf = (name: string, port) => listAddresses(port).find((address) => address.includes(`:${name} `))!;

/** Listens to the stream that the panel plays, until a window of its left side passes the test. */
async function hear(url: string, passes: (samples: Float32Array) => boolean): Promise<void> {
  const socket = new WebSocket(`${url.replace("http", "ws")}/ws/audio`);
  let left: number[] = [];
  socket.binaryType = "arraybuffer";
  socket.onmessage = ({ data }) => {
    if (typeof data !== "string") left = [...left, ...new Float32Array(data).filter((_, at) => at % 2 === 0)];
  };
  await until(() => left.length >= WINDOW && passes(Float32Array.from(left.splice(0).slice(-WINDOW))))
    .finally(() => socket.close());
}

Deno.test("a player plugs in a keyboard, finds a sound and keeps it", async ({ step }) => {
  await using service = await startService(
    ["--midi", "all", "--rate", `${RATE}`, "--buffer", "512"],
    {},
    START_SECONDS,
  );
  const sound = () => service.get("/api/patch");
  const name = async () => (await sound()).name;
  const [keys, socket] = [new Output(), new Input()];
  using _unplug = { [Symbol.dispose]: () => [keys, socket].forEach((port) => port.destroy()) };
  const replies: number[][] = [];
  const ask = (
    request: number[],
    seconds?: number,
  ) => (keys.sendMessage(request), until(() => replies.shift(), seconds));

  /** It is struck again for each window, since a piano's note dies away. */
  async function playsA4(): Promise<void> {
    const strike = () => keys.sendMessage([0x90, 69, 100]);
    strike();
    await becomes(() => service.heldNotes(), [69]);
    await hear(service.url, (samples) => {
      const middle = samples.subarray(WINDOW / 4, -WINDOW / 4);
      if (peak(middle) < 0.02) return strike(), false;
      const tone = strongestTone(samples, RATE);
      return tone.amplitude > 0.01 && Math.abs(cents(tone.hertz, 440)) < 10;
    });
    keys.sendMessage([0x80, 69, 0]);
    await becomes(() => service.heldNotes(), []);
  }

  await step("it is heard with nothing set up", async () => {
    keys.openVirtualPort("Stage piano");
    await until(async () =>
      (await service.get("/api/status")).midi.inputs.some(({ name, open }) => name === "Stage piano" && open)
    );
    await playsA4();
  });

  await step("program changes go through the sounds that the manual lists", async () => {
    for (const wanted of ["Tubular bell", "Clav", "Tine piano"]) {
      keys.sendMessage([0xc0, programOf(wanted)]);
      await becomes(name, wanted);
    }
    await playsA4();
  });

  await step("a knob changes the sound, which is saved, given a number and found again", async () => {
    const factory = (await sound()).params;
    keys.sendMessage([0xb0, 102, 127]);
    await becomes(async () => (await service.get("/api/knobs")).fm1, 1);
    const { params } = await sound();
    assert.notDeepEqual(params, factory);
    await service.request("PUT", "/api/patches/Mine");
    await service.request("PUT", "/api/programs/100", { name: "Mine" });
    for (const [program, wanted] of [[1, "init"], [100, "Mine"]] as const) {
      keys.sendMessage([0xc0, program]);
      await becomes(name, wanted);
    }
    assert.deepEqual((await sound()).params, params);
  });

  await step("it says who it is, in the manual's bytes", async () => {
    socket.ignoreTypes(false, false, false);
    socket.on("messageBuffer", (_, bytes) => replies.push([...bytes]));
    openAddress(socket, addressOf("quadrature out", socket));
    const identity = manual("midi").match(/answered with `(F0 7E[^`]+)`/)![1].replaceAll(" ", "");
    assert.deepEqual(await ask([0xf0, 0x7e, 0x7f, 0x06, 0x01, 0xf7]), [...Uint8Array.fromHex(identity)]);
  });

  await step("a dump of every parameter, too long for one ALSA event, goes out and loads again exactly", async () => {
    const rows = PARAMETERS.filter((row) => !row.player);
    const params = Object.fromEntries(rows.map((row) => [row.id, fromStored(row, fromTravel(row, Math.SQRT1_2))]));
    const before = await service.request("PUT", "/api/patch", {
      name: "Everything",
      description: "So long. ".repeat(120),
      params,
    });
    const dump = await ask(DUMP_REQUEST);
    assert.ok(dump.length > 5572, `${dump.length} bytes`);
    assert.deepEqual(dump.slice(0, 4), DUMP);
    assert.equal(JSON.parse(String.fromCharCode(...dump.slice(4, -1))).name, "Everything");

    keys.sendMessage([0xc0, 1]);
    await becomes(name, "init");
    const song = service.folder.file(
      "dump.mid",
      midiFile([[[0, 0xf0, ...variableLength(dump.length - 1), ...dump.slice(1)]]]),
    );
    const port = addressOf("quadrature", keys).split(" ").at(-1)!;
    const { code, stderr } = await runProgram("aplaymidi", ["--delay=0", "--port", port, song]);
    assert.equal(code, 0, stderr);
    await becomes(sound, before);
  });

  await step("a DX7 editor sends a voice, edits it and reads it back", async () => {
    // The last sound has six operators, so its effects and tuning would stay.
    keys.sendMessage([0xc0, 1]);
    const octaveUp = { [Byte.OP1_COARSE]: 2 };
    keys.sendMessage(voiceMessage(voice("ALSA", octaveUp), 3));
    keys.sendMessage(change(Byte.TRANSPOSE, 12, 3));
    keys.sendMessage(change(Byte.NAME + 4, "!".charCodeAt(0), 3));
    assert.deepEqual(
      await ask(voiceRequest(3)),
      voiceMessage(voice("ALSA!", { ...octaveUp, [Byte.TRANSPOSE]: 12 }), 3),
    );
    await playsA4();
  });

  await step("a DX7 librarian sends a bank of 4,104 bytes as one event, and gets it back", async () => {
    const bank = bankMessage(packedBank("BANK"));
    keys.sendMessage(bank);
    assert.deepEqual(await ask(bankRequest(), IMPORT_SECONDS), bank);
    assert.equal(await name(), "ALSA!");
    await service.request("PUT", "/api/programs/101", { name: "BANK 7" });
    keys.sendMessage([0xc0, 101]);
    assert.deepEqual(await ask(voiceRequest()), voiceMessage(voice("BANK 7", { [Byte.ALGORITHM]: 6 })));
  });

  await step("a desk that asks gets feedback when it is plugged in, and a DAW gets the knobs", async () => {
    const [faders, motors] = [new Output(), new Input()];
    using _unplug = { [Symbol.dispose]: () => [faders, motors].forEach((port) => port.destroy()) };
    const shown: number[][] = [];
    await service.request("PUT", "/api/patch", { params: { "sub.level": 1 } });
    await service.post("/api/mappings", { controller: 21, port: "Desk", target: "sub.level", feedback: true });
    motors.on("messageBuffer", (_, bytes) => shown.push([...bytes]));
    motors.openVirtualPort("Desk");
    faders.openVirtualPort("Desk");
    await becomes(() => shown, [[0xb0, 21, 127]]);
    faders.sendMessage([0xb0, 21, 30]);
    await becomes(async () => (await sound()).params["sub.level"], 30 / 127);

    await service.patch("/api/settings", { send_knobs: true });
    await service.patch("/api/knobs", { fm1: 1 });
    await becomes(() => replies, [[0xb0, 102, 127]]);
    await service.request("PUT", "/api/patch", { params: {} });
    await becomes(() => shown, [[0xb0, 21, 127], [0xb0, 21, 0]]);
    assert.equal(replies.length, 1);
  });

  assert.equal((await service.stop()).code, 0, service.stderr);
});
