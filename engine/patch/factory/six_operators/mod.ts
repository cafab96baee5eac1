/** The six-operator repertoire, in the order of their program numbers. */
import type { Patch } from "../../patch.ts";

export const SIX_OPERATOR_SOUNDS: readonly Patch[] = [];
