/** Pads and textures, in the order of their program numbers. */
import type { Patch } from "../../patch.ts";

export const TEXTURES: readonly Patch[] = [];
