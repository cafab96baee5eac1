/** The menu as pure functions from one state to the next. Time and the instrument come in with each `View`. */
import { switchSixOperators } from "../../../engine/dx7/switching.ts";
import { effectOrder, EFFECTS, movingEffect } from "../../../engine/parameters/effect_order.ts";
import { KNOB_NAMES, knobSlots } from "../../../engine/parameters/knobs.ts";
import { type Parameter, parameter, PARAMETERS } from "../../../engine/parameters/table.ts";
import { clamp, fromStored, toStored } from "../../../engine/parameters/values.ts";
import { type Params, paramsFromValues } from "../../../engine/patch/patch.ts";
import type { EncoderGesture } from "../../../io/oled/gesture.ts";
import type { Message } from "../../../io/oled/layout.ts";
import { turned, turnedAmong } from "./detents.ts";
import { listAt } from "./lists.ts";
import { moveOnKeyboard, saveOutcome, typeKey } from "./naming.ts";
import { chosenSettings } from "./part_lists.ts";
import type { PartRow } from "./part_rows.ts";
import { pagesToPlayingPatch } from "./patch_lists.ts";
import { soundEntries } from "./sound_lists.ts";
import type { Action, ListPage, MenuState, Outcome, Page, View } from "./types.ts";

const MOVED_SECONDS = 1.5;
export const IDLE_SECONDS = 60;
const SAVED_SECONDS = 1.5;
const FAILURE_SECONDS = 10;
const NEWS_SECONDS = 4;
const FAST_CLICKS = 5;
/** A setting with no more values than this, such as a channel, is never hurried. */
const FEW_DETENTS = 20;

interface Move {
  readonly pages: readonly Page[];
  readonly action?: Action;
}

export function startMenu({ now, synth, part }: View): MenuState {
  return { pages: [], lastActive: now, seen: { ...synth, part } };
}

export function isIdle(state: MenuState, now: number): boolean {
  return now - state.lastActive >= IDLE_SECONDS;
}

/** The list may have shrunk under the cursor, as when a patch is deleted. */
export function cursorIn(page: ListPage, length: number): number {
  return Math.min(page.cursor, length - 1);
}

function follow(pages: readonly Page[], { open, close = 0, action }: Outcome, view: View): Move {
  const left = pages.slice(0, Math.max(pages.length - close, 0));
  if (!open) return { pages: left, action };
  if (open.type === "value" || open.type === "setting" || open.type === "naming") return { pages: [...left, open] };
  const { items, start = 0 } = listAt(open, view);
  const current = items.findIndex(({ current }) => current);
  const cursor = current < 0 ? start : current;
  return { pages: [...left, { ...open, cursor }], action };
}

function press(pages: readonly Page[], view: View): Move {
  const page = pages.at(-1);
  if (!page) return follow(pages, { open: { type: "main" } }, view);
  if (page.type === "value" || page.type === "setting") return follow(pages, { close: 1 }, view);
  if (page.type === "naming") return follow(pages.with(-1, typeKey(page)), saveOutcome(page, view), view);
  if (page.type === "order") return { pages: pages.with(-1, { ...page, holding: !page.holding }) };
  const { items } = listAt(page, view);
  return follow(pages, items[cursorIn(page, items.length)], view);
}

function turnSetting(row: PartRow, clicks: number, fast: boolean, view: View): Action | undefined {
  const before = chosenSettings(view);
  const hurried = fast && row.detents.length > FEW_DETENTS;
  const value = turnedAmong(row.detents, row.read(before), hurried ? clicks * FAST_CLICKS : clicks);
  const settings = row.change(value, before);
  return row.read({ ...before, ...settings }) === row.read(before) ? undefined : { type: "set_part", settings };
}

/** The effect under the cursor goes along with it. */
function carry(pages: readonly Page[], page: ListPage, clicks: number, { synth: { values } }: View): Move {
  const cursor = clamp(page.cursor + clicks, 0, EFFECTS.length - 1);
  if (cursor === page.cursor) return { pages };
  const params = movingEffect(effectOrder(values)[page.cursor], cursor, values);
  return { pages: pages.with(-1, { ...page, cursor }), action: { type: "order", params } };
}

