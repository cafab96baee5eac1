/** The factory patches. */
import { InputError } from "../errors/input_error.ts";
import { didYouMean, likelyMeant } from "../errors/nearest.ts";
import { INIT, type Patch } from "../patch/patch.ts";
import * as arpeggios from "./arpeggios.ts";
import * as basses from "./basses.ts";
import * as bells from "./bells.ts";
import { DRUMS } from "./drums/mod.ts";
import * as effects from "./effects.ts";
import { HARMONIZERS } from "./harmonizers/mod.ts";
import * as keys from "./keys.ts";
import * as leads from "./leads.ts";
import * as loops from "./loops.ts";
import * as pads from "./pads.ts";
import { SIX_OPERATOR_SOUNDS } from "./six_operators/mod.ts";
import { TEXTURES } from "./textures/mod.ts";

/** The sound at power-on. */
export const DEFAULT_PATCH: Patch = keys.DEFAULT;

/** A patch's index is its program number, so a new one goes last, whatever its family. */
export const FACTORY_PATCHES: readonly Patch[] = [
  DEFAULT_PATCH,
  INIT,
  keys.TINE_PIANO,
  keys.REED_PIANO,
  keys.CLAV,
  keys.ROTARY_ORGAN,
  bells.TUBULAR_BELL,
  bells.VIBRAPHONE,
  bells.MARIMBA,
  bells.MUSIC_BOX,
  basses.SOLID_BASS,
  basses.ACID_BASS,
  basses.DIVIDER_BASS,
  basses.REESE_BASS,
  leads.SAW_LEAD,
  leads.UNISON_LEAD,
  leads.FLUTE,
  leads.FEEDBACK_LEAD,
  pads.WARM_PAD,
  pads.STRING_MACHINE,
  pads.GLASS_PAD,
  pads.BRASS,
  arpeggios.PLUCK_ARPEGGIO,
  arpeggios.BERLIN_SEQUENCE,
  arpeggios.HARMONIC_RAIN,
  loops.OCTAVE_STACK,
  loops.POWER_FIFTHS,
  loops.JUST_TRIAD,
  loops.LOOP_GLIDE,
  loops.RINGING_LOOP,
  loops.COLD_START,
  loops.OCTAVE_JUMPER,
  loops.OVERTONE_LADDER,
  effects.GUITAR_PHASER,
  effects.GUITAR_DEEP_PHASER,
  effects.GUITAR_FLANGER,
  effects.GUITAR_CHORUS,
  effects.GUITAR_VIBRATO,
  effects.GUITAR_ECHO,
  effects.GUITAR_WAH,
  effects.GUITAR_AUTO_WAH,
  effects.GUITAR_DISTORTION,
  effects.GUITAR_HARMONIZER,
  ...HARMONIZERS,
  ...TEXTURES,
  ...SIX_OPERATOR_SOUNDS,
  ...DRUMS,
];

/** The factory's patch with a name, in any case, or an `InputError` that suggests the nearest. */
export function factoryPatch(name: string): Patch {
  const found = FACTORY_PATCHES.find((patch) => patch.name.toLowerCase() === name.toLowerCase());
  if (found) return found;
  const suggestion = likelyMeant(name, FACTORY_PATCHES.map((patch) => patch.name));
  const message = `no factory patch is called ${JSON.stringify(name.slice(0, 80))}${didYouMean(suggestion)}`;
  throw new InputError(message, { field: "patch", suggestion });
}
