/** The kinds of sound that an Ogg file may hold: Vorbis, Opus and FLAC. */
import type { OggVorbisDecoder } from "@wasm-audio-decoders/ogg-vorbis";
import { asLatin1, viewOf } from "../byte_reader.ts";
import { checkShape } from "../wav_decoding.ts";
import { damaged, decodeWith } from "./codec.ts";
import { startFlac } from "./flac.ts";

const OPUS_RATE = 48_000;
const OPUS_SURROUND = 1;
const VORBIS_SETUP = 5;
/** Where the header of a FLAC file lies in the first packet. */
const FLAC_HEADER_AT = 9;

/** By number of channels: the place in Vorbis's order of each channel of a WAV file. */
const SURROUND_ORDERS: Readonly<Record<number, readonly number[]>> = {
  3: [0, 2, 1],
  5: [0, 2, 1, 3, 4],
  6: [0, 2, 1, 5, 3, 4],
  7: [0, 2, 1, 6, 5, 3, 4],
  8: [0, 2, 1, 7, 5, 6, 3, 4],
};

export interface OggCodec {
  readonly rate: number;
  readonly channels: number;
  readonly isLossy: boolean;
  /** How many of the first frames are the encoder's delay. */
  readonly delay: number;
  /** Takes each packet after the first. Gives no channels for one with no sound, and `undefined` for a damaged one. */
  decode(packet: Uint8Array): Promise<Float32Array[] | undefined>;
}

type Start = (header: Uint8Array, source: string) => Promise<OggCodec>;

const inWavOrder = (block: Float32Array[]): Float32Array[] =>
  SURROUND_ORDERS[block.length]?.map((channel) => block[channel]) ?? block;

async function startVorbis(header: Uint8Array, source: string): Promise<OggCodec> {
  if (header.length < 30) throw damaged(source, 0);
  const shape = { rate: viewOf(header).getUint32(12, true), channels: header[11] };
  checkShape(shape, source);
  const decoder = new (await import("@wasm-audio-decoders/ogg-vorbis")).OggVorbisDecoder();
  await decoder.ready;
  // It takes packets only inside pages as its own parser makes them, of which it reads these fields.
  const send = (data: Uint8Array, codecFrames: object[]): Promise<Float32Array[] | undefined> =>
    decodeWith(() =>
      decoder.decodeOggPages([{ data, codecFrames }] as unknown as Parameters<OggVorbisDecoder["decodeOggPages"]>[0])
    );
  await send(header, []);
  let vorbisSetup: Uint8Array | undefined;
  async function decode(data: Uint8Array): Promise<Float32Array[] | undefined> {
    if (data[0] === VORBIS_SETUP) vorbisSetup ??= data;
    const isHeader = data[0] % 2 === 1;
    if (isHeader || data.length === 0) return [];
    const block = await send(data, [{ data, header: { vorbisSetup } }]);
    return block && inWavOrder(block);
  }
  return { ...shape, isLossy: true, delay: 0, decode };
}

async function startOpus(header: Uint8Array, source: string): Promise<OggCodec> {
  const { 9: channels, 18: family, 19: streamCount, 20: coupledStreamCount } = header;
  if (header.length < (family ? 21 + channels : 19) || (family === 0 && channels > 2)) throw damaged(source, 0);
  checkShape({ rate: OPUS_RATE, channels }, source);
  const view = viewOf(header);
  const gain = 10 ** (view.getInt16(16, true) / 256 / 20);
  const streams = { streamCount, coupledStreamCount, channelMappingTable: [...header.subarray(21, 21 + channels)] };
  const decoder = new (await import("opus-decoder")).OpusDecoder({ channels, ...family > 0 && streams });
  await decoder.ready;
  let packets = 0;
  async function decode(packet: Uint8Array): Promise<Float32Array[] | undefined> {
    const isTags = packets++ === 0;
    if (isTags) return [];
    const block = (await decodeWith(() => decoder.decodeFrame(packet)))
      ?.map((samples) => gain === 1 ? samples : samples.map((sample) => gain * sample));
    return block && family === OPUS_SURROUND ? inWavOrder(block) : block;
  }
  return { rate: OPUS_RATE, channels, isLossy: true, delay: view.getUint16(10, true), decode };
}

async function startOggFlac(header: Uint8Array, source: string): Promise<OggCodec> {
  const { rate, channels, decode } = await startFlac(header.subarray(FLAC_HEADER_AT), source);
  const decodeFrames: OggCodec["decode"] = (packet) => packet[0] === 0xff ? decode(packet) : Promise.resolve([]);
  return { rate, channels, isLossy: false, delay: 0, decode: decodeFrames };
}

const CODECS: Readonly<Record<string, Start>> = {
  "\x01vorbis": startVorbis,
  "OpusHead": startOpus,
  "\x7fFLAC": startOggFlac,
};

/** `header` is a stream's first packet. Gives `undefined` for any other kind of stream, such as video. */
export function startCodec(header: Uint8Array, source: string): Promise<OggCodec> | undefined {
  const signature = asLatin1(header.subarray(0, 8));
  return Object.entries(CODECS).find(([start]) => signature.startsWith(start))?.[1](header, source);
}
