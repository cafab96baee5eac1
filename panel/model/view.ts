/** Which part of the rack is shown below the module's face. */
import { remembered } from "./remembered.ts";

/** Along the signal path, and then all of them at once. */
export const VIEWS = ["operators", "pll", "filter", "effects", "modulation", "voices", "all"] as const;
export type View = typeof VIEWS[number];

const FIRST_VIEW: View = "pll";

export const view = remembered<View>("localStorage", "view", FIRST_VIEW);

// Another release may have stored a view that this one lacks.
if (!VIEWS.includes(view.value)) view.value = FIRST_VIEW;
