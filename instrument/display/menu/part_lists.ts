/** The lists under Parts: the multi, one part's settings, and the set list. */
import { MAX_PARTS, type PartSettings } from "../../../engine/multi/part_settings.ts";
import { noteName } from "../../../engine/midi/note_name.ts";
import { clamp } from "../../../engine/parameters/values.ts";
import { CV_CHANNELS, NOTES } from "../../../voices/key.ts";
import { startNaming } from "./naming.ts";
import { KEYBOARD_ROWS, keyText, MIXER_ROWS, type PartRow } from "./part_rows.ts";
import { groupItem } from "./sound_lists.ts";
import type { Action, EntryView, Item, List, PairField, PartPlace, View } from "./types.ts";
import { entryName, positionText, starred } from "./wording.ts";

const MIDDLE_C = 60;
const PAIR_TITLES: Readonly<Record<PairField, string>> = { cv_in: "CV inputs", cv_out: "CV outputs" };

export function chosenSettings({ multi, part }: View): PartSettings {
  return multi.parts[part - 1].settings;
}

function setPart(settings: Partial<PartSettings>): Action {
  return { type: "set_part", settings };
}

/** A list is never empty. */
function orElse(items: readonly Item[], label: string): readonly Item[] {
  return items.length > 0 ? items : [{ label, close: 1 }];
}

function multiItems(view: View): Item[] {
  const { multi, heldNotes } = view;
  const parts = multi.parts.map(({ name, unsaved }, index): Item => ({
    label: `${index + 1} ${starred(name, unsaved)}`,
    current: index + 1 === view.part,
    action: { type: "choose_part", part: index + 1 },
    open: { type: "part" },
  }));
  const add: Item[] = parts.length < MAX_PARTS ? [{ label: "Add part", open: { type: "add_part" } }] : [];
  return [
    ...parts,
    ...add,
    groupItem("hall", view),
    { label: "Load multi", open: { type: "load_multi" } },
    { label: "Save multi", open: startNaming(multi.name, "save_multi") },
    { label: "Set list", value: positionText(view.setList), open: { type: "set_list" } },
    {
      label: "Held notes",
      value: heldNotes,
      action: { type: "held_notes", mode: heldNotes === "keep" ? "follow" : "keep" },
    },
  ];
}

/** Says who has a jack. One that no part asks for is part 1's. */
function ownerText({ multi, part }: View, has: (settings: PartSettings) => boolean): string {
  const owner = multi.parts.findIndex(({ settings }) => has(settings)) + 1;
  if (owner === 0) return part === 1 ? "by default" : "off";
  return owner === part ? "on" : `part ${owner}`;
}

function skipText(skip: readonly number[]): string {
  return skip.length === 0 ? "none" : skip.length === 1 ? noteName(skip[0]) : `${skip.length} keys`;
}

/** The keys of the range, and any outside it that are skipped. It opens on the first that is, or near middle C. */
function skipList(view: View): List {
  const { keys: [lowest, highest], skip } = chosenSettings(view);
  const keys = Array.from({ length: NOTES }, (_, key) => key).filter((key) =>
    key >= lowest && key <= highest || skip.includes(key)
  );
  const items = keys.map((key): Item => ({
    label: keyText(key),
    value: skip.includes(key) ? "skipped" : "plays",
    action: setPart({ skip: skip.includes(key) ? skip.filter((other) => other !== key) : [...skip, key] }),
  }));
  return { title: `Part ${view.part} keys`, items, start: keys.indexOf(skip[0] ?? clamp(MIDDLE_C, lowest, highest)) };
}

