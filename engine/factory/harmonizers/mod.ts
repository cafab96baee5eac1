/** Sounds that need a PLL in every voice, in the order of their program numbers. */
import type { Patch } from "../../patch/patch.ts";
import * as arpeggios from "./arpeggios.ts";
import * as basses from "./basses.ts";
import * as effects from "./effects.ts";
import * as keys from "./keys.ts";
import * as leads from "./leads.ts";
import * as pads from "./pads.ts";
import * as plucks from "./plucks.ts";

export const HARMONIZERS: readonly Patch[] = [
  basses.UNDERTONE_BASS,
  basses.RUBBER_BASS,
  basses.TALKING_BASS,
  basses.GEARBOX_BASS,
  leads.SWOOPING_LEAD,
  leads.OVERBLOWN_PIPE,
  leads.FALLING_STAR,
  leads.TEARING_LEAD,
  keys.CHASING_KEYS,
  keys.QUIVER_KEYS,
  keys.CRACKED_TINES,
  keys.MAJOR_OR_MINOR,
  keys.RATIO_ORGAN,
  keys.CHAPEL_MIXTURE,
  pads.LOCK_CHOIR,
  pads.WIND_WIRES,
  pads.UNDERTONE_VEIL,
  pads.RESTLESS_STRINGS,
  plucks.HARMONIC_HARP,
  plucks.DICE_CHIMES,
  plucks.BENT_ZITHER,
  arpeggios.CLOCKWORK_RATIOS,
  arpeggios.SKATING_ARPEGGIO,
  arpeggios.CAVE_DRIPS,
  effects.LONG_APPROACH,
  effects.POWER_CUT,
  effects.DAWN_CHORUS,
];
