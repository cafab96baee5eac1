/** Renders with CV from and to WAV files. */
import type { CvInput, CvOutput } from "../../engine/cv/jacks.ts";
import type { CvMapping } from "../../engine/cv/mapping.ts";
import { InputError } from "../../engine/errors/input_error.ts";
import type { AudioReader } from "../../io/files/audio_input.ts";
import type { Block } from "../../io/files/blocks.ts";
import { type RenderOptions, startTake } from "./render.ts";
import type { Performance } from "./song_events.ts";
import type { StemsBlock } from "./take.ts";
import { Tape } from "./tape.ts";

/** A file's channels, unless the user names others. */
// deno-fmt-ignore
export const WAV_INPUTS: readonly CvInput[] = [
  "pitch1", "gate1", "fm1", "fm2", "ratio1", "ratio2", "release", "ctl1", "ctl2",
];
// deno-fmt-ignore
export const WAV_OUTPUTS: readonly CvOutput[] = [
  "gate", "pitch1", "gate1", "pitch2", "gate2", "pitch3", "gate3", "pitch4", "gate4",
];

export interface CvRenderOptions {
  /** At the rate of the render, with 1.0 for 10 V. */
  readonly voltages: AsyncIterable<Block> | Iterable<Block>;
  /** The jack of each channel, in and out. */
  readonly inputs: readonly (CvInput | null)[];
  readonly outputs: readonly CvOutput[];
  readonly mapping?: Partial<CvMapping>;
  /** Whether to give each part's own sound beside the mix. */
  readonly stems?: boolean;
}

/** A file's voltages at another rate. Each sample is held, since filtering would make gates ring and pitches slide. */
export async function* readVoltages(reader: AudioReader, rate: number): AsyncGenerator<Block> {
  let start = 0;
  for await (const block of reader.blocks()) {
    refuseNonFinite(block, start, reader);
    const offset = start;
    start += block[0].length;
    const [first, end] = [offset, start].map((frame) => Math.ceil(frame * rate / reader.rate));
    if (end === first) continue;
    yield rate === reader.rate
      ? block
      : block.map((samples) =>
        new Float32Array(end - first).map((_, at) => samples[Math.floor((first + at) * reader.rate / rate) - offset])
      );
  }
}

function refuseNonFinite(block: Block, start: number, { source, rate }: AudioReader): void {
  block.forEach((samples, channel) => {
    const at = samples.findIndex((sample) => !Number.isFinite(sample));
    if (at < 0) return;
    const place = `on channel ${channel + 1} at ${((start + at) / rate).toFixed(3)} s`;
    throw new InputError(`${source} has ${samples[at]} ${place}, which is no voltage; export it again`);
  });
}

/** Plays a song and the voltages together, to the end of the longer. The sound and the CV that it gives line up. */
export async function* renderWithCv(
  { events, duration }: Pick<Performance, "events" | "duration">,
  { voltages, inputs, outputs, mapping, stems }: CvRenderOptions,
  options: RenderOptions = {},
): AsyncGenerator<StemsBlock & { cv: Block }> {
  const tape = new Tape(inputs, outputs);
  const take = startTake(options, { stems, cv: (frames) => tape.next(frames) });
  take.synth.send({ ...options.cv, ...mapping, type: "cv_mapping" });
  const song = events();
  let next = song.next();

  function* playUntil(end: number): Generator<StemsBlock> {
    for (; !next.done && Math.round(next.value.time * take.rate) <= end + take.lookAhead; next = song.next()) {
      const { time, ...command } = next.value;
      // A file's tempo would overrule the clock.
      if (command.type !== "tempo" || !inputs.includes("clock")) yield* take.sendAt(time, command);
    }
    yield* take.runUntil(end);
  }

  function* withCv(blocks: Iterable<StemsBlock>): Generator<StemsBlock & { cv: Block }> {
    for (const sound of blocks) yield { ...sound, cv: tape.cut(sound.mix[0].length) };
  }

  for await (const block of voltages) {
    tape.load(block);
    yield* withCv(playUntil(take.frame + block[0].length));
  }
  yield* withCv(playUntil(Math.max(take.frame, Math.round(duration * take.rate))));
  yield* withCv(take.ringOut());
}