function partItems(view: View): Item[] {
  const settings = chosenSettings(view);
  const { output } = settings;
  const turned = (row: PartRow): Item => (
    { label: row.label, value: row.text(row.read(settings)), open: { type: "setting", row } }
  );
  const flipped = (label: string, field: "mute" | "solo" | "input" | "cv_knobs"): Item => (
    { label, value: settings[field] ? "on" : "off", action: setPart({ [field]: !settings[field] }) }
  );
  const jack = (label: string, field: "input" | "cv_knobs"): Item => (
    { ...flipped(label, field), value: ownerText(view, (other) => other[field]) }
  );
  const pairs = (field: PairField): Item => (
    { label: PAIR_TITLES[field], value: settings[field].join(", "), open: { type: "pairs", field } }
  );
  const remove: Item[] = view.multi.parts.length > 1 ? [{ label: "Remove part", open: { type: "remove_part" } }] : [];
  return [
    { label: "Edit sound", open: { type: "groups" } },
    { label: "Load patch", open: { type: "part_patch" } },
    ...MIXER_ROWS.map(turned),
    flipped("Mute", "mute"),
    flipped("Solo", "solo"),
    { label: "Output", value: output, action: setPart({ output: output === "main" ? "direct" : "main" }) },
    ...KEYBOARD_ROWS.map(turned),
    { label: "Skipped keys", value: skipText(settings.skip), open: { type: "skips" } },
    jack("Audio input", "input"),
    jack("CV for knobs", "cv_knobs"),
    pairs("cv_in"),
    pairs("cv_out"),
    ...remove,
  ];
}

function pairItems(field: PairField, view: View): Item[] {
  const own = chosenSettings(view)[field];
  return Array.from({ length: CV_CHANNELS }, (_, index) => index + 1).map((pair) => ({
    label: `Pair ${pair}`,
    value: ownerText(view, (settings) => settings[field].includes(pair)),
    action: setPart({
      [field]: own.includes(pair) ? own.filter((other) => other !== pair) : [...own, pair].sort((a, b) => a - b),
    }),
  }));
}

/** The page stays open, so that each press is one step. A step skips the entries that are missing. */
function setListItems({ setList: { entries, position } }: View): Item[] {
  if (entries.length === 0) return [];
  const step = (label: string, entry: "next" | "previous", ahead: readonly EntryView[]): Item => {
    const reached = ahead.find(({ missing }) => !missing);
    return { label, value: reached && entryName(reached), action: { type: "go", entry } };
  };
  return [
    step("Next", "next", entries.slice(position ?? 0)),
    step("Previous", "previous", entries.slice(0, (position ?? 1) - 1).reverse()),
    { label: "Go to entry", open: { type: "entries" } },
  ];
}

function entryItems({ setList: { entries, position } }: View): Item[] {
  return entries.map((entry, index) => ({
    label: `${index + 1} ${entryName(entry)}`,
    value: entry.missing ? "missing" : undefined,
    current: index + 1 === position,
    action: { type: "go", entry: index + 1 },
    close: Infinity,
  }));
}

export function partListAt(place: PartPlace, view: View): List {
  const { multi, part, setList } = view;
  switch (place.type) {
    case "parts":
      return {
        title: "Parts",
        aside: multi.parts.length > 1 ? starred(multi.name, multi.unsaved) : "",
        items: multiItems(view),
      };
    case "part":
      return { title: `Part ${part}: ${starred(view.name, view.unsaved)}`, items: partItems(view) };
    case "skips":
      return skipList(view);
    case "pairs":
      return { title: `Part ${part} ${PAIR_TITLES[place.field]}`, items: pairItems(place.field, view) };
    case "remove_part":
      return {
        title: `Remove part ${part}?`,
        items: [{ label: "No, keep it", close: 1 }, {
          label: "Yes, remove it",
          action: { type: "remove_part" },
          close: 2,
        }],
      };
    case "load_multi": {
      const items = view.multis.map((name): Item => (
        { label: name, current: name === multi.name, action: { type: "load_multi", name }, close: Infinity }
      ));
      return { title: "Load multi", items: orElse(items, "None has been saved") };
    }
    case "set_list": {
      const playing = setList.entries[(setList.position ?? 0) - 1];
      const title = playing ? entryName(playing) : "Set list";
      return { title, aside: positionText(setList), items: orElse(setListItems(view), "It has no entries") };
    }
    case "entries":
      return { title: "Go to entry", items: orElse(entryItems(view), "It has no entries") };
  }
}
