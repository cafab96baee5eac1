/** The unsaved sounds and multis that a load or a program change replaced, so that a slip of the hand loses nothing. */
import { isObject } from "../../engine/errors/checks.ts";
import { InputError } from "../../engine/errors/input_error.ts";
import type { Multi } from "../../engine/multi/multi.ts";
import { parseMulti } from "../../engine/multi/parse_multi.ts";
import { parsePatch, type Patch } from "../../engine/patch/patch.ts";
import type { Fields, StoredDocument } from "../../io/files/store/document.ts";
import { Refusal } from "../../io/refusal.ts";
import { Autosave } from "../context/autosave.ts";
import type { InstrumentContext } from "../context/context.ts";

export const DISPLACED_KEPT = 20;

export type DisplacedEntry<Key extends string, Value> = Readonly<Record<Key, Value>> & {
  /** Counts up from 1. */
  readonly number: number;
  /** When, in ISO 8601. */
  readonly displaced: string;
};

interface Kind<Key extends string, Value> {
  readonly noun: string;
  /** The field of the file that lists them, that of an entry that holds one, and their part of the state. */
  readonly list: string;
  readonly key: Key;
  readonly state: string;
  parse(json: unknown): Value;
}

export type DisplacedSounds = Displaced<"patch", Patch>;
export const SOUNDS: Kind<"patch", Patch> = {
  noun: "sound",
  list: "sounds",
  key: "patch",
  state: "displaced",
  parse: (json) => parsePatch(json),
};

export type DisplacedMultis = Displaced<"multi", Multi>;
export const MULTIS: Kind<"multi", Multi> = {
  noun: "multi",
  list: "multis",
  key: "multi",
  state: "displaced_multis",
  parse: (json) => parseMulti(json),
};

export class Displaced<Key extends string, Value> {
  /** Newest first. */
  entries: DisplacedEntry<Key, Value>[] = [];
  private readonly autosave: Autosave;

  constructor(
    private readonly context: InstrumentContext,
    private readonly document: StoredDocument,
    private readonly kind: Kind<Key, Value>,
  ) {
    this.autosave = new Autosave(context, () => document.keep(() => ({ [kind.list]: this.entries })));
  }

  async recall(): Promise<void> {
    const { noun, list, key, parse } = this.kind;
    const { fields: { [list]: entries = [] }, problem } = await this.document.read();
    if (problem) this.context.warn(`skipped ${problem.message}`);
    for (const entry of [entries].flat()) {
      const { number, displaced, [key]: json }: Fields = isObject(entry) ? entry : {};
      try {
        if (!Number.isInteger(number) || typeof displaced !== "string") {
          throw new InputError(`it needs a whole "number" and a "displaced" time`);
        }
        this.entries.push(this.entry(number as number, displaced, parse(json)));
      } catch (error) {
        this.document.damaged = true;
        this.context.warn(`skipped ${noun} ${number ?? "?"} of ${this.document.path}: ${(error as Error).message}`);
      }
    }
  }

  get(number: number): Value {
    const entry = this.entries.find((entry) => entry.number === number);
    if (entry) return entry[this.kind.key];
    const allowed = this.entries.map((entry) => entry.number).join(", ") || "none";
    const message = `no displaced ${this.kind.noun} has the number ${number}; there are ${allowed}`;
    throw new Refusal("missing", message, { field: "number", allowed });
  }

  /** One that is here already moves to the front, so going back and forth between two pushes no others out. */
  add(value: Value): void {
    const text = JSON.stringify(value);
    const others = this.entries.filter((entry) => JSON.stringify(entry[this.kind.key]) !== text);
    const number = (this.entries[0]?.number ?? 0) + 1;
    this.entries = [this.entry(number, new Date().toISOString(), value), ...others].slice(0, DISPLACED_KEPT);
    // Sooner than what replaced it, so that no crash finds it in neither file.
    this.autosave.request(0);
    this.context.changed(this.kind.state);
  }

  private entry(number: number, displaced: string, value: Value): DisplacedEntry<Key, Value> {
    return { number, displaced, [this.kind.key]: value } as DisplacedEntry<Key, Value>;
  }
}