function turn(pages: readonly Page[], clicks: number, fast: boolean, view: View): Move {
  const page = pages.at(-1);
  if (!page) return turn(pagesToPlayingPatch(view), clicks, fast, view);
  if (page.type === "naming") return { pages: pages.with(-1, moveOnKeyboard(page, clicks)) };
  if (page.type === "setting") return { pages, action: turnSetting(page.row, clicks, fast, view) };
  if (page.type === "order" && page.holding) return carry(pages, page, clicks, view);
  if (page.type !== "value") {
    const { length } = listAt(page, view).items;
    return { pages: pages.with(-1, { ...page, cursor: clamp(cursorIn(page, length) + clicks, 0, length - 1) }) };
  }
  const { row } = page;
  const before = view.synth.values[row.slot];
  const after = turned(row, before, fast && row.kind === "range" && row.step === 0 ? clicks * FAST_CLICKS : clicks);
  return { pages, action: after === before ? undefined : { type: "set", id: row.id, value: fromStored(row, after) } };
}

/** The clicks that go up by so many: clockwise for a value, and anticlockwise for a cursor. */
function upwards(pages: readonly Page[], steps: number): number {
  const type = pages.at(-1)?.type;
  return type === "value" || type === "setting" ? steps : -steps;
}

/** Works the encoder. The caller carries out the action, if there is one, and tells `finish` how it went. */
export function operate(state: MenuState, gesture: EncoderGesture, view: View): { state: MenuState; action?: Action } {
  const awake = { ...state, moved: undefined, message: undefined, lastActive: view.now };
  // A message hides the page, so the gesture that clears it must not act on what nobody can see.
  if (state.message || "turn" in gesture && gesture.turn === 0) return { state: awake };
  const { pages, action } = "turn" in gesture
    ? turn(
      state.pages,
      gesture.vertical ? upwards(state.pages, gesture.turn) : gesture.turn,
      gesture.fast ?? false,
      view,
    )
    : gesture.press === "short"
    ? press(state.pages, view)
    : follow(state.pages, { close: 1 }, view);
  return { state: { ...awake, pages }, action };
}

/** Takes note that an action was done, or why it was not. A name that could not be saved stays on its page. */
export function finish(state: MenuState, action: Action, now: number, failure?: string): MenuState {
  if (failure !== undefined) {
    return { ...state, message: { title: "That did not work", text: failure, until: now + FAILURE_SECONDS } };
  }
  if (action.type === "save" || action.type === "save_multi") {
    return { ...state, pages: [], message: { title: "Saved", text: action.name, until: now + SAVED_SECONDS } };
  }
  if (action.type === "add_part") return { ...state, pages: [...state.pages, { type: "part", cursor: 0 }] };
  if (action.type === "six_operators") return switched(state, action.on);
  if (action.type === "order") return withSeen(state, action.params);
  return action.type === "set" ? withSeen(state, { [action.id]: action.value }) : state;
}

/** Shows for a moment something that the player did not do here. */
export function announce(state: MenuState, message: Message, now: number): MenuState {
  return { ...state, message: { ...message, until: now + NEWS_SECONDS }, lastActive: now };
}

/** Groups come and go with the switch, and the cursor in their list stays with its own. */
function switched(state: MenuState, on: boolean): MenuState {
  const after = withSeen(state, switchSixOperators(on, paramsFromValues(state.seen.values)));
  const cursor = soundEntries(after.seen.values).indexOf("dx");
  return { ...after, pages: state.pages.map((page) => page.type === "groups" ? { ...page, cursor } : page) };
}

/** The menu's own changes are not shown as a knob's. */
function withSeen(state: MenuState, params: Params): MenuState {
  const values = state.seen.values.slice();
  for (const [id, value] of Object.entries(params)) values[parameter(id).slot] = toStored(parameter(id), value);
  return { ...state, seen: { ...state.seen, values } };
}

/** Of a knob that sets several parameters, the one that it reads back from. */
function mostTelling(changed: readonly Parameter[], values: Float64Array): Parameter {
  const knobs = KNOB_NAMES.map((_, knob) => knobSlots(knob, values)[0]);
  return changed.find(({ slot }) => knobs.includes(slot)) ?? changed[0];
}

/** Lets time pass, and notices what knobs, MIDI and other clients have done. */
export function observe(state: MenuState, { now, synth, part, multi }: View): MenuState {
  const loaded = synth.token !== state.seen.token || part !== state.seen.part;
  const changed = PARAMETERS.filter(({ slot }) => synth.values[slot] !== state.seen.values[slot]);
  const played = synth.voices.some((voice) => voice.state === "held") || multi.parts.some((other) => other.played);
  const active = loaded || changed.length > 0 || played;
  const moved = changed.length > 0
    ? { row: mostTelling(changed, synth.values), until: now + MOVED_SECONDS }
    : state.moved;
  return {
    pages: state.pages,
    moved: moved && !loaded && now < moved.until ? moved : undefined,
    message: state.message && now < state.message.until ? state.message : undefined,
    lastActive: active ? now : state.lastActive,
    seen: { ...synth, part },
  };
}
