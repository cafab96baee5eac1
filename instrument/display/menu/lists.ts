/** What each list holds, and what a press on each of its items does. */
import type { ChannelFilter } from "../../../engine/events/events.ts";
import { GROUPS, groupTitle, type Parameter, parameter, PARAMETERS } from "../../../engine/parameters/table.ts";
import { fromStored, isShown } from "../../../engine/parameters/values.ts";
import { startNaming } from "./naming.ts";
import { partListAt } from "./part_lists.ts";
import type { Item, List, Place, View } from "./types.ts";
import { labelOf, partText, valueText } from "./wording.ts";

const CHANNELS: readonly ChannelFilter[] = ["all", ...Array.from({ length: 16 }, (_, index) => index + 1)];
const FULL_BAR_VOLTS = 5;

function parameterItem(row: Parameter, { synth }: View, label = labelOf(row)): Item {
  const stored = synth.values[row.slot];
  const shown = { label, value: valueText(row, stored) };
  if (row.kind === "switch") return { ...shown, action: { type: "set", id: row.id, value: !stored } };
  return { ...shown, open: { type: row.kind === "target" ? "target" : "value", row } };
}

function mainItems(view: View): Item[] {
  const value = partText(view);
  return [
    { label: "Edit sound", value, open: { type: "groups" } },
    { label: "Load patch", value, open: { type: "load" } },
    { label: "Save patch", value, open: startNaming(view.name, "save") },
    parameterItem(parameter("master.volume"), view),
    parameterItem(parameter("ctl1.target"), view, "CTL 1"),
    parameterItem(parameter("ctl2.target"), view, "CTL 2"),
    { label: "MIDI channel", value: String(view.channel), open: { type: "channel" } },
    { label: "CV monitor", open: { type: "cv" } },
    { label: "Parts", open: { type: "parts" } },
    { label: "All notes off", action: { type: "panic" }, close: 1 },
  ];
}

/** A group shows its switch or its target, so that one look tells what a sound uses. */
function groupItem(group: string, { synth }: View): Item {
  const summary = PARAMETERS.find(({ id }) => id === `${group}.on` || id === `${group}.target`);
  const value = summary && valueText(summary, synth.values[summary.slot]);
  return { label: groupTitle(group), value, open: { type: "group", group } };
}

function targetItems(row: Parameter, group: string | undefined, { synth }: View): Item[] {
  const chosen = fromStored(row, synth.values[row.slot]);
  const targets = PARAMETERS.filter(({ id }) => row.kind === "target" && row.choices.includes(id));
  const choice = (label: string, value: string, close: number): Item => {
    return { label, current: value === chosen, action: { type: "set", id: row.id, value }, close };
  };
  if (group) {
    return targets.filter((target) => target.group === group).map((target) => choice(labelOf(target), target.id, 2));
  }
  const groups = Array.from(Map.groupBy(targets, (target) => target.group), ([group, members]): Item => ({
    label: groupTitle(group),
    current: members.some(({ id }) => id === chosen),
    open: { type: "target", row, group },
  }));
  return [choice("none", "none", 1), ...groups];
}

function cvItems({ cv }: View): Item[] {
  return Object.entries({ In: cv.inputs, Out: cv.outputs }).flatMap(([side, jacks]) =>
    Object.entries(jacks).map(([jack, volts]) => ({
      label: `${side} ${jack}`,
      value: Number(volts.toFixed(2)).toFixed(2),
      bar: volts / FULL_BAR_VOLTS,
    }))
  );
}

export function listAt(place: Place, view: View): List {
  const aside = partText(view);
  switch (place.type) {
    case "main":
      return { title: "Menu", items: mainItems(view) };
    case "groups": {
      const shown = GROUPS.filter(({ id }) => isShown(id, view.synth.values));
      return { title: "Edit sound", aside, items: shown.map(({ id }) => groupItem(id, view)) };
    }
    case "group": {
      const rows = PARAMETERS.filter(({ group }) => group === place.group);
      return { title: groupTitle(place.group), aside, items: rows.map((row) => parameterItem(row, view)) };
    }
    case "target": {
      const title = `${groupTitle(place.row.group)} target${place.group ? `: ${groupTitle(place.group)}` : ""}`;
      return { title, items: targetItems(place.row, place.group, view) };
    }
    case "load":
    case "part_patch":
      return {
        title: "Load patch",
        aside,
        items: view.patches.map((name) => ({
          label: name,
          current: name === view.name,
          action: { type: "load", name },
          close: place.type === "load" ? Infinity : 1,
        })),
      };
    case "replace":
      return {
        title: `Replace ${place.name}?`,
        items: [
          { label: "No, change the name", close: 1 },
          { label: "Yes, replace it", action: { type: place.saving, name: place.name }, close: 1 },
        ],
      };
    case "channel":
      return {
        title: "MIDI channel",
        items: CHANNELS.map((channel) => ({
          label: channel === "all" ? "All channels" : `Channel ${channel}`,
          current: channel === view.channel,
          action: { type: "channel", channel },
          close: 1,
        })),
      };
    case "cv":
      return { title: "CV monitor, in volts", items: cvItems(view) };
    default:
      return partListAt(place, view);
  }
}
