/** The six-operator repertoire, in the order of their program numbers. */
import type { Patch } from "../../patch/patch.ts";
import * as basses from "./basses.ts";
import * as metals from "./metals.ts";
import * as organs from "./organs.ts";
import * as pianos from "./pianos.ts";
import * as plucked from "./plucked.ts";
import * as sections from "./sections.ts";
import * as winds from "./winds.ts";

export const SIX_OPERATOR_SOUNDS: readonly Patch[] = [
  pianos.BALLAD_PIANO,
  pianos.STAGE_PIANO,
  pianos.GRAND_PIANO,
  pianos.HARPSICHORD,
  organs.PIPE_ORGAN,
  organs.JAZZ_ORGAN,
  basses.SLAP_BASS,
  basses.UPRIGHT_BASS,
  plucked.NYLON_GUITAR,
  plucked.KOTO,
  plucked.HARP,
  metals.STEEL_DRUM,
  metals.KALIMBA,
  metals.GLOCKENSPIEL,
  metals.CHURCH_BELL,
  sections.BOWED_STRINGS,
  sections.HORN_SECTION,
  winds.TRUMPET,
  winds.HARMONICA,
  winds.CLARINET,
  winds.OBOE,
  winds.PAN_FLUTE,
];
