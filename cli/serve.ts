import { MAX_PARTS } from "../engine/multi/part_settings.ts";
import { storedPatchbay } from "../instrument/settings/stored_patchbay.ts";
import { type AudioOptions, BACKEND_CHOICES } from "../io/audio/devices/device.ts";
import type { ChannelPair } from "../io/audio/devices/direct_outputs.ts";
import { LiveSynth } from "../io/audio/live_synth.ts";
import { Recorder } from "../io/audio/recorder.ts";
import { returnFreedMemory } from "../io/audio/thread/c_library.ts";
import { readCvProfile } from "../io/cv/profiles.ts";
import { MAX_CHANNEL } from "../io/cv/settings.ts";
import { loadMidiFile, packSong } from "../io/files/midi_file.ts";
import { MidiPorts } from "../io/midi/ports.ts";
import { isLoopback } from "../routes/http/access.ts";
import { checkListening } from "../routes/http/listening.ts";
import { choiceOption, defineCommand, numberOption, type OptionValues, UsageError } from "./command.ts";
import { loopOptions } from "./loop_options.ts";
import { exitEvenIfStuck } from "./serve_deadline.ts";
import { outliveTheLog, stopSignal } from "./serve_life.ts";
import { openOsc, OSC_OPTIONS } from "./serve_osc.ts";
import { reportStatus } from "./serve_report.ts";
import {
  BITS_OPTION,
  KEYBOARD_OPTIONS,
  parseBits,
  parseRate,
  RATE_OPTION,
  readSoundOptions,
  SOUND_OPTIONS,
} from "./sound_options.ts";
import { warn } from "./terminal.ts";

const OPTIONS = {
  port: { value: "PORT", default: "7400", help: "the HTTP port; 0 picks a free one" },
  host: { value: "ADDRESS", default: "127.0.0.1", help: "the address to listen on; any but loopback needs --token" },
  token: { value: "TEXT", help: "the secret that clients must send" },
  ...OSC_OPTIONS,
  name: { value: "NAME", default: "quadrature", help: "what its ports are called; each name has its own settings" },
  audio: {
    value: BACKEND_CHOICES.join("|"),
    default: "auto",
    help: "a running JACK server, else the system's device, else none",
  },
  device: { value: "NAME", help: "the audio output, or the JACK client to connect to; waited for if missing" },
  buffer: { value: "FRAMES", help: "frames a block (256); JACK's is set by its server" },
  rate: { ...RATE_OPTION.rate, help: "the sample rate, where the device leaves the choice" },
  "output-channels": { value: "LEFT,RIGHT", default: "1,2", help: "the device's channels to play on" },
  "direct-channels": { value: "LEFT,RIGHT,...", help: "pairs of the device's channels for the direct parts, in order" },
  input: { value: "DEVICE[:CHANNEL]", help: 'an audio input to send through the pedals; "default" is the usual one' },
  midi: { value: "all|virtual|none|NAME", default: "all", help: "the MIDI inputs to listen to" },
  cv: { value: "es-8|FILE", help: "CV channels and routes: a ready profile, or a JSON file" },
  play: { value: "FILE.mid", help: "play this MIDI file at the start" },
  demo: { help: "play the demo at the start" },
  programs: { help: "with --play, let program changes choose patches" },
  drums: { help: "with --play, play the General MIDI drums as notes too" },
  loop: { help: "with --play, repeat the file, to the end of its last bar" },
  "loop-beats": { value: "BEATS", help: "with --play, repeat this many beats of the file" },
  record: { value: "FILE.wav", help: "record the output; a name that is taken gets a number" },
  ...BITS_OPTION,
  ...SOUND_OPTIONS,
  ...KEYBOARD_OPTIONS,
} as const;

/** Gives none unless the text is whole pairs of channels that all differ. */
function parsePairs(text: string): ChannelPair[] {
  const channels = /^\d+(, ?\d+)*$/.test(text) ? text.split(",").map(Number) : [];
  const usable = new Set(channels.filter((channel) => channel >= 1 && channel <= MAX_CHANNEL));
  if (usable.size < channels.length || channels.length % 2 !== 0) return [];
  return Array.from({ length: channels.length / 2 }, (_, pair) => [channels[2 * pair], channels[2 * pair + 1]]);
}

function parseOutputChannels(text: string): ChannelPair {
  const pairs = parsePairs(text);
  if (pairs.length === 1) return pairs[0];
  throw new UsageError(
    `--output-channels takes two different channels from 1 to ${MAX_CHANNEL}, such as 3,4, not "${text}"`,
  );
}

