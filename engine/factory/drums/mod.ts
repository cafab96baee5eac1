/** Drums and percussion, in the order of their program numbers. */
import type { Patch } from "../../patch/patch.ts";
import * as hands from "./hands.ts";
import * as metals from "./metals.ts";
import * as skins from "./skins.ts";

export const DRUMS: readonly Patch[] = [
  skins.KICK,
  skins.BOOM_KICK,
  skins.SNARE,
  hands.SIDE_STICK,
  hands.CLAP,
  skins.TOM,
  metals.CLOSED_HAT,
  metals.OPEN_HAT,
  metals.CRASH,
  metals.RIDE,
  metals.TAMBOURINE,
  metals.COWBELL,
  skins.CONGA,
  hands.SHAKER,
  hands.WOOD_BLOCK,
  metals.TRIANGLE,
  hands.WHISTLE,
];
