import assert from "node:assert/strict";
import { LiveInstrument } from "../../instrument/instrument.ts";
import { JackClient } from "../../io/audio/devices/jack/client.ts";
import { jackOpener } from "../../io/audio/devices/jack/device.ts";
import { AudioLink, Flag } from "../../io/audio/link/link.ts";
import { LiveSynth } from "../../io/audio/live_synth.ts";
import { Recorder } from "../../io/audio/recorder.ts";
import { MidiPorts } from "../../io/midi/ports.ts";
import { runCli } from "../support/cli.ts";
import { bankMessage, bankRequest, distinctVoice, packedBank, voiceMessage } from "../support/dx7_messages.ts";
import { assertPaired, JACK_PROGRAMS, JackServer } from "../support/jack.ts";
import { ScratchFolder } from "../support/scratch_folder.ts";
import { eventLoopsOf, startService } from "../support/service.ts";
import { cents, onsetFrames, peak, pitch, strongestTone } from "../support/spectrum.ts";
import { systemTest } from "../support/system.ts";
import { until } from "../support/until.ts";

const RATE = 48_000;
const hertz = (note: number) => 440 * 2 ** ((note - 69) / 12);

systemTest("jack_midiseq plays the right pitches, each on its own sample in the same cycle", [
  ...JACK_PROGRAMS,
  "jack_midisine",
], async () => {
  await using jack = await new JackServer().start();
  await using service = await startService(["--audio", "auto", "--patch", "init", "--set", "amp.release=0.01"], {
    env: jack.env,
  });
  const notes = [60, 64, 67];
  jack.spawn(
    "jack_midiseq",
    "seq",
    "48000",
    ...notes.flatMap((note, index) => [`${16_000 * index}`, `${note}`, "10000"]),
  );
  // JACK's own example synth sounds on the very sample of an event, so it shows when that was.
  jack.spawn("jack_midisine");
  await jack.connect("seq:out", "midisine:midi_in");
  await jack.connect("seq:out", "quadrature:midi_in");
  const [left, reference] = await jack.record(2, "quadrature:out_left", "midisine:audio_out");

  const starts = onsetFrames(reference).filter((frame) => frame > 12_000).slice(0, 3);
  const delays = starts.map((start) => onsetFrames(left).find((frame) => frame > start - 1000)! - start);
  assert.ok(Math.min(...delays) >= -1 && Math.max(...delays) <= RATE / 1000, `delays of ${delays} frames`);
  assert.ok(Math.max(...delays) - Math.min(...delays) <= 3, `delays of ${delays} frames`);
  const heard = starts.map((start) => pitch(left.subarray(start + 1000, start + 9000), RATE)).sort((a, b) => a - b);
  notes.forEach((note, index) => assert.ok(Math.abs(cents(heard[index], hertz(note))) < 0.1, `${heard} Hz`));

  const { audio, midi } = await service.get("/api/status");
  assert.deepEqual([audio.backend, audio.rate, audio.buffer], ["jack", RATE, 1024]);
  assert.match(JSON.stringify(midi.inputs), /JACK MIDI/);
  await jack.hasPeers("quadrature:out_right", "system:playback_2");

  await jack.run("jack_disconnect", "seq:out", "quadrature:midi_in");
  jack.spawn("jack_midiseq", "drone", "4800", "0", "50", "96000");
  await jack.connect("drone:out", "quadrature:midi_in");
  await until(async () => (await service.heldNotes()).includes(50));
  await jack.run("jack_disconnect", "drone:out", "quadrature:midi_in");
  await until(async () => (await service.heldNotes()).length === 0);
  assert.equal((await service.stop()).code, 0, service.stderr);
  await until(async () => !(await jack.run("jack_lsp")).includes("quadrature"));
});

