/** The computer's keyboard as a piano, and the panel's shortcuts. */
import { clamp } from "../../engine/parameters/values.ts";
import { dialog } from "../controls/dialog.tsx";
import { banksShown, stepThroughBank } from "../model/banks.ts";
import { stopLearning } from "../model/controllers.ts";
import { state } from "../model/service.ts";
import { redo, undo } from "../model/undo.ts";
import { lift, liftAll, octave, press, shiftOctave, velocity } from "./keys.ts";

/** Semitones from C, by the key's place rather than its letter, so that every layout has the same piano. */
export const PIANO_KEYS: readonly string[] = [...Array.from("AWSEDFTGYHUJKOLP", (key) => `Key${key}`), "Semicolon"];

const VELOCITY_STEP = 20;

const PIANO_SETTINGS: Readonly<Partial<Record<string, () => void>>> = {
  KeyZ: () => shiftOctave(-1),
  KeyX: () => shiftOctave(1),
  KeyC: () => velocity.value = clamp((Math.ceil(velocity.value / VELOCITY_STEP) - 1) * VELOCITY_STEP, 1, 127),
  KeyV: () => velocity.value = clamp((Math.floor(velocity.value / VELOCITY_STEP) + 1) * VELOCITY_STEP, 1, 127),
};

const BANK_STEPS: Readonly<Partial<Record<string, 1 | -1>>> = { BracketLeft: -1, BracketRight: 1 };

function isTyping({ target }: KeyboardEvent): boolean {
  return (target as Element).matches("textarea, input:not([type=radio], [type=checkbox], [type=range], [type=file])");
}

function shortcutFor(event: KeyboardEvent): (() => void) | undefined {
  const key = event.key.toLowerCase();
  if (key === "s") return () => dialog.value = "save";
  if (key === "k") return () => dialog.value = "patches";
  // The patch browser keeps the focus in its search, also after a load or a deletion that the player may want back.
  if (isTyping(event) && !(event.target as Element).matches("[type=search]")) return undefined;
  return key === "y" || (key === "z" && event.shiftKey) ? redo : key === "z" ? undo : undefined;
}

function actionFor(event: KeyboardEvent): (() => void) | undefined {
  if (event.ctrlKey || event.metaKey) return shortcutFor(event);
  if (event.altKey || isTyping(event)) return undefined;
  if (event.key === "Escape" && state.value?.learning.length) return stopLearning;
  if (event.key === "?") return () => dialog.value = "help";
  const step = banksShown.value && BANK_STEPS[event.code];
  if (step) return event.repeat ? () => {} : () => stepThroughBank(step);
  const semitones = PIANO_KEYS.indexOf(event.code);
  const action = semitones < 0
    ? PIANO_SETTINGS[event.code]
    : () => press(event.code, 12 * octave.value + 12 + semitones);
  return action && event.repeat ? () => {} : action;
}

export function watchComputerKeys(): void {
  addEventListener("keydown", (event) => {
    const action = event.defaultPrevented || !state.value ? undefined : actionFor(event);
    if (!action) return;
    event.preventDefault();
    action();
  });
  // macOS reports no release of a key that comes up while Command is down.
  addEventListener("keyup", (event) => event.key === "Meta" ? liftAll() : lift(event.code));
}
