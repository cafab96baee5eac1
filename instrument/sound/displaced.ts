/** The unsaved sounds that a load or a program change replaced, so that a slip of the hand loses nothing. */
import { isObject } from "../../engine/errors/checks.ts";
import { InputError } from "../../engine/errors/input_error.ts";
import { parsePatch, type Patch } from "../../engine/patch/patch.ts";
import type { Fields, StoredDocument } from "../../io/files/store/document.ts";
import { Refusal } from "../../io/refusal.ts";
import { Autosave } from "../context/autosave.ts";
import type { InstrumentContext } from "../context/context.ts";

export const DISPLACED_KEPT = 20;

export interface DisplacedSound {
  /** Counts up from 1. */
  readonly number: number;
  /** When, in ISO 8601. */
  readonly displaced: string;
  readonly patch: Patch;
}

export class DisplacedSounds {
  /** Newest first. */
  sounds: DisplacedSound[] = [];
  private readonly autosave: Autosave;

  constructor(private readonly context: InstrumentContext, private readonly document: StoredDocument) {
    this.autosave = new Autosave(context, () => document.update(() => ({ sounds: this.sounds })));
  }

  async recall(): Promise<void> {
    const { fields: { sounds = [] }, problem } = await this.document.read();
    if (problem) this.context.warn(`skipped ${problem.message}`);
    for (const sound of [sounds].flat()) {
      const { number, displaced, patch }: Fields = isObject(sound) ? sound : {};
      try {
        if (!Number.isInteger(number) || typeof displaced !== "string") {
          throw new InputError(`it needs a whole "number" and a "displaced" time`);
        }
        this.sounds.push({ number: number as number, displaced, patch: parsePatch(patch) });
      } catch (error) {
        this.document.damaged = true;
        this.context.warn(`skipped sound ${number ?? "?"} of ${this.document.path}: ${(error as Error).message}`);
      }
    }
  }

  get(number: number): Patch {
    const sound = this.sounds.find((sound) => sound.number === number);
    if (sound) return sound.patch;
    const allowed = this.sounds.map((sound) => sound.number).join(", ") || "none";
    const message = `no displaced sound has the number ${number}; there are ${allowed}`;
    throw new Refusal("missing", message, { field: "number", allowed });
  }

  /** A sound that is here already moves to the front, so going back and forth between two pushes no others out. */
  add(patch: Patch): void {
    const text = JSON.stringify(patch);
    const others = this.sounds.filter((sound) => JSON.stringify(sound.patch) !== text);
    const number = (this.sounds[0]?.number ?? 0) + 1;
    this.sounds = [{ number, displaced: new Date().toISOString(), patch }, ...others].slice(0, DISPLACED_KEPT);
    // Sooner than the sound that replaced it, so that no crash finds it in neither file.
    this.autosave.request(0);
    this.context.changed("displaced");
  }
}
