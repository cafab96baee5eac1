/** A part's meter, level, pan, send, mute and solo. */
import { computed } from "@preact/signals";
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { DEFAULT_PART, PART_LIMITS } from "../../engine/multi/part_settings.ts";
import { range } from "../../engine/parameters/row.ts";
import type { RangeParameter } from "../../engine/parameters/table.ts";
import { clamp } from "../../engine/parameters/values.ts";
import { Knob, type KnobStore } from "../controls/knob.tsx";
import { Learnable } from "../controls/learnable.tsx";
import { faderDial, parameterDial } from "../model/dial.ts";
import { activity, editPart, type Part, parts } from "../model/parts.ts";
import type { PartId } from "../model/roster.ts";
import { selected } from "../model/selected.ts";

const METER_FLOOR_DB = -60;
const METER_STEPS = 30;

/** By slot. */
const FIELDS = ["level", "pan", "send"] as const;
const ROWS = {
  level: range("Level", PART_LIMITS.level, DEFAULT_PART.level, "How loud the part is in the mix", { unit: "dB" }),
  pan: range("Pan", PART_LIMITS.pan, DEFAULT_PART.pan, "The balance of left and right"),
  send: range("Send", [0, 1], DEFAULT_PART.send, "How much of the part goes to the hall"),
};

/** A setting in the form of a parameter, which is what a knob turns. */
function rowOf(field: typeof FIELDS[number], part: number): RangeParameter {
  const place = { id: `part.${field}`, group: `Part ${part}`, number: -1, slot: FIELDS.indexOf(field) };
  return { ...ROWS[field], modulates: false, ...place };
}

function storeOf(id: PartId): KnobStore {
  return {
    values: computed(() => FIELDS.map((field) => parts.value.find((part) => part.id === id)?.[field] ?? 0)),
    edit(params, gesture): void {
      for (const [target, value] of Object.entries(params)) editPart(id, { [target.split(".")[1]]: value }, gesture);
    },
  };
}

export function Meter({ number }: { readonly number: number }): VNode {
  const heights = (["left", "right"] as const).map((side) =>
    selected(activity, (all) => {
      const decibels = 20 * Math.log10(all[number - 1]?.[side] ?? 0);
      return Math.ceil(METER_STEPS * clamp(1 - decibels / METER_FLOOR_DB, 0, 1)) / METER_STEPS;
    })
  );
  return (
    <div class="part-meter" role="img" aria-label={`Part ${number} is ${Math.max(...heights) ? "sounding" : "silent"}`}>
      {heights.map((height, side) => <span key={side} style={{ "--height": height }} />)}
    </div>
  );
}

function Toggle({ part, field }: { readonly part: Part; readonly field: "mute" | "solo" }): VNode {
  const label = `Part ${part.number} ${field}`;
  return (
    <Learnable class={`part-${field}`} target={`part.${field}`} part={part.id} label={label}>
      <button
        type="button"
        aria-label={label}
        title={label}
        aria-pressed={part[field]}
        onClick={() => editPart(part.id, { [field]: !part[field] })}
      >
        {field[0].toUpperCase()}
      </button>
    </Learnable>
  );
}

export function Mixer({ part }: { readonly part: Part }): VNode {
  const { id, number } = part;
  const store = useMemo(() => storeOf(id), [id]);
  return (
    <div class="part-mixer">
      <Knob dial={faderDial(rowOf("level", number))} part={id} store={store} />
      <Knob dial={parameterDial(rowOf("pan", number))} part={id} store={store} />
      <Knob dial={parameterDial(rowOf("send", number))} part={id} store={store} />
      <Toggle part={part} field="mute" />
      <Toggle part={part} field="solo" />
    </div>
  );
}