systemTest(
  "under JACK an input is waited for and heard on both sides, on the channels asked for",
  JACK_PROGRAMS,
  async () => {
    await using jack = await new JackServer().start();
    const flags = ["--audio", "jack", "--patch", "init", "--input", "guitar:2", "--output-channels", "3,4"];
    await using service = await startService(flags, { env: jack.env });
    await until(() => /waiting for JACK input "guitar"/.test(service.stderr));
    // Its second output steps three at a time through a sine of 200 samples, at an amplitude of 0.2.
    jack.spawn("jack_simple_client", "guitar");
    await until(async () => (await service.get("/api/status")).audio.input === "guitar:output2");
    for (const side of await jack.record(1, "quadrature:out_left", "quadrature:out_right")) {
      const tone = strongestTone(side.subarray(RATE / 2), RATE);
      assert.ok(Math.abs(cents(tone.hertz, 720)) < 0.1 && Math.abs(tone.amplitude - 0.2) < 0.005, JSON.stringify(tone));
    }
    await jack.hasPeers("quadrature:out_left", "system:playback_3");
    const { audio } = JSON.parse((await runCli(["devices", "--json"], { env: jack.env })).stdout);
    assert.deepEqual(audio.jack.inputs.map(({ name }: { name: string }) => name).sort(), [
      "guitar",
      "quadrature",
      "system",
    ]);
  },
);

systemTest(
  "the sound, a key, the bend, the pedal and the connections outlive a new buffer, and a server that dies and changes rate",
  JACK_PROGRAMS,
  async () => {
    await using jack = new JackServer();
    await using service = await startService(["--audio", "jack", "--buffer", "1024", "--patch", "init"], jack);
    const audio = async () => (await service.get("/api/status")).audio;
    assert.match((await audio()).problems.join(), /no JACK server/);
    await jack.start();
    await until(async () => (await audio()).backend === "jack");
    await service.patch("/api/patch", { params: { "voices.transpose": 12 } });
    await jack.run("jack_disconnect", "quadrature:out_right", "system:playback_2");
    await jack.connect("quadrature:out_left", "system:playback_4");
    // A cable counts as pulled at the second look that misses it, and one look may have been under way.
    for (const frames of [512, 2048, 512]) await jack.resizeUnder(service, frames);
    await until(async () => (await audio()).buffer === 512);
    const loopsBefore = eventLoopsOf(service);
    // G3, bent up a tone and an octave above that, with its key down and then with only the pedal.
    await service.post("/api/midi", { bytes: [0x90, 55, 100, 0xe0, 127, 127, 0xb0, 64, 127] });

    await jack.stop("SIGKILL");
    await until(async () => (await audio()).backend === "none");
    await until(() => /the JACK server has gone/.test(service.stderr));
    await jack.start({ rate: 44_100 });
    await until(async () => (await audio()).backend === "jack");
    assert.equal((await audio()).rate, 44_100);
    await jack.hasPeers("quadrature:out_left", "system:playback_1", "system:playback_4");
    assert.deepEqual(await jack.peersOf("quadrature:out_right"), []);
    assert.deepEqual(await service.heldNotes(), [55]);
    await service.post("/api/midi", { bytes: [0x80, 55, 0] });
    const [left] = await jack.record(1, "quadrature:out_left");
    assert.ok(peak(left) > 0.05 && Math.abs(cents(pitch(left.subarray(22_050), 44_100), 440)) < 0.1);
    await until(() => eventLoopsOf(service) <= loopsBefore);
    assert.equal((await service.stop()).code, 0, service.stderr);
  },
);

systemTest(
  "sysex crosses JACK's MIDI ports, thru makes no loop, and a crash costs neither tuning nor cables",
  JACK_PROGRAMS,
  async () => {
    await using jack = await new JackServer().start();
    using _client = jack.joinFromThisProcess();
    await using live = await LiveSynth.start({ backend: "jack" });
    await using midi = await MidiPorts.open(live, { selection: "none" });
    const received: number[][] = [];
    midi.sysex.add((bytes) => received.push([...bytes]));
    await jack.connect("quadrature:midi_out", "quadrature:midi_in");
    const blocks = () => live.link.get(Flag.BLOCKS);
    /** The main thread learns of a cable at its first tick after the cycle that brings it in. */
    const after = async (cycles: number, end = blocks() + cycles) => {
      await until(() => blocks() > end);
      await new Promise<void>((resolve) => live.ticks.add(resolve));
    };
    await after(2);
    await midi.configure({ thru: true });
    const octaveUp = [0xf0, 0x7f, 0x7f, 0x04, 0x04, 0x00, 0x40 + 12, 0xf7];
    midi.send(Uint8Array.from(octaveUp));
    await after(30);
    assert.deepEqual(await until(() => received.length > 0 && received), [octaveUp]);

    midi.send(Uint8Array.of(0x90, 40, 100));
    await until(() => live.state.keysHeld === 1);
    live.link.reportFault(new Error("unreachable"));
    // Its note-off may have come while there was no port to hear it.
    await until(() => live.status.restarts === 1 && live.state.keysHeld === 0);
    await jack.hasPeers("quadrature:midi_in", "quadrature:midi_out");
    await after(2);
    midi.send(Uint8Array.of(0x90, 57, 100));
    await until(() => live.state.voices.some(({ hz }) => Math.abs(cents(hz, 440)) < 0.1));

    assert.equal(live.state.keysHeld, 1);
    const activeSensing = 0xfe;
    midi.send(Uint8Array.of(activeSensing));
    await until(() => live.state.keysHeld === 0);
  },
);

