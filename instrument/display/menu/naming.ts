/** The keyboard on which a patch or a multi is named. */
import { LONGEST_NAME, nameKey } from "../../../io/files/store/names.ts";
import type { NamingPage, Outcome, Saving, View } from "./types.ts";

export const LETTERS: readonly string[] = [..."abcdefghijklmnopqrstuvwxyz␣-0123456789#+&'"];
export const COMMAND_KEYS = ["a/A", "Clear", "Erase", "Save"] as const;
const KEYS = [...LETTERS, ...COMMAND_KEYS];

/** Starts on Save, so that keeping the name is one press. */
export function startNaming(name: string, saving: Saving): NamingPage {
  return { type: "naming", saving, name, cursor: KEYS.indexOf("Save"), capitals: false };
}

/** The cursor goes round, so no key is more than half the keyboard away. */
export function moveOnKeyboard(page: NamingPage, clicks: number): NamingPage {
  return { ...page, cursor: ((page.cursor + clicks) % KEYS.length + KEYS.length) % KEYS.length };
}

/** The page after a press on any key but Save. */
export function typeKey(page: NamingPage): NamingPage {
  const key = KEYS[page.cursor];
  const typed = [...page.name];
  if (key === "a/A") return { ...page, capitals: !page.capitals };
  if (key === "Clear") return { ...page, name: "" };
  if (key === "Erase") return { ...page, name: typed.slice(0, -1).join("") };
  if (key === "Save" || typed.length >= LONGEST_NAME) return page;
  return { ...page, name: page.name + (key === "␣" ? " " : page.capitals ? key.toUpperCase() : key) };
}

/** What a press does besides typing. */
export function saveOutcome(page: NamingPage, { patches, multis }: View): Outcome {
  const { saving } = page;
  const name = page.name.trim();
  if (KEYS[page.cursor] !== "Save" || name === "") return {};
  const taken = (saving === "save" ? patches : multis).some((other) => nameKey(other) === nameKey(name));
  return taken ? { open: { type: "replace", name, saving } } : { action: { type: saving, name } };
}