function parseDirectChannels(text: string, outputChannels: ChannelPair): ChannelPair[] {
  const pairs = parsePairs(text);
  if (pairs.length === 0 || pairs.length > MAX_PARTS) {
    const allowed = `up to ${MAX_PARTS} pairs of different channels from 1 to ${MAX_CHANNEL}`;
    throw new UsageError(`--direct-channels takes ${allowed}, such as 3,4,5,6, not "${text}"`);
  }
  const shared = pairs.flat().find((channel) => outputChannels.includes(channel));
  if (shared === undefined) return pairs;
  throw new UsageError(
    `--direct-channels cannot have channel ${shared}, which has the stereo output; move that with --output-channels`,
  );
}

function audioOptions(values: OptionValues<typeof OPTIONS>): AudioOptions {
  const { name, device, input, buffer, "direct-channels": direct } = values;
  const backend = choiceOption("audio", values.audio, BACKEND_CHOICES);
  const needy = (["device", "input", "direct-channels"] as const).find((option) => values[option] !== undefined);
  if (backend === "none" && needy) {
    throw new UsageError(`--${needy} needs a back end with devices, which --audio none is not`);
  }
  const outputChannels = parseOutputChannels(values["output-channels"]);
  return {
    backend,
    name,
    device,
    input,
    buffer: buffer === undefined ? undefined : numberOption("buffer", buffer, { min: 16, max: 8192, whole: true }),
    rate: parseRate(values.rate),
    outputChannels,
    directChannels: direct === undefined ? undefined : parseDirectChannels(direct, outputChannels),
  };
}

/** Gives the step that finishes whatever is being recorded then, which may have been started over HTTP. */
function finisher(recorder: Recorder): () => Promise<void> {
  return async () => {
    const recording = await recorder.stop();
    if (recording) warn(`recorded ${recording.seconds.toFixed(1)} s in ${recording.path}`);
  };
}

export const command = defineCommand({
  options: OPTIONS,
  async run(values): Promise<void> {
    const { name, host, token, data, record, play, programs, drums } = values;
    const listening = { host, token, port: numberOption("port", values.port, { min: 0, max: 65535, whole: true }) };
    if (token === undefined && !isLoopback(host)) {
      throw new UsageError(`--host ${host} lets other machines in, so it needs --token`);
    }
    if (values.demo && play !== undefined) {
      throw new UsageError("--demo and --play both choose a song; give one of them");
    }
    const audio = audioOptions(values);
    const bits = parseBits(values.bits);
    const sound = await readSoundOptions(values);
    const start = { ...sound, cv: values.cv ? { ...sound.cv, ...await readCvProfile(values.cv) } : sound.cv };
    const song = play === undefined ? undefined : await loadMidiFile(play);
    const playing = { programs, drums, ...loopOptions(values, song && packSong(song)) };
    checkListening(listening);
    using osc = await openOsc(values);
    const stopped = stopSignal();
    exitEvenIfStuck(stopped);
    outliveTheLog();

    const patchbay = await storedPatchbay(data, name, start.cv);
    // The rest of the program loads while the audio thread warms up.
    const [live, { LiveInstrument }, { startServer }] = await Promise.all([
      LiveSynth.start({ ...audio, patchbay }),
      import("../instrument/instrument.ts"),
      import("../routes/server.ts"),
    ]);
    const recorder = new Recorder(live);
    // Undone from the last to the first, so that the recording ends with the fade.
    await using running = new AsyncDisposableStack();
    running.defer(finisher(recorder));
    running.use(live);
    if (record !== undefined) {
      const path = await recorder.start(record, { bits });
      warn(`${path === record ? "" : `${record} exists, so `}recording to ${path}`);
    }
    const midi = running.use(await MidiPorts.open(live, { name, selection: values.midi }));
    const instrument = await LiveInstrument.open({ live, midi, recorder, name, data, warn, start });
    running.defer(() => instrument.close());
    const server = running.use(await startServer(instrument, listening));

    running.defer(reportStatus(live, midi));
    running.use(await osc?.serve(instrument));
    recorder.warnings.add((message) => instrument.warn(message));
    // Loading and optimizing the program leave about 30 MB that is free but still resident.
    returnFreedMemory();
    if (token !== undefined) warn(`the panel is at ${server.panelUrl}`);
    console.log(server.url);
    if (song) {
      (await instrument.playback.playFile(song, playing)).warnings.forEach((warning) => warn(warning));
    }
    if (values.demo) (await instrument.demo.play()).warnings.forEach((warning) => warn(warning));
    await stopped;
  },
});
