/** Sounds that need a PLL in every voice, in the order of their program numbers. */
import type { Patch } from "../../patch.ts";

export const HARMONIZERS: readonly Patch[] = [];
