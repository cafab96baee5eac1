/** The DX7's factory voices, read from Debian's `hexter` package since the project does not carry them. */
import { unpackVoice } from "../../engine/dx7/packing.ts";
import type { Params } from "../../engine/mod.ts";
import { paramsFromVoice } from "./voice_params.ts";

export const ROM_BANKS = "/usr/share/hexter/dx7_roms.dx7";
export const ROM_VOICES = 128;
export const ELECTRIC_PIANO = 11;

/** `voice` counts from 1. */
export function romVoice(voice: number): Params {
  return paramsFromVoice(unpackVoice(Deno.readFileSync(ROM_BANKS), (voice - 1) * 128));
}
