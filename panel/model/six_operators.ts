/** The chosen part's six operators: their roles, their live levels, and copying one. */
import { computed, signal } from "@preact/signals";
import { type Algorithm, ALGORITHMS, targetsOf } from "../../engine/dx7/algorithms.ts";
import { DX7_SURROUNDINGS } from "../../engine/dx7/voice.ts";
import { PARAMETERS } from "../../engine/parameters/table.ts";
import type { Params } from "../../engine/patch/patch.ts";
import { tell } from "./messages.ts";
import { remembered } from "./remembered.ts";
import { chosenSound, follow, roster } from "./service.ts";
import { edit, valueOf } from "./sound.ts";
import { fallSeconds } from "./stage_times.ts";

/** At this release the amp leaves the ending to the operators. */
export const OPEN_RELEASE = Number(DX7_SURROUNDINGS["amp.release"]);

export function groupOf(operator: number): string {
  return `dx${operator}`;
}

const playing = computed(() => valueOf("dx.on") === true);

export const algorithm = computed(() => ALGORITHMS[Number(valueOf("dx.algorithm")) - 1]);
export const operatorLevels = follow("operators", [], { wanted: playing, part: roster.chosen });

/** The operator whose details are shown, unless a page about the whole voice is. */
export const chosenOperator = signal(1);
export const voicePage = signal<string | undefined>(undefined);

export function chooseOperator(operator: number): void {
  chosenOperator.value = operator;
  voicePage.value = undefined;
}

/** Such as "Carrier" or "Modulates 4, 5". */
export function roleOf(operator: number, { links }: Algorithm): string {
  const targets = targetsOf(operator, links);
  return targets.length === 0 ? "Carrier" : `Modulates ${targets.join(", ")}`;
}

/** Whether the amp would end a lifted note before some carrier does. */
export const cutsRelease = computed(() => {
  const release = Number(valueOf("amp.release"));
  return playing.value && release < OPEN_RELEASE && algorithm.value.carriers.some((operator) => {
    const own = (key: string): number => Number(valueOf(`${groupOf(operator)}.${key}`));
    const lasts = own("level4") > 0 || fallSeconds(own("rate4"), own("rate_scaling")) > release;
    return lasts && own("on") > 0 && own("level") > 0;
  });
});

interface Copy {
  /** Such as "operator 2 of Bell". */
  readonly source: string;
  /** By the last part of the id. */
  readonly values: Params;
}

export const copied = remembered<Copy | null>("sessionStorage", "operator", null);

/** A mute belongs to the place, and is not copied. */
const COPIED_KEYS = PARAMETERS.filter(({ group }) => group === groupOf(1)).map(({ id }) => id.split(".")[1])
  .filter((key) => key !== "on");

export function copyOperator(operator: number): void {
  const source = `operator ${operator} of ${chosenSound.value.patch.name}`;
  const values = Object.fromEntries(COPIED_KEYS.map((key) => [key, valueOf(`${groupOf(operator)}.${key}`)]));
  copied.value = { source, values };
  tell(`Copied ${source}`);
}

export function pasteOperator(operator: number, keys: readonly string[] = COPIED_KEYS): void {
  const values = copied.value?.values ?? {};
  const known = keys.filter((key) => key in values);
  edit(Object.fromEntries(known.map((key) => [`${groupOf(operator)}.${key}`, values[key]])));
}
