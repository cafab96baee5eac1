/** Notes, MIDI and the schedule. */
import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { checkOnePitch } from "../../engine/events/encode_keys.ts";
import { HZ_RANGE, MAX_WAITING } from "../../engine/events/events.ts";
import { wholeMessages } from "../../instrument/playing/client_midi.ts";
import { MAX_SECONDS_AHEAD } from "../../io/audio/link/event_writer.ts";
import { VOICE_STATES } from "../../voices/voice.ts";
import { operation } from "../protocol/operation.ts";
import { Beats, DONE, Done, PART, PartNumber, Tag, TIMING } from "./schemas.ts";

const PITCH = {
  note: z.number().min(0).max(127).optional()
    .describe("60 is middle C, and 60.5 lies halfway to the next key of the tuning."),
  hz: z.number().min(HZ_RANGE.min).max(HZ_RANGE.max).optional().describe("In place of a note. No tuning moves it."),
};

const PLAYER = {
  part: PartNumber.optional().describe("Without it, the request's part."),
  channel: z.int().min(1).max(16).optional().describe("In place of a part: it reaches every part that hears it there."),
};

const NoteSchema = z.strictObject({
  ...PITCH,
  velocity: z.int().min(1).max(127).default(100),
  at: z.number().min(0).max(MAX_SECONDS_AHEAD).default(0).describe("Seconds after the request's time or beat."),
  duration: z.number().gt(0).max(MAX_SECONDS_AHEAD).optional().describe(
    "Seconds that the key is held. Without it, 0.5.",
  ),
  at_beats: Beats.optional().describe("Beats after the request's beat, or after now. Any at comes on top."),
  duration_beats: Beats.gt(0).optional().describe("In place of duration, in beats."),
  ...PLAYER,
});

const KeySchema = z.strictObject({
  ...PITCH,
  velocity: z.int().min(0).max(127).default(100).describe("0 lifts the key."),
  ...PLAYER,
});

/** Checks that each of a request's list has one pitch, and gives the request's part to those that name no player. */
function placed<Key extends z.output<typeof KeySchema>>(list: string, keys: readonly Key[], part?: number): Key[] {
  return keys.map((key, index) => {
    checkOnePitch(key, `${list}[${index}].`);
    return key.channel === undefined ? { part, ...key } : key;
  });
}

const Bytes = z.array(z.int().min(0).max(255));

/** More bytes than this are split, and then sent, with a turn for other requests before each step. */
const MOST_QUICK_BYTES = 16_384;
const isLong = ({ bytes }: { bytes: readonly number[] }): boolean => bytes.length > MOST_QUICK_BYTES;

const VoiceSchema = z.object({
  note: z.number().nullable().describe("With its fraction, or in equal semitones if it was given in Hz."),
  state: z.enum(VOICE_STATES),
  velocity: z.number(),
  channel: z.int().nullable().describe("Null for a note that did not come by MIDI."),
  level: z.number().describe("The amp envelope."),
  hz: z.number().describe("With glide and bend."),
  pll: z.object({
    locked: z.boolean(),
    hz: z.number().describe("The VCO's frequency."),
    target: z.number().describe("The frequency that it chases."),
  }),
});

export const notes = operation({
  route: "POST /api/notes",
  summary: "Play notes",
  description: "They keep their spacing to the sample, and sound whatever their part listens to.",
  input: z.strictObject({ notes: z.array(NoteSchema).max(MAX_WAITING), ...PART, ...TIMING }),
  example: { notes: [{ note: 60 }, { note: 67, at: 0.25 }] },
  output: Done,
  immediate: true,
  run({ notes, part, ...when }, { instrument, source }): Promise<Done> {
    return instrument.keyboard.play(placed("notes", notes, part), { ...when, source }).then(() => DONE);
  },
});

export const keys = operation({
  route: "POST /api/keys",
  summary: "Press keys, or lift them",
  description: "A key stays down until the same pitch comes with velocity 0, or the socket that pressed it closes.",
  input: z.strictObject({ keys: z.array(KeySchema).max(MAX_WAITING), ...PART, ...TIMING }),
  example: { keys: [{ hz: 432 }, { note: 60.5, velocity: 0 }] },
  output: Done,
  immediate: true,
  run({ keys, part, ...when }, { instrument, source }): Promise<Done> {
    return instrument.keyboard.hold(placed("keys", keys, part), { ...when, source }).then(() => DONE);
  },
});

export const midi = operation({
  route: "POST /api/midi",
  summary: "Send MIDI",
  description: "One or more whole messages; running status works. They mean what they would from a port.",
  input: z.strictObject({ bytes: z.compile(Bytes.min(1)), ...TIMING }),
  example: { bytes: [144, 60, 100] },
  output: Done.extend({ replies: z.array(Bytes).describe("The answers to sysex requests.") }),
  immediate: true,
  waits: isLong,
  async run({ bytes, ...when }, { instrument, source }): Promise<Done & { replies: number[][] }> {
    if (isLong({ bytes })) await sleep(1);
    const messages = wholeMessages(bytes);
    if (isLong({ bytes })) await sleep(1);
    return { ...DONE, replies: await instrument.keyboard.send(messages, { ...when, source }) };
  },
});

export const cancel = operation({
  route: "DELETE /api/scheduled",
  summary: "Cancel what has not yet happened",
  description: "Notes that have begun still end.",
  input: z.strictObject({ tag: Tag.optional().describe("Without it, everything, a song that is playing included.") }),
  output: Done,
  immediate: true,
  run: ({ tag }, { instrument: { schedule, playback } }) =>
    Promise.all([schedule.cancel(tag), tag === undefined && playback.stop()]).then(() => DONE),
});

export const panic = operation({
  route: "POST /api/panic",
  summary: "Silence now, with the schedule, ramps and latch cleared",
  output: Done,
  immediate: true,
  run: (_, { instrument }) => instrument.panic().then(() => DONE),
});

export const silence = operation({
  route: "POST /api/silence",
  summary: "Silence one part or all, now or later",
  description: "As a panic, it ends notes, echoes, ramps and the latch. But the schedule and any song go on.",
  input: z.strictObject({ part: PartNumber.optional().describe("Without it, every part."), ...TIMING }),
  example: { part: 1 },
  output: Done,
  immediate: true,
  run({ part, ...when }, { instrument: { multi, schedule }, source }): Promise<Done> {
    multi.part(part);
    return schedule.send([{ type: "silence", part }], { ...when, source }).then(() => DONE);
  },
});

export const get_voices = operation({
  route: "GET /api/voices",
  summary: "What each voice is doing",
  input: z.strictObject(PART),
  output: z.array(VoiceSchema),
  run: ({ part }, { instrument: { live, multi } }) => live.state.parts[multi.part(part).sound.number - 1]?.voices ?? [],
});
