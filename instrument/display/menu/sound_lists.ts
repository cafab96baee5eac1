/** The lists under Edit sound: the groups, their parameters, and the choice of a target. */
import { GROUPS, groupTitle, type Parameter, PARAMETERS } from "../../../engine/parameters/table.ts";
import { fromStored, isHeard, isShown } from "../../../engine/parameters/values.ts";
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
import { labelOf, partText, valueText } from "./wording.ts";

export function parameterItem(row: Parameter, values: Values, label = labelOf(row)): Item {
  const shown = { label, value: valueText(row, values) };
  if (row.kind !== "switch") return { ...shown, open: { type: row.kind === "target" ? "target" : "value", row } };
  const on = !values[row.slot];
  return {
    ...shown,
    action: row.id === "dx.on" ? { type: "six_operators", on } : { type: "set", id: row.id, value: on },
  };
}

export function shownGroups(values: Values): string[] {
  return GROUPS.map(({ id }) => id).filter((id) => isShown(id, values));
}

/** A group shows its switch or its target, so that one look tells what a sound uses. */
function groupItem(group: string, values: Values): Item {
  const summary = PARAMETERS.find(({ id }) => id === `${group}.on` || id === `${group}.target`);
  const value = operatorOf(group) ? operatorSummary(group, values) : summary && valueText(summary, values);
  return { label: groupTitle(group), value, open: { type: "group", group } };
}

function groupItems(group: string, section: string | undefined, values: Values): Item[] {
  const rows = PARAMETERS.filter((row) => row.group === group && sectionOf(row) === section);
  const items = rows.map((row) => parameterItem(row, values));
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

function targetItems(row: Parameter, group: string | undefined, values: Values): Item[] {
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
    return [{ label: groupTitle(group), current, open: { type: "target", row, group } }];
  });
  return [choice("none", "none", 1), ...groups];
}

export function soundListAt(place: SoundPlace, view: View): List {
  const { values } = view.synth;
  const aside = partText(view);
  switch (place.type) {
    case "groups":
      return { title: "Edit sound", aside, items: shownGroups(values).map((group) => groupItem(group, values)) };
    case "group": {
      const { group, section } = place;
      return { title: section ?? groupHeading(group, values), aside, items: groupItems(group, section, values) };
    }
    case "target": {
      const title = `${groupTitle(place.row.group)} target${place.group ? `: ${groupTitle(place.group)}` : ""}`;
      return { title, items: targetItems(place.row, place.group, values) };
    }
  }
}
