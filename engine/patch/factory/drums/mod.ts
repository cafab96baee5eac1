/** Drums and percussion, in the order of their program numbers. */
import type { Patch } from "../../patch.ts";

export const DRUMS: readonly Patch[] = [];
