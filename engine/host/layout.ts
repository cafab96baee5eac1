/** Numbers that the host and the kernel must agree on. The build copies them into the kernel's constants. */
import { MAX_PARTS } from "../multi/part_settings.ts";

/** Old sounds that can be ringing or fading out: enough for a whole multi to ring while the one before it fades. */
export const MAX_TAILS = 2 * MAX_PARTS;
/** The kernel knows each part and each tail by a number below this. The last is for what never sounds. */
export const HANDLES = MAX_PARTS + MAX_TAILS + 1;
/** The mix, the direct outputs, and the hall by itself. */
export const OUTPUTS = 2 + MAX_PARTS;
export const HALL_OUTPUT = OUTPUTS - 1;
/** The bit for the mix, in a set of outputs. */
export const MIX = 1;
/** How long a change of level, pan or output takes. */
export const MIXER_FADE_MILLISECONDS = 20;

/** The most frames in a block of the kernel. */
export const BLOCK_FRAMES = 512;

/** What the host writes for each voice. Each is a row of `INPUT_COLUMNS` floats. */
export const VoiceInput = {
  /** In semitones, with tuning and transposition. */
  PITCH: 0,
  /** In semitones. */
  BEND: 1,
  /** The pitch that a note glides from. */
  ORIGIN: 2,
  VELOCITY: 3,
  PRESSURE: 4,
  TIMBRE: 5,
  WHEEL: 6,
  FOOT: 7,
  /** −1 to 1, drawn for each note. */
  RANDOM: 8,
  /** The channel's volume and expression, as a gain. */
  GAIN: 9,
  /** The channel's pan, −1 to 1. */
  PAN: 10,
  /** Where the voice stands in the spread and the detuning, −1 to 1. */
  PLACE: 11,
  /** The glide time that MIDI's portamento controllers ask for, in seconds, or 0 for the patch's. */
  GLIDE: 12,
  /** 1 if MIDI named the origin, which then holds even for a voice that is still gliding. */
  ORIGIN_NAMED: 13,
  BREATH: 14,
  /** 0 until the note is released. */
  RELEASE_VELOCITY: 15,
  INPUTS: 16,
} as const;

/** A column for each voice, and then `BUS_COLUMN`, with the controllers that the effects are modulated by. */
export const INPUT_COLUMNS = 20;
export const BUS_COLUMN = 16;

/** What the kernel reports of a voice. */
export const Report = { LEVEL: 0, HZ: 1, VCO: 2, TARGET: 3, LOCKED: 4, COUNT: 5 } as const;
