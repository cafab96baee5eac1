/** The lists under Edit sound: the groups, their parameters, and the choice of a target. */
import { effectOrder, EFFECTS } from "../../../engine/parameters/effect_order.ts";
import {
  GROUPS,
  groupTitle,
  HALL_PARAMETERS,
  type Parameter,
  parameter,
  PARAMETERS,
} from "../../../engine/parameters/table.ts";
import { fromStored, isHeard, isShown } from "../../../engine/parameters/values.ts";
import { MACRO_GROUPS, macroName, MATRIX_GROUPS, usedRoutes } from "./modulation.ts";
import {
  operatorOf,
  operatorSummary,
  playsSixOperators,
  roleText,
  SECTION_TITLES,
  sectionOf,
  type Values,
} from "./six_operators.ts";
import type { Item, List, SoundPlace, View } from "./types.ts";
import { fullName, labelOf, partText, valueText } from "./wording.ts";

export function parameterItem(row: Parameter, { synth: { values }, macros }: View, label = labelOf(row)): Item {
  const shown = { label, value: valueText(row, values, macros) };
  if (row.kind !== "switch") return { ...shown, open: { type: row.kind === "target" ? "target" : "value", row } };
  const on = !values[row.slot];
  return {
    ...shown,
    action: row.id === "dx.on" ? { type: "six_operators", on } : { type: "set", id: row.id, value: on },
  };
}

export function macroItem(group: string, view: View): Item {
  const row = parameter(`${group}.value`);
  return parameterItem(row, view, fullName(row, view.macros));
}

/** The lines of Edit sound: groups, with the effects in their order, and the lists that stand for several. */
export function soundEntries(values: Values): string[] {
  return GROUPS.flatMap(({ id }) => {
    if (EFFECTS.includes(id)) return id === EFFECTS[0] ? ["order", ...effectOrder(values)] : [];
    if (MACRO_GROUPS.includes(id)) return id === MACRO_GROUPS[0] ? "macros" : [];
    if (MATRIX_GROUPS.includes(id)) return id === MATRIX_GROUPS[0] ? "matrix" : [];
    return id;
  }).filter((entry) => isShown(entry, values));
}

/** A group shows its switch or its target, so that one look tells what a sound uses. */
export function groupItem(group: string, { synth: { values }, macros }: View): Item {
  const summary = PARAMETERS.find(({ id }) => id === `${group}.on` || id === `${group}.target`);
  const value = operatorOf(group) ? operatorSummary(group, values) : summary && valueText(summary, values, macros);
  return { label: groupTitle(group), value, open: { type: "group", group } };
}

function entryItem(entry: string, view: View): Item {
  if (entry === "order") return { label: "Effect order", open: { type: "order" } };
  if (entry === "macros") return { label: "Macros", open: { type: "macros" } };
  if (entry !== "matrix") return groupItem(entry, view);
  const value = `${usedRoutes(view.synth.values).length} of ${MATRIX_GROUPS.length}`;
  return { label: "Matrix", value, open: { type: "matrix" } };
}

/** The rows up to the last in use and one more, so that none moves under the cursor as it is filled or emptied. */
function matrixItems(view: View): Item[] {
  const last = MATRIX_GROUPS.indexOf(usedRoutes(view.synth.values).at(-1) ?? "");
  return MATRIX_GROUPS.slice(0, last + 2).map((group) => groupItem(group, view));
}

function orderItems(held: number | undefined, view: View): Item[] {
  return effectOrder(view.synth.values).map((effect, position) => {
    const { label, value } = groupItem(effect, view);
    return { label: `${position + 1} ${label}`, value: position === held ? "↑↓" : value };
  });
}

/** Hertz stands in the place of Ratio while an operator is fixed, and an effect's place is set under Effect order. */
function listedRows(group: string, section: string | undefined, values: Values): Parameter[] {
  const rows = PARAMETERS.filter((row) => row.group === group && sectionOf(row) === section);
  const [ratio, fixed, hertz] = ["ratio", "fixed", "hertz"].map((key) =>
    rows.find(({ id }) => id === `${group}.${key}`)
  );
  if (!ratio || !fixed || !hertz) return rows.filter(({ id }) => id !== `${group}.place`);
  return rows.flatMap((row) =>
    row === ratio ? [values[fixed.slot] ? hertz : ratio, fixed] : row === fixed || row === hertz ? [] : row
  );
}

function groupItems(group: string, section: string | undefined, view: View): Item[] {
  const { values } = view.synth;
  const items = listedRows(group, section, values).map((row) => parameterItem(row, view));
  if (group !== "dx" || section) return items;
  if (!playsSixOperators(values)) return items.filter(({ action }) => action?.type === "six_operators");
  return [
    ...items,
    ...SECTION_TITLES.map((label): Item => ({ label, open: { type: "group", group, section: label } })),
  ];
}

function groupHeading(group: string, values: Values): string {
  const operator = operatorOf(group);
  return operator ? `Op ${operator}: ${roleText(operator, values)}` : groupTitle(group);
}

function targetItems(row: Parameter, group: string | undefined, { synth: { values }, macros }: View): Item[] {
  const chosen = fromStored(row, values[row.slot]);
  const targets = PARAMETERS.filter(({ id }) => row.kind === "target" && row.choices.includes(id));
  const choice = (label: string, value: string, close: number): Item => {
    return { label, current: value === chosen, action: { type: "set", id: row.id, value }, close };
  };
  if (group) {
    return targets.filter((target) => target.group === group).map((target) => choice(labelOf(target), target.id, 2));
  }
  const groups = Array.from(Map.groupBy(targets, (target) => target.group)).flatMap(([group, members]): Item[] => {
    const current = members.some(({ id }) => id === chosen);
    if (!current && !isHeard(group, values)) return [];
    if (MACRO_GROUPS.includes(group)) return [choice(macroName(group, macros) ?? groupTitle(group), members[0].id, 1)];
    return [{ label: groupTitle(group), current, open: { type: "target", row, group } }];
  });
  return [choice("none", "none", 1), ...groups];
}

export function soundListAt(place: SoundPlace & { readonly cursor?: number }, view: View): List {
  const { values } = view.synth;
  const aside = partText(view);
  switch (place.type) {
    case "groups":
      return { title: "Edit sound", aside, items: soundEntries(values).map((entry) => entryItem(entry, view)) };
    case "macros":
      return { title: "Macros", aside, items: MACRO_GROUPS.map((group) => macroItem(group, view)) };
    case "matrix":
      return { title: "Matrix", aside, items: matrixItems(view) };
    case "order":
      return {
        title: place.holding ? "Turn to move it" : "Press to move one",
        aside,
        items: orderItems(place.holding ? place.cursor : undefined, view),
      };
    case "group": {
      const { group, section } = place;
      const isShared = HALL_PARAMETERS.some((row) => row.group === group);
      return {
        title: section ?? groupHeading(group, values),
        aside: isShared ? "" : aside,
        items: groupItems(group, section, view),
      };
    }
    case "target": {
      const title = `${groupTitle(place.row.group)} target${place.group ? `: ${groupTitle(place.group)}` : ""}`;
      return { title, items: targetItems(place.row, place.group, view) };
    }
  }
}
