/** Pads and textures, in the order of their program numbers. */
import type { Patch } from "../../patch/patch.ts";
import * as analogue from "./analogue.ts";
import * as drones from "./drones.ts";
import * as luminous from "./luminous.ts";
import * as moving from "./moving.ts";
import * as weather from "./weather.ts";

export const TEXTURES: readonly Patch[] = [
  analogue.VELVET_PAD,
  analogue.PULSE_STRINGS,
  analogue.SLOW_SWEEP,
  analogue.UNDERTOW,
  analogue.BURNT_HAZE,
  analogue.WORN_TAPE,
  luminous.AIR_CHOIR,
  luminous.SHIMMER,
  luminous.FROST,
  moving.CROSS_RHYTHM,
  moving.PUMPING_PAD,
  moving.REWIND,
  drones.NIGHT_DRONE,
  drones.ENDLESS_WASH,
  drones.BOWED_METAL,
  drones.RISER,
  weather.SEA_WASH,
  weather.HIGH_WIND,
  weather.RAINFALL,
];
