/** Streams the samples of an Ogg file: its first stream of sound, and any that are chained after that. */
import { InputError } from "../../../engine/errors/input_error.ts";
import { type AudioInput, cutOffWarning, type Decoding, endsEarly } from "../audio_input.ts";
import { CONVERSION_HINT } from "../wav_decoding.ts";
import { changesShape, damaged } from "./codec.ts";
import { type OggCodec, startCodec } from "./ogg_codecs.ts";
import { PacketJoiner, type Page, readPage } from "./ogg_pages.ts";

/** One stream of sound. */
class Track {
  private readonly joiner = new PacketJoiner();
  private delayLeft: number;
  /** In frames, as the pages count them. */
  private position = 0;
  private hasSounded = false;

  constructor(readonly codec: OggCodec, public latest: Page) {
    this.delayLeft = codec.delay;
  }

  /** Gives `undefined`, and then no more, where a page is missing or a packet is damaged. */
  async *decode(page: Page): AsyncGenerator<Float32Array[] | undefined> {
    // A recording of a broadcast has the headers, and then joins it at a later page.
    if (this.hasSounded && page.number !== this.latest.number + 1) return yield undefined;
    this.latest = page;
    const packets = this.joiner.push(page);
    // The encoder fills up the last packet, and the last page says where the sound really ends.
    let left = page.isLast && page.position >= this.position ? page.position - this.position : Infinity;
    for (const packet of packets) {
      const block = await this.codec.decode(packet);
      if (!block) return yield undefined;
      const end = Math.min(block[0]?.length ?? 0, left);
      const start = Math.min(this.delayLeft, end);
      left -= end;
      this.delayLeft -= start;
      this.hasSounded ||= end > 0;
      if (end > start) yield block.map((samples) => samples.subarray(start, end));
    }
    if (packets.length > 0) this.position = page.position;
  }
}

async function trackOf(first: Page, source: string): Promise<Track | undefined> {
  const codec = await startCodec(first.body, source);
  return codec && new Track(codec, first);
}

async function firstTrack({ bytes, source }: AudioInput): Promise<Track> {
  while (true) {
    const page = await readPage(bytes);
    if (page === "ended") throw endsEarly(source);
    if (page === "damaged") throw damaged(source, 0);
    if (!page.isFirst) throw new InputError(`${source} holds no Vorbis, Opus or FLAC audio; ${CONVERSION_HINT}`);
    const track = await trackOf(page, source);
    if (track) return track;
  }
}

export async function decodeOgg(input: AudioInput): Promise<Decoding> {
  const { bytes, source } = input;
  let track = await firstTrack(input);
  const { rate, channels, isLossy } = track.codec;
  const warnings: string[] = [];
  async function* blocks(): AsyncGenerator<Float32Array[]> {
    let read = 0;
    for (let page = await readPage(bytes); page !== "ended"; page = await readPage(bytes)) {
      const { isFirst, isLast, stream } = track.latest;
      if (page === "damaged") {
        // What follows the last page is a player's tag, or padding.
        if (isLast) break;
        throw damaged(source, read / rate);
      }
      if (page.isFirst) {
        // Streams that play together all begin before any goes on.
        if (!isFirst) track = await trackOf(page, source) ?? track;
        if (track.codec.rate !== rate || track.codec.channels !== channels) throw changesShape(source, read / rate);
      } else if (page.stream === stream) {
        for await (const block of track.decode(page)) {
          if (!block) throw damaged(source, read / rate);
          read += block[0].length;
          yield block;
        }
      }
    }
    if (track.latest.isLast) return;
    if (read === 0) throw endsEarly(source);
    warnings.push(cutOffWarning(source, read / rate));
  }
  return { rate, channels, isLossy, warnings, blocks };
}
