import { InputError } from "../../engine/errors/input_error.ts";
import { viewOf } from "./byte_reader.ts";
import { FORMAT_TAG } from "./wav_encoding.ts";

export const SAMPLE_RATES = { min: 8000, max: 192_000 } as const;
const MOST_CHANNELS = 32;

export const CONVERSION_HINT = "convert it to PCM first, as with: ffmpeg -i IN -c:a pcm_s24le OUT.wav";

const COMPRESSED_FORMATS: Readonly<Record<number, string>> = {
  0x0002: "Microsoft ADPCM",
  0x0011: "IMA ADPCM",
  0x0022: "TrueSpeech",
  0x0031: "GSM 6.10",
  0x0040: "G.721 ADPCM",
  0x0045: "G.726 ADPCM",
  0x0050: "MPEG layer 1 or 2",
  0x0055: "MP3",
  0x0092: "Dolby AC-3",
  0x00ff: "AAC",
  0x0161: "Windows Media Audio",
  0x028f: "G.722 ADPCM",
  0x2000: "Dolby AC-3",
  0x2001: "DTS",
  0x674f: "Ogg Vorbis",
  0xf1ac: "FLAC",
};

export type SampleReader = (view: DataView, at: number, littleEndian: boolean) => number;

/** By format tag, then by bytes a sample. A 12- or 20-bit sample fills its bytes from the top, so it needs no case. */
export const SAMPLE_READERS: Readonly<Record<number, Readonly<Record<number, SampleReader>>>> = {
  [FORMAT_TAG.pcm]: {
    1: (view, at) => (view.getUint8(at) - 128) / 128,
    2: (view, at, little) => view.getInt16(at, little) / 2 ** 15,
    3: (view, at, little) =>
      (view.getInt16(little ? at + 1 : at, little) * 256 + view.getUint8(little ? at : at + 2)) / 2 ** 23,
    4: (view, at, little) => view.getInt32(at, little) / 2 ** 31,
  },
  [FORMAT_TAG.float]: {
    4: (view, at, little) => view.getFloat32(at, little),
    8: (view, at, little) => view.getFloat64(at, little),
  },
  [FORMAT_TAG.aLaw]: { 1: (view, at) => expandALaw(view.getUint8(at) ^ 0x55) / 2 ** 12 },
  [FORMAT_TAG.muLaw]: { 1: (view, at) => expandMuLaw(view.getUint8(at) ^ 0xff) / 2 ** 13 },
};

// G.711 packs a sign, a three-bit segment and a four-bit step.
function expandALaw(code: number): number {
  const [segment, step] = [code >> 4 & 7, code & 15];
  return (code & 0x80 ? 1 : -1) * (segment === 0 ? 2 * step + 1 : (2 * step + 33) << (segment - 1));
}

function expandMuLaw(code: number): number {
  const [segment, step] = [code >> 4 & 7, code & 15];
  const magnitude = ((2 * step + 33) << segment) - 33;
  return code & 0x80 ? -magnitude : magnitude;
}

/** How a file's uncompressed samples are laid out. */
export interface SampleLayout {
  readonly rate: number;
  readonly channels: number;
  readonly frameBytes: number;
  /** Turns the whole frames in `bytes` into one array a channel. */
  decode(bytes: Uint8Array): Float32Array[];
}

/** Reads a `fmt ` chunk's body, refusing by name what cannot be decoded. */
export function parseFormatChunk(body: Uint8Array, littleEndian: boolean, source: string): SampleLayout {
  if (body.length < 16) throw new InputError(`${source} is damaged: its format chunk is cut short; export it again`);
  const view = viewOf(body);
  const uint16 = (at: number): number => view.getUint16(at, littleEndian);
  const tag = uint16(0) === FORMAT_TAG.extensible && body.length >= 26 ? uint16(24) : uint16(0);
  const [channels, rate, declaredFrameBytes, bits] = [
    uint16(2),
    view.getUint32(4, littleEndian),
    uint16(12),
    uint16(14),
  ];

  if (!(tag in SAMPLE_READERS)) {
    const name = COMPRESSED_FORMATS[tag] ?? `WAV format 0x${tag.toString(16).padStart(4, "0")}`;
    throw new InputError(`${source} holds ${name} audio, which cannot be decoded; ${CONVERSION_HINT}`);
  }
  checkShape({ rate, channels }, source);

  // Writers get the frame size wrong more often than the bit depth, so it counts only for 24 bits in four bytes.
  const padded = tag === FORMAT_TAG.pcm && bits > 16 && bits <= 24 && declaredFrameBytes === 4 * channels;
  const width = padded ? 4 : Math.ceil(bits / 8);
  const read = padded ? paddedSampleReader() : SAMPLE_READERS[tag][width];
  if (!read) {
    const kind = tag === FORMAT_TAG.float ? "float" : "integer";
    throw new InputError(`${source} holds ${bits}-bit ${kind} samples, which cannot be decoded; ${CONVERSION_HINT}`);
  }

  return interleaved({ rate, channels }, width, read, littleEndian);
}

type Shape = Pick<SampleLayout, "rate" | "channels">;

/** Refuses a sound file of any format whose rate or channels are past the limits. */
export function checkShape({ rate, channels }: Shape, source: string): void {
  if (channels < 1 || channels > MOST_CHANNELS) {
    throw new InputError(`${source} has ${channels} channels; a sound file may have 1 to ${MOST_CHANNELS}`);
  }
  if (!(rate >= SAMPLE_RATES.min && rate <= SAMPLE_RATES.max)) {
    throw new InputError(
      `${source} is sampled at ${rate} Hz; resample it to ${SAMPLE_RATES.min}-${SAMPLE_RATES.max} Hz`,
    );
  }
}

/** Frames that hold one sample of each channel, `width` bytes apiece. */
export function interleaved(
  { rate, channels }: Shape,
  width: number,
  read: SampleReader,
  littleEndian: boolean,
): SampleLayout {
  const frameBytes = width * channels;
  const decode = (bytes: Uint8Array): Float32Array[] => {
    const view = viewOf(bytes);
    return Array.from({ length: channels }, (_, channel) => {
      const samples = new Float32Array(Math.floor(bytes.length / frameBytes));
      for (let frame = 0; frame < samples.length; frame++) {
        samples[frame] = read(view, frame * frameBytes + channel * width, littleEndian);
      }
      return samples;
    });
  };
  return { rate, channels, frameBytes, decode };
}

/**
 * Reads 24 bits in four bytes. The standard puts them at the top, but `arecord -f S24_LE` puts them at the bottom
 * under the same header. The first sample that uses the lowest byte gives that away.
 */
function paddedSampleReader(): SampleReader {
  let atBottom = false;
  return (view, at, little) => {
    const word = view.getInt32(at, little);
    atBottom ||= (word & 0xff) !== 0;
    return (atBottom ? word << 8 : word) / 2 ** 31;
  };
}
