/** The menu of a control: typing, MIDI learn, and quick ways into the matrix and the CTL knobs. */
import { signal } from "@preact/signals";
import type { TargetedKeyboardEvent, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { type Parameter, parameter } from "../../engine/parameters/table.ts";
import { clamp } from "../../engine/parameters/values.ts";
import { forget, learn, type Mapping, mappingsOf } from "../model/controllers.ts";
import { choiceName, isMacroUsed, MACRO_GROUPS } from "../model/macros.ts";
import { hasRange, invert, presentValue, setEnd } from "../model/mapping_range.ts";
import { type Route, routing } from "../model/matrix.ts";
import type { PartId } from "../model/roster.ts";
import { roster, state } from "../model/service.ts";
import { edit, routes, valueOf } from "../model/sound.ts";
import { formatValue } from "../model/units.ts";
import { findVibrato, vibratoIn } from "../model/vibrato.ts";

export interface MenuSubject {
  readonly target: string;
  readonly label: string;
  /** For a control that stays with one part. The others are the chosen part's. */
  readonly part?: PartId;
  readonly row?: Parameter;
  readonly onReset?: () => void;
  readonly onType?: () => void;
}

type OpenMenu = MenuSubject & { readonly anchor: HTMLElement };
type Item = readonly [text: string, action: () => void];

export const menu = signal<OpenMenu | undefined>(undefined);

// Its items were for the parts as they were.
for (const cause of [roster.chosen, roster.ids]) cause.subscribe(() => menu.value = undefined);

const QUICK_SOURCES = ["lfo1", "lfo2", "env1", "filter_envelope", "velocity", "wheel", "pressure"];
const FIRST_AMOUNT = 0.25;
const MARGIN = 6;

const sourceName = (source: string): string => choiceName(parameter("mod1.source"), source);

/** With the macros that are in use, and one more. */
function quickSources(): string[] {
  const spare = MACRO_GROUPS.find((group) => !isMacroUsed(group));
  return [...QUICK_SOURCES, ...MACRO_GROUPS.filter((group) => group === spare || isMacroUsed(group))];
}

function valueItems({ row, onType, onReset }: MenuSubject): Item[] {
  if (!row || !onReset) return [];
  const reset: Item = [`Reset to ${formatValue(row, row.init)}`, onReset];
  return onType ? [["Type a value", onType], reset] : [reset];
}

function mappingItems(mapping: Mapping): Item[] {
  const name = `CC ${mapping.controller}`;
  const range: Item[] = [
    [`Set the bottom of ${name} here`, () => setEnd(mapping, "min", presentValue(mapping))],
    [`Set the top of ${name} here`, () => setEnd(mapping, "max", presentValue(mapping))],
    [`Invert ${name}`, () => invert(mapping)],
  ];
  return [...hasRange(mapping) ? range : [], [`Forget ${name}`, () => forget(mapping)]];
}

function midiItems({ target, part = roster.chosenId.value }: MenuSubject): Item[] {
  const number = roster.numberOf(part);
  const learned = mappingsOf(state.value!, target, number);
  const add: Item = ["Add to a learned controller", () => learn([target], number, true)];
  return [
    ["MIDI learn", () => learn([target], number)],
    ...state.value!.mappings.length > learned.length ? [add] : [],
    ...learned.flatMap(mappingItems),
  ];
}

function freeRow(): Route | undefined {
  return routes.value.find(({ source, target }) => source === "none" && target === "none");
}

/** It is on every knob that the matrix can move, since nobody would think to look for it under Pitch. */
function vibratoItems({ row }: MenuSubject): Item[] {
  if (row?.kind !== "range" || !row.modulates) return [];
  const [present, free] = [findVibrato(routes.value), freeRow()];
  if (present) return [["Take vibrato off the wheel", () => edit(routing(present.group))]];
  return free ? [["Vibrato on the wheel", () => edit(vibratoIn(free.group, routes.value, valueOf))]] : [];
}

function modulationItems({ row }: MenuSubject): Item[] {
  if (row?.kind !== "range" || !row.modulates) return [];
  const present = routes.value.filter(({ source, target }) => target === row.id && source !== "none");
  const free = freeRow();
  const offered = quickSources().filter((source) => !present.some((known) => known.source === source));
  return [
    ...present.map(({ group, source }): Item => [`Remove ${sourceName(source)}`, () => edit(routing(group))]),
    ...free
      ? offered.map((
        source,
      ): Item => [`Modulate: ${sourceName(source)}`, () => edit(routing(free.group, source, row.id, FIRST_AMOUNT))])
      : [],
  ];
}

function knobItems({ target }: MenuSubject): Item[] {
  return [1, 2].flatMap((number): Item[] => {
    const row = parameter(`ctl${number}.target`);
    const offered = row.kind === "target" && row.choices.includes(target) && valueOf(row.id) !== target;
    return offered ? [[`Put on CTL ${number}`, () => edit({ [row.id]: target })]] : [];
  });
}

function Menu({ subject }: { readonly subject: OpenMenu }): VNode {
  const element = useRef<HTMLDivElement>(null);
  const sections = [valueItems, midiItems, modulationItems, vibratoItems, knobItems].map((items) => items(subject));

  useLayoutEffect(() => {
    const { offsetWidth, offsetHeight, style } = element.current!;
    const { right, top } = subject.anchor.getBoundingClientRect();
    style.left = `${clamp(right, MARGIN, innerWidth - offsetWidth - MARGIN)}px`;
    style.top = `${clamp(top, MARGIN, innerHeight - offsetHeight - MARGIN)}px`;
    element.current!.querySelector("button")!.focus({ preventScroll: true });
    const closed = new AbortController();
    addEventListener("pointerdown", ({ target }) => {
      if (!element.current!.contains(target as Node)) menu.value = undefined;
    }, closed);
    return () => closed.abort();
  }, [subject]);

  function close(): void {
    menu.value = undefined;
    subject.anchor.querySelector<HTMLElement>("[tabindex], button, select, :checked")?.focus({ preventScroll: true });
  }

  function onKeyDown(event: TargetedKeyboardEvent<HTMLElement>): void {
    const items = [...event.currentTarget.querySelectorAll("button")];
    const at = items.indexOf(event.target as HTMLButtonElement);
    const next = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
    if (next !== undefined) items.at(next % items.length)!.focus();
    else if (event.key === "Escape" || event.key === "Tab") close();
    else return;
    event.preventDefault();
  }

  return (
    <div
      ref={element}
      class="menu"
      role="menu"
      aria-label={subject.label}
      onKeyDown={onKeyDown}
      onContextMenu={(event) => event.preventDefault()}
    >
      <div class="menu-title" aria-hidden="true">{subject.label}</div>
      {sections.filter((items) => items.length > 0).map((items) => (
        <div role="group">
          {items.map(([text, action]) => (
            <button
              type="button"
              role="menuitem"
              onClick={() => {
                close();
                action();
              }}
            >
              {text}
            </button>
          ))}
        </div>
      ))}
    </div>
  );
}

export function ControlMenu(): VNode | null {
  const subject = menu.value;
  return subject ? <Menu subject={subject} /> : null;
}
