/** What the panel has to tell the player. */
import { signal } from "@preact/signals";
import { inPanelWords } from "./wording.ts";

export interface Message {
  readonly text: string;
  readonly isProblem: boolean;
  /** A file to offer beside the text. */
  readonly link?: { readonly href: string; readonly download: string };
}

const NEWS_MS = 4000;
const PROBLEM_MS = 12_000;
const MESSAGES_SHOWN = 3;

export const messages = signal<readonly Message[]>([]);

/** A line about the control under the pointer or in focus. */
export const hint = signal("");

export function dismiss(message: Message): void {
  messages.value = messages.value.filter((other) => other !== message);
}

export function tell(words: string, isProblem = false, link?: Message["link"]): void {
  const text = inPanelWords(words);
  const message = { text, isProblem, link };
  messages.value = [...messages.value.filter((other) => other.text !== text), message].slice(-MESSAGES_SHOWN);
  setTimeout(() => dismiss(message), isProblem || link ? PROBLEM_MS : NEWS_MS);
}

export function complain(error: unknown): void {
  tell(error instanceof Error ? error.message : String(error), true);
}

/** Runs something that the player asked for, and shows why if it fails. */
export async function attempt(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    complain(error);
  }
}
