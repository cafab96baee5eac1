/** MIDI files in, and recordings out. */
import { z } from "zod";
import { InputError } from "../../engine/errors/input_error.ts";
import { DEFAULT_RATE, DEFAULT_TAIL } from "../../instrument/offline/render.ts";
import type { Playing } from "../../instrument/playing/playback.ts";
import { LOOP_BEATS } from "../../instrument/playing/song_loop.ts";
import { LARGEST_MIDI_FILE } from "../../io/files/midi_file.ts";
import { SAMPLE_RATES } from "../../io/files/wav_decoding.ts";
import { download, operation } from "../protocol/operation.ts";
import { DONE, Done, File, Name, warningsHeader } from "./schemas.ts";

/** The longest song that is taken over HTTP, in seconds. */
const LONGEST_SONG = 600;
const LONGEST_TAIL = 60;

const MIDI_UPLOAD = { mediaType: "audio/midi", limit: LARGEST_MIDI_FILE };

const SONG_FIELDS = {
  file: File,
  programs: z.boolean().optional().describe("Whether the song's program changes choose patches."),
  drums: z.boolean().optional().describe("Whether to play the drums: channel 10, or those that the file names."),
};

const Bits = z.union([z.literal(16), z.literal(24), z.literal(32)]).default(24).describe("32 is floating point.");

const PlayingSchema = z.strictObject({
  name: z.string(),
  start: z.number().describe("When the song begins, on the audio clock."),
  duration: z.number().describe("In seconds."),
  loop: z.strictObject({ beats: z.number(), seconds: z.number() }).nullable()
    .describe("The length of a pass, if the song repeats."),
  warnings: z.array(z.string()),
});

const TakeSchema = z.strictObject({ name: z.string(), path: z.string(), seconds: z.number() });

function wavResponse({ bytes, content }: { bytes: number; content: ReadableStream }, headers = {}): Response {
  return new Response(content, { headers: { "Content-Type": "audio/wav", "Content-Length": `${bytes}`, ...headers } });
}

export const render = download({
  route: "POST /api/render",
  summary: "Render a MIDI file to a WAV file",
  description: "It uses the channel, tuning, learned controllers and player's parameters that are in force. " +
    "What was wrong with the file is in the Quadrature-Warnings header, as a JSON list.",
  input: z.strictObject({
    ...SONG_FIELDS,
    patch: Name.optional().describe("A stored patch. Without it, what is playing now."),
    multi: Name.optional().describe("Or a stored multi."),
    rate: z.int().min(SAMPLE_RATES.min).max(SAMPLE_RATES.max).default(DEFAULT_RATE),
    bits: Bits,
    tail: z.number().min(0).max(LONGEST_TAIL).default(DEFAULT_TAIL).describe("The longest ring-out, in seconds."),
  }),
  upload: MIDI_UPLOAD,
  mediaType: "audio/wav",
  async run(
    { file, patch, multi, programs, bits, ...rest },
    { instrument: { setup, patches, multis, renders }, waiting },
  ): Promise<Response> {
    if (patch !== undefined && multi !== undefined) {
      throw new InputError(`give "patch" or "multi", not both`, { field: "multi" });
    }
    const options = {
      ...setup,
      ...rest,
      ...(patch !== undefined && { patch: await patches.get(patch), multi: undefined }),
      ...(multi !== undefined && { multi: await multis.get(multi) }),
      ...(programs && { programs: (await patches.glance()).programs }),
    };
    const song = await renders.render({ file, longestSeconds: LONGEST_SONG, bits, options }, waiting);
    return wavResponse(song, warningsHeader(song.warnings));
  },
});

export const get_playback = operation({
  route: "GET /api/play",
  summary: "The song that is playing, or null",
  output: PlayingSchema.nullable(),
  run: (_, { instrument }) => instrument.playback.current,
});

export const play = operation({
  route: "POST /api/play",
  summary: "Play a MIDI file live, in place of any that is playing",
  input: z.strictObject({
    ...SONG_FIELDS,
    name: z.string().min(1).max(200).default("the song"),
    loop: z.boolean().optional().describe("Whether to repeat it until it is stopped."),
    loop_beats: z.number().min(LOOP_BEATS.min).max(LOOP_BEATS.max).optional()
      .describe("The length of a pass, which implies loop. Without it, the song's end rounded up to a bar."),
  }),
  upload: MIDI_UPLOAD,
  output: PlayingSchema,
  run({ file, name, ...options }, { instrument: { demo, playback } }): Promise<Playing> {
    return playback.playFile({ bytes: file, source: name, longestSeconds: LONGEST_SONG }, options, () => demo.stop());
  },
});

export const play_demo = operation({
  route: "POST /api/demo",
  summary: "Play the demo",
  description: "It loads its own multi. The earlier sound comes back when it ends, unless that multi has been edited.",
  output: PlayingSchema,
  run: (_, { instrument }) => instrument.demo.play(),
});

export const stop_playback = operation({
  route: "DELETE /api/play",
  summary: "Stop the song",
  output: Done,
  immediate: true,
  run: (_, { instrument }) => instrument.stopSong().then(() => DONE),
});

export const get_recording = operation({
  route: "GET /api/recording",
  summary: "The recording under way, or null",
  output: TakeSchema.nullable(),
  run: (_, { instrument }) => instrument.recordings.current,
});

export const start_recording = operation({
  route: "POST /api/recording",
  summary: "Start recording the output",
  description: "It goes to the recordings folder of the data folder, and never overwrites.",
  input: z.strictObject({ name: Name.optional().describe("Without it, the date and time."), bits: Bits }),
  example: { name: "first take" },
  output: TakeSchema,
  run: (options, { instrument }) => instrument.recordings.start(options),
});

export const stop_recording = operation({
  route: "DELETE /api/recording",
  summary: "Stop recording, and keep the file",
  output: TakeSchema,
  run: (_, { instrument }) => instrument.recordings.stop(),
});

export const list_recordings = operation({
  route: "GET /api/recordings",
  summary: "The finished recordings, newest first",
  output: z.array(z.strictObject({ name: z.string(), bytes: z.int(), modified: z.iso.datetime() })),
  run: (_, { instrument }) => instrument.recordings.list(),
});

export const read_recording = download({
  route: "GET /api/recordings/:name",
  summary: "A finished recording",
  input: z.strictObject({ name: z.string() }),
  mediaType: "audio/wav",
  run: async ({ name }, { instrument }) => wavResponse(await instrument.recordings.open(name)),
});

export const delete_recording = operation({
  route: "DELETE /api/recordings/:name",
  summary: "Delete a finished recording",
  description: "It cannot be brought back.",
  input: z.strictObject({ name: z.string() }),
  output: Done,
  run: ({ name }, { instrument }) => instrument.recordings.delete(name).then(() => DONE),
});
