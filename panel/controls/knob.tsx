import type { ReadonlySignal } from "@preact/signals";
import type { TargetedPointerEvent, VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { ParameterValue } from "../../engine/parameters/row.ts";
import { clamp, fromStored } from "../../engine/parameters/values.ts";
import type { Params } from "../../engine/patch/patch.ts";
import { type Dial, nudged, reachOnDial, Turn } from "../model/dial.ts";
import { type Reach, reachOf } from "../model/matrix.ts";
import type { PartId } from "../model/roster.ts";
import { selected } from "../model/selected.ts";
import { roster } from "../model/service.ts";
import { burst, edit, routes, values } from "../model/sound.ts";
import { formatValue, parseTyped } from "../model/units.ts";
import { keyClicks } from "./clicks.ts";
import { menu } from "./control_menu.tsx";
import { drag, isResting } from "./drag.ts";
import { KnobFace } from "./knob_face.tsx";
import { Learnable } from "./learnable.tsx";
import { ValueEntry } from "./value_entry.tsx";
import { wheelClicks } from "./wheel.ts";

const PIXELS_FOR_FULL_TRAVEL = 200;
const FINE_SLOWING = 10;

function useReach(id = ""): Reach {
  return {
    below: selected(routes, (all) => reachOf(id, all).below),
    above: selected(routes, (all) => reachOf(id, all).above),
  };
}

/** Where a knob's values are kept, by slot. */
export interface KnobStore {
  readonly values: ReadonlySignal<ArrayLike<number>>;
  edit(params: Params, gesture?: unknown, dial?: Dial): void;
}

interface Props {
  readonly dial: Dial;
  /** Without these, it turns the sound of whichever part is chosen. */
  readonly part?: PartId;
  readonly store?: KnobStore;
}

const CHOSEN_SOUND: KnobStore = { values, edit };

export function Knob({ dial, part, store: { values, edit } = CHOSEN_SOUND }: Props): VNode {
  const ownerNow = (): PartId => part ?? roster.chosenId.value;
  const owner = ownerNow();
  const row = selected(values, (all) => dial.rows(all).at(0));
  const stored = selected(values, (all) => row ? all[row.slot] : 0);
  const reach = reachOnDial(dial, useReach(row?.id), values.peek());
  const [entry, setEntry] = useState<{ text: string; selected: boolean; owner: PartId }>();
  useLayoutEffect(() => setEntry(undefined), [owner]);
  const slider = useRef<HTMLDivElement>(null);
  const reading = selected(values, (all) => dial.reading?.text(all));
  const text = reading ?? (row ? formatValue(row, fromStored(row, stored)) : "No target");
  const [min, max] = row?.kind === "range" ? [row.min, row.max] : [0, (row?.choices.length ?? 1) - 1];

  function set(value: ParameterValue, gesture?: unknown): void {
    // Another part may have been chosen since this was drawn.
    if (owner !== ownerNow()) return;
    edit(Object.fromEntries(dial.rows(values.value).map(({ id }) => [id, value])), gesture, dial);
  }

  /** A knob that has not moved leaves alone the other parameters that it sets. */
  function turnTo(value: number, gesture: unknown): void {
    if (value !== values.value[row!.slot]) set(fromStored(row!, value), gesture);
  }

  function enter(typed: string): void {
    if (!dial.reading) set(parseTyped(row!, typed, fromStored(row!, stored)));
    else if (owner === ownerNow()) edit(dial.reading.parse(typed, values.value));
  }

  function reset(): void {
    edit(Object.fromEntries(dial.rows(values.value).map(({ id, init }) => [id, init])));
  }

  function type(): void {
    if (row) setEntry({ text, selected: true, owner });
  }

  function nudge(clicks: number, fine: boolean): void {
    if (row && clicks !== 0) turnTo(nudged(dial, clicks, fine, values.value), burst(`${owner} ${dial.target}`));
  }

  function onPointerDown(press: TargetedPointerEvent<HTMLElement>): void {
    if (!row) return;
    const turn = new Turn(dial, values.value);
    let [travel, resting] = [0, true];
    drag(press, ({ right, up, fine, event }) => {
      travel = clamp(travel + (right + up) / PIXELS_FOR_FULL_TRAVEL / (fine ? FINE_SLOWING : 1), turn.least, turn.most);
      // A finger that rests is on its way to the menu, and once that is open it turns nothing.
      resting &&= isResting(press, event) || menu.value !== undefined;
      if (!resting) turnTo(turn.by(travel, fine), press);
    });
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey) return;
    if (event.key === "Enter") type();
    else if (event.key === "Delete" || event.key === "Backspace") reset();
    else if (row && /^[\d.+-]$/.test(event.key)) setEntry({ text: event.key, selected: false, owner });
    else return nudge(keyClicks(event), event.shiftKey);
    event.preventDefault();
  }

  return (
    <Learnable class="knob" target={dial.target} part={part} label={dial.label} row={row} onType={type} onReset={reset}>
      <span class="knob-name" aria-hidden="true">{dial.name}</span>
      <div
        ref={slider}
        class="knob-dial"
        role="slider"
        tabIndex={0}
        aria-label={dial.label}
        aria-valuemin={min}
        aria-valuemax={max}
        aria-valuenow={stored}
        aria-valuetext={text}
        aria-disabled={!row}
        onPointerDown={onPointerDown}
        onDblClick={reset}
        onWheel={(event) =>
          nudge(wheelClicks(event), event.shiftKey)}
        onKeyDown={onKeyDown}
      >
        <KnobFace travel={dial.travel(values.peek())} origin={min === -max ? 0.5 : 0} {...reach} />
      </div>
      <span class="knob-value" aria-hidden="true" onClick={type}>{text}</span>
      {entry?.owner === owner && row && (
        <ValueEntry
          label={dial.label}
          {...entry}
          onEnter={enter}
          onClose={(byKey) => {
            setEntry(undefined);
            if (byKey) {
              slider.current?.focus();
            }
          }}
        />
      )}
    </Learnable>
  );
}
