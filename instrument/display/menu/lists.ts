/** What each list holds, and what a press on each of its items does. */
import { type ChannelFilter, CLOCK_WORDS, isClockWord } from "../../../engine/events/events.ts";
import { parameter } from "../../../engine/parameters/table.ts";
import { usedMacros } from "./modulation.ts";
import { startNaming } from "./naming.ts";
import { partListAt } from "./part_lists.ts";
import { patchListAt } from "./patch_lists.ts";
import { macroItem, parameterItem, soundListAt } from "./sound_lists.ts";
import type { Item, List, Place, View } from "./types.ts";
import { partText } from "./wording.ts";

const CHANNELS: readonly ChannelFilter[] = ["all", ...Array.from({ length: 16 }, (_, index) => index + 1)];
const SENT = [["send_clock", "Send clock"], ["send_notes", "Send arpeggio"], ["send_knobs", "Send knobs"]] as const;
const FULL_BAR_VOLTS = 5;

/** The menu stays open, so that each press goes a step further. */
function historyItem(label: string, type: "undo" | "redo", { history }: View): Item {
  const step = history[type];
  return step ? { label, value: step.text, action: { type } } : { label, value: "nothing" };
}

function mainItems(view: View): Item[] {
  const value = partText(view);
  return [
    { label: "Edit sound", value, open: { type: "groups" } },
    { label: "Load patch", value, open: { type: "load" } },
    { label: "Save patch", value, open: startNaming(view.name, "save") },
    ...usedMacros(view.synth.values, view.macros).map((group) => macroItem(group, view)),
    parameterItem(parameter("master.volume"), view),
    parameterItem(parameter("ctl1.target"), view, "CTL 1"),
    parameterItem(parameter("ctl2.target"), view, "CTL 2"),
    { label: "MIDI channel", value: String(view.channel), open: { type: "channel" } },
    { label: "Clock and MIDI out", open: { type: "sync" } },
    { label: "CV monitor", open: { type: "cv" } },
    { label: "Parts", open: { type: "parts" } },
    historyItem("Undo", "undo", view),
    historyItem("Redo", "redo", view),
    { label: view.demoPlays ? "Stop demo" : "Play demo", action: { type: "demo", on: !view.demoPlays }, close: 1 },
    { label: "All notes off", action: { type: "panic" }, close: 1 },
  ];
}

/** A port is chosen elsewhere, since its name would not fit. */
function syncItems({ sync }: View): Item[] {
  const clock = CLOCK_WORDS[(CLOCK_WORDS.findIndex((word) => word === sync.clock) + 1) % CLOCK_WORDS.length];
  return [
    {
      label: "Follow",
      value: isClockWord(sync.clock) ? sync.clock : "a port",
      action: { type: "sync", change: { clock } },
    },
    ...SENT.map(([name, label]): Item => (
      { label, value: sync[name] ? "on" : "off", action: { type: "sync", change: { [name]: !sync[name] } } }
    )),
  ];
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
  switch (place.type) {
    case "main":
      return { title: "Menu", items: mainItems(view) };
    case "groups":
    case "group":
    case "macros":
    case "matrix":
    case "order":
    case "target":
      return soundListAt(place, view);
    case "load":
    case "part_patch":
    case "add_part":
    case "banks":
    case "bank":
      return patchListAt(place, view);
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
    case "sync":
      return { title: "Clock and MIDI out", items: syncItems(view) };
    case "cv":
      return { title: "CV monitor, in volts", items: cvItems(view) };
    default:
      return partListAt(place, view);
  }
}
