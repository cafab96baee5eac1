/** Run by alsa_sequencer_test.ts where there is a sequencer. The processor may be emulated, so nothing here is timed. */
import assert from "node:assert/strict";
import { paramsFromValues } from "../../engine/patch/patch.ts";
import { Stream } from "../../io/audio/devices/alsa/library.ts";
import { closePcm, openPcm } from "../../io/audio/devices/alsa/pcm.ts";
import { LiveSynth } from "../../io/audio/live_synth.ts";
import { listAddresses, listMidi, loadDriver, openAddress } from "../../io/midi/driver.ts";
import type { DriverOutput } from "../../io/midi/driver_ports.ts";
import { MidiPorts } from "../../io/midi/ports.ts";
import { Switchboard } from "../../io/midi/switchboard.ts";
import { runProgram } from "../support/cli.ts";
import { midiFile } from "../support/midi_files.ts";
import { ScratchFolder } from "../support/scratch_folder.ts";
import { cents, peak, pitch } from "../support/spectrum.ts";
import { PATIENCE_SECONDS, until } from "../support/until.ts";

const driver = await loadDriver();
const THROUGH = "Midi Through Port-0";

function clientCount(): number {
  return Number(Deno.readTextFileSync("/proc/asound/seq/clients").match(/cur +clients : (\d+)/)![1]);
}

function addressOf(name: string, lister: Parameters<typeof listAddresses>[0]): string {
  return listAddresses(lister).find((address) => address.includes(`:${name} `))!;
}

function plugIn(name: string): DriverOutput {
  const keyboard = new driver.Output();
  keyboard.openVirtualPort(name);
  return keyboard;
}

async function run(program: string, ...args: string[]): Promise<void> {
  const { code, stderr } = await runProgram(program, args);
  assert.equal(code, 0, stderr);
}

Deno.test("the kernel's loopback card shows its 32 channels through plughw, and starts with three blocks", async () => {
  const request = { stream: Stream.PLAYBACK, channels: 2, rate: 48_000, period: 256, periods: 3 };
  await assert.rejects(openPcm("plughw:Loopback", { ...request, channels: 33 }), /choose from 1 to 32/);
  const pcm = await openPcm("Loopback PCM", request);
  const settings = Deno.readTextFileSync("/proc/asound/Loopback/pcm0p/sub0/sw_params");
  await closePcm(pcm);
  assert.equal(pcm.name, "hw:CARD=Loopback,DEV=0");
  assert.match(settings, /start_threshold: 768/);
});

Deno.test("a thousand polls, with a keyboard plugged in and out, leak no ALSA client", () => {
  const before = clientCount();
  const board = new Switchboard(driver, "polled", () => {});
  board.route({ inputs: { Keys: 1 }, thru: false, output: null });
  const idle = clientCount();
  for (let round = 0; round < 10; round++) {
    const keyboard = plugIn("Keys");
    for (let poll = 0; poll < 50; poll++) board.poll();
    assert.deepEqual(board.report.open, ["Keys"]);
    keyboard.destroy();
    for (let poll = 0; poll < 50; poll++) board.poll();
    assert.equal(clientCount(), idle);
  }
  board.close();
  assert.equal(clientCount(), before);
});

Deno.test("devices that go and come back at their old addresses between two polls are connected again", async () => {
  const heard: unknown[] = [];
  const sent: number[] = [];
  function plugBoth() {
    const [keys, rack] = [plugIn("Keys"), new driver.Input()];
    rack.on("messageBuffer", (_, bytes) => sent.push(bytes[1]));
    rack.openVirtualPort("Rack");
    return { keys, unplug: () => [keys, rack].forEach((port) => port.destroy()) };
  }
  const board = new Switchboard(
    driver,
    "slept",
    (event) => heard.push(event.type === "midi" ? event.bytes[1] : "gone"),
  );
  board.route({ inputs: { Keys: 1 }, thru: true, output: "Rack" });
  const addresses = new Set<string>();
  for (const note of [60, 62]) {
    const { keys, unplug } = plugBoth();
    board.poll();
    board.poll();
    addresses.add(board.report.inputs.find(({ name }) => name === "Keys")!.address);
    keys.sendMessage([0x90, note, 100]);
    await until(() => sent.includes(note));
    unplug();
  }
  assert.deepEqual([heard, addresses.size], [[60, "gone", 62], 1]);
  board.close();
});

