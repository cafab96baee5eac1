/** The bank that the panel steps through. */
import { computed, effect, signal } from "@preact/signals";
import { soundOf } from "../../routes/client/mirror.ts";
import type { RequestResult } from "../../routes/client/protocol.ts";
import { placeAfter, placeOf, type ProgramsByName } from "./bank_places.ts";
import { attempt, tell } from "./messages.ts";
import { remembered } from "./remembered.ts";
import type { PartId } from "./roster.ts";
import { chosenSound, client, connected, roster, state } from "./service.ts";
import { replaceSound } from "./sound.ts";

export interface Bank {
  /** `null` for the voices that came alone in the last import, which the service keeps no list of. */
  readonly name: string | null;
  readonly patches: readonly string[];
}

/** What one request can take. Only a folder of single voices has more. */
const MOST_LOOKED_UP = 1000;

export const banksShown = remembered("sessionStorage", "banks_shown", false);
export const chosenBankName = remembered<string | null>("sessionStorage", "bank", null);
export const singleVoices = remembered<readonly string[]>("sessionStorage", "single_voices", []);

const stored = signal<readonly Bank[]>([]);
const lastPlace = signal(0);
const revision = computed(() => state.value?.library.patches.revision);
/** Of the names in the bank last asked about, those that no patch has. */
const deleted = signal<ReadonlySet<string>>(new Set());
const programs = signal<RequestResult<"list_programs">>([]);
let asked = 0;
let waiting: { readonly id: PartId; readonly names: readonly string[]; readonly steps: (1 | -1)[] } | undefined;

export const banks = computed((): readonly Bank[] =>
  singleVoices.value.length > 0 ? [{ name: null, patches: singleVoices.value }, ...stored.value] : stored.value
);
export const bank = computed(() => banks.value.find(({ name }) => name === chosenBankName.value) ?? banks.value.at(0));

/** The bank's patches, and all that have program numbers. */
export const library = computed((): ProgramsByName => {
  const known = new Map<string, number[]>();
  for (const name of bank.value?.patches ?? []) if (!deleted.value.has(name)) known.set(name, []);
  for (const { name, program, missing } of programs.value) {
    if (!missing) known.set(name, [...known.get(name) ?? [], program]);
  }
  return known;
});

/** Where in the bank the chosen part is, or −1. */
export const place = computed(() => placeOf(bank.value?.patches ?? [], chosenSound.value.patch.name, lastPlace.value));

/** Over HTTP, since a collector's list is too long for the socket. */
export async function refreshBanks(): Promise<void> {
  const own = ++asked;
  const latest = await (await client.fetch("/api/banks")).json();
  if (own === asked) stored.value = latest;
}

// A bank that comes from MIDI or the command line shows as a change of the patches.
effect(() => {
  if (banksShown.value && connected.value && revision.value) attempt(refreshBanks);
});

effect(() => {
  if (!banksShown.value || !connected.value || !revision.value) return;
  const names = bank.value?.patches.slice(0, MOST_LOOKED_UP) ?? [];
  let wanted = true;
  attempt(async () => {
    const [found, numbers] = await Promise.all([client.call("find_patches", { names }), client.call("list_programs")]);
    if (!wanted) return;
    const present = new Set(found.map(({ name }) => name.toLowerCase()));
    deleted.value = new Set(names.filter((name) => !present.has(name.toLowerCase())));
    programs.value = numbers;
  });
  return () => void (wanted = false);
});

export function showBanks(): void {
  banksShown.value = true;
  scrollTo(0, 0);
}

export function loadPlace(names: readonly string[], at: number, id?: PartId): Promise<void> {
  waiting = undefined;
  return replaceSound((part) => {
    lastPlace.value = at;
    return client.call("load", { name: names[at], part });
  }, id);
}

/** Presses that come while a voice is loading add up to one load, so that none is lost and none lags behind. */
export function stepThroughBank(step: 1 | -1): void {
  const [names, id] = [bank.value?.patches ?? [], roster.chosenId.value];
  if (waiting?.id === id && waiting.names === names) return void waiting.steps.push(step);
  const own = waiting = { id, names, steps: [step] };
  replaceSound((part) => {
    if (waiting === own) waiting = undefined;
    const from = placeOf(names, soundOf(state.value!, part).patch.name, lastPlace.value);
    const next = own.steps.reduce((at, each) => placeAfter(names, at, each, library.value), from);
    if (next < 0) throw new Error("None of this bank's voices is in the library");
    lastPlace.value = next;
    return client.call("load", { name: names[next], part });
  });
}

export function assignPrograms(name: string, first: number): Promise<void> {
  return attempt(async () => {
    const { count, replaced } = await client.call("assign_bank", { name, first });
    const others = replaced.length > 1 ? ` and ${replaced.length - 1} more` : "";
    const taken = replaced.length > 0 ? `, in place of "${replaced[0].name}"${others}` : "";
    tell(`"${name}" is on programs ${first} to ${first + count - 1}${taken}`);
  });
}