systemTest("a DX7 bank crosses JACK both ways, and a note waits for the voice ahead of it", JACK_PROGRAMS, async () => {
  // A short cycle brings the note before the main thread has looked for sysex.
  await using jack = await new JackServer().start({ buffer: 128 });
  using _client = jack.joinFromThisProcess();
  using folder = new ScratchFolder();
  await using live = await LiveSynth.start({ backend: "jack" });
  await using midi = await MidiPorts.open(live, { selection: "none" });
  await using instrument = await LiveInstrument.open({ live, midi, recorder: new Recorder(live), data: folder.path });
  const [received, order]: [number[][], string[]] = [[], []];
  midi.sysex.add((bytes) => received.push([...bytes]));
  live.notices.add(({ type }) => order.push(type));
  await jack.connect("quadrature:midi_out", "quadrature:midi_in");
  const send = (...messages: number[][]) => messages.forEach((bytes) => midi.send(Uint8Array.from(bytes)));
  await until(() => (send([0xb0, 1, 0]), order.length > 0));

  // The cable brings the answer to the request back in.
  const bank = bankMessage(packedBank("JACK"));
  send(bank, bankRequest());
  await until(() => received.length === 3);
  assert.deepEqual(received, [bank, bankRequest(), bank]);

  for (let round = 0; round < 10; round++) {
    order.length = 0;
    send(voiceMessage(distinctVoice(`VOICE ${round}`, 90 - round)), [0x90, 60, 100], [0x80, 60, 0]);
    await until(() => order.length === 3);
    assert.deepEqual([order, instrument.sound.patch.name], [["loaded", "midi", "midi"], `VOICE ${round}`]);
  }
  assert.equal(live.state.keysHeld, 0);
});

systemTest(
  "a server that hangs leaves the service answering, and is taken up again when it wakes",
  JACK_PROGRAMS,
  async () => {
    await using jack = await new JackServer().start();
    await using service = await startService(["--audio", "jack"], jack);
    const backend = async () => (await service.get("/api/status")).audio.backend;
    jack.server!.child.kill("SIGSTOP");
    try {
      await until(async () => await backend() === "none");
      await service.post("/api/midi", { bytes: [0x90, 60, 100] });
      assert.deepEqual(await service.heldNotes(), [60]);
    } finally {
      jack.server!.child.kill("SIGCONT");
    }
    await until(async () => await backend() === "jack");
    await jack.hasPeers("quadrature:out_left", "system:playback_1");
    assert.equal((await service.stop()).code, 0, service.stderr);
  },
);

systemTest("JACK's thread and the audio thread are scheduled alike, whatever the server's", JACK_PROGRAMS, async () => {
  for (const patient of [true, false]) {
    await using jack = await new JackServer().start({ patient });
    await using service = await startService(["--audio", "jack"], { env: jack.env });
    await assertPaired(service);
  }
});

systemTest("the second instrument of a name keeps its number, even if it is back first", JACK_PROGRAMS, async () => {
  await using jack = await new JackServer().start();
  using _client = jack.joinFromThisProcess();
  const first = await JackClient.open("quadrature");
  const open = jackOpener({ backend: "jack" });
  await (await open()).close();
  await first.close();
  const second = await open();
  try {
    await second.start(AudioLink.create(RATE));
    assert.match(await jack.run("jack_lsp"), /^quadrature-01:out_left$/m);
  } finally {
    await second.close();
  }
});