Deno.test("the instrument on the sequencer", async ({ step }) => {
  const [inputs, outputs] = [new driver.Input(), new driver.Output()];
  const before = clientCount();
  await using live = await LiveSynth.start({ backend: "none", rate: 8000, buffer: 512 });
  await using midi = await MidiPorts.open(live);
  const numbers = (name: string, lister: typeof inputs | typeof outputs) => addressOf(name, lister).split(" ").at(-1)!;
  const held = () => live.state.voices.filter(({ state }) => state === "held").map(({ note }) => note).join();
  const isOpen = (name: string) => midi.status.inputs.some((input) => input.name === name && input.open);
  const heard: [string, number[]][] = [];
  live.notices.add((notice) =>
    notice.type === "midi" && heard.push([live.sources.nameOf(notice.source)!, notice.bytes])
  );

  await step("aplaymidi plays it through its virtual port", async () => {
    using folder = new ScratchFolder();
    const song = folder.file("song.mid", midiFile([[[0, 0xb0, 64, 127], [0, 0x90, 69, 100], [100, 0x80, 69, 0]]]));
    await run("aplaymidi", "--delay=0", "--port", numbers("quadrature", outputs), song);
    await until(() => heard.length === 3);
    assert.deepEqual(heard[1], ["quadrature", [0x90, 69, 100]]);
    await until(() => {
      const { left, rate } = live.recentOutput(1024);
      return peak(left) > 0.05 && Math.abs(cents(pitch(left, rate), 440)) < 0.1;
    });
    await live.send([{ type: "panic" }, { type: "midi", bytes: [0xb0, 64, 0] }]);
  });

  await step("a keyboard that is unplugged lets go of its notes, and plays again when it is back", async () => {
    for (const note of [60, 62]) {
      const keyboard = plugIn("Keys");
      await until(() => isOpen("Keys"));
      keyboard.sendMessage([0x90, note, 100]);
      await until(() => held() === `${note}`);
      keyboard.destroy();
      await until(() => held() === "" && !isOpen("Keys"));
    }
  });

  await step("a note gets through while the main thread is busy, and switching its port off releases it", async () => {
    const keyboard = plugIn("Keys");
    await until(() => isOpen("Keys"));
    keyboard.sendMessage([0x90, 64, 100]);
    for (const end = performance.now() + 1000 * PATIENCE_SECONDS; held() !== "64";) assert.ok(performance.now() < end);
    await midi.configure({ ports: { Keys: false } });
    await until(() => held() === "");
    assert.ok(!isOpen("Keys"));
    keyboard.destroy();
  });

  await step("sysex and clock come in, and a reply goes out", async () => {
    const keyboard = plugIn("Editor");
    const listener = new driver.Input();
    const replies: number[][] = [];
    listener.ignoreTypes(false, false, false);
    listener.on("messageBuffer", (_, bytes) => replies.push([...bytes]));
    openAddress(listener, addressOf("quadrature out", listener));
    const stop = midi.sysex.add((bytes, source) => midi.send(bytes, source));
    const long = [0xf0, 0x7d, ...Array.from({ length: 900 }, (_, index) => index % 128), 0xf7];
    await until(() => isOpen("Editor"));
    keyboard.sendMessage(long);
    assert.deepEqual(await until(() => replies[0]), long);
    await until(() => (keyboard.sendMessage([0xf8]), live.state.tempoSource === "clock"));
    stop();
    [keyboard, listener].forEach((port) => port.destroy());
  });

  await step("the arpeggio and the clock go out, and switching them off leaves no note down", async () => {
    const listener = new driver.Input();
    const statuses: number[] = [];
    listener.ignoreTypes(false, false, false);
    listener.on("messageBuffer", (_, bytes) => statuses.push(bytes[0]));
    openAddress(listener, addressOf("quadrature out", listener));
    await midi.configure({ send_notes: true, send_clock: true });
    await live.send([
      { type: "load", params: { "arp.on": true, "arp.gate": 1 } },
      { type: "midi", bytes: [0x92, 60, 100] },
    ]);
    await until(() => statuses.includes(0xf8) && statuses.filter((status) => status === 0x92).length > 1);
    await midi.configure({ send_notes: false, send_clock: false });
    await until(() => statuses.findLast((status) => status !== 0xf8) === 0x82);
    await live.send([{ type: "panic" }, { type: "load", params: {} }]);
    listener.destroy();
  });

  await step("a port that ignores sysex and notes is still heard moving a controller", async () => {
    const keyboard = plugIn("Noisy");
    const filtered: number[] = [];
    const stop = midi.filtered.add((bytes) => filtered.push(bytes[1]));
    await midi.configure({ ignore: { Noisy: ["sysex", "notes"] } });
    await until(() => isOpen("Noisy"));
    for (const bytes of [[0xf0, 0x7e, 0x7f, 9, 1, 0xf7], [0x90, 60, 100], [0xb0, 103, 0]]) keyboard.sendMessage(bytes);
    await until(() => heard.some(([port, bytes]) => port === "Noisy" && bytes[0] === 0xb0) && filtered.length > 0);
    assert.deepEqual([held(), filtered], ["", [0x7e]]);
    stop();
    keyboard.destroy();
  });

  await step("it does not listen to itself, and thru into Midi Through makes no loop", async () => {
    assert.ok((await listMidi()).inputs.some(({ name }) => name === "quadrature out"));
    assert.ok(midi.status.inputs.every(({ name }) => name !== "quadrature out"));
    await midi.configure({ thru: true });
    await run("aconnect", numbers("quadrature out", inputs), numbers(THROUGH, outputs));
    const keyboard = plugIn("Pads");
    await until(() => isOpen("Pads"));
    heard.length = 0;
    for (const value of [1, 2, 3]) {
      keyboard.sendMessage([0xb0, 102, value]);
      await until(() => heard.length >= 2 * value);
    }
    assert.deepEqual(
      heard.map(([port, bytes]) => `${port} ${bytes[2]}`),
      [1, 2, 3].flatMap((n) => [`Pads ${n}`, `${THROUGH} ${n}`]),
    );
    assert.ok(Number(paramsFromValues(live.state.values)["op2.level"]) > 0);
    await midi.configure({ output: THROUGH });
    assert.ok(!isOpen(THROUGH));
    keyboard.sendMessage([0xb0, 102, 4]);
    await until(() => heard.length > 6);
    // By the time this one is seen, so is the port that was made to reach the output.
    const later = plugIn("Later");
    await until(() => isOpen("Later"));
    assert.ok(midi.status.inputs.every(({ name }) => !name.includes("RtMidi")));
    later.destroy();
    keyboard.destroy();
  });

  await midi.close();
  assert.equal(clientCount(), before);
  [inputs, outputs].forEach((port) => port.destroy());
});
