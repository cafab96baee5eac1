import { computed } from "@preact/signals";
import type { TargetedPointerEvent, VNode } from "preact";
import { useRef } from "preact/hooks";
import { noteName } from "../../engine/midi/note_name.ts";
import { clamp } from "../../engine/parameters/values.ts";
import { keyClicks } from "../controls/clicks.ts";
import { drag } from "../controls/drag.ts";
import { activity, isMulti, partsShown } from "../model/parts.ts";
import { isBlackKey } from "../model/pitch.ts";
import { selected } from "../model/selected.ts";
import { roster, voices } from "../model/service.ts";
import { useSize } from "../pictures/surface.tsx";
import { partColour } from "../pictures/colours.ts";
import { PIANO_KEYS } from "./computer_keys.ts";
import { KeyRanges } from "./key_ranges.tsx";
import { heldNotes, lift, octave, press } from "./keys.ts";

const WHITE_KEY_PIXELS = 29;
const SOFTEST = 30;

/** The number of a part that sounds a key, the chosen one before any other, or 0. */
function partSounding(note: number): number {
  const isNearest = (pitch: number | null): boolean => pitch !== null && Math.round(pitch) === note;
  if (!isMulti.value) return Number(voices.value.some((voice) => isNearest(voice.note) && voice.state !== "releasing"));
  const sounding = activity.value.map(({ notes }) => notes.some(isNearest));
  return sounding[roster.chosen.value - 1] ? roster.chosen.value : sounding.indexOf(true) + 1;
}

function Key({ note, home }: { readonly note: number; readonly home: number }): VNode {
  const held = selected(heldNotes, (notes) => notes.has(note));
  const part = computed(() => partSounding(note)).value;
  return (
    <button
      type="button"
      class={isBlackKey(note) ? "key black" : "key white"}
      data-note={note}
      data-letter={PIANO_KEYS[note - home]?.replace("Key", "").replace("Semicolon", ";")}
      tabIndex={note === home ? 0 : -1}
      aria-label={noteName(note)}
      aria-pressed={held || part > 0}
      style={part > 0 ? { "--accent": partColour(part) } : undefined}
    >
      {note % 12 === 0 && <span class="key-name">{noteName(note)}</span>}
    </button>
  );
}

/** Plays the key under a pointer, harder towards its front edge. */
function touch({ pointerId, clientX, clientY }: PointerEvent): void {
  const key = document.elementFromPoint(clientX, clientY)?.closest<HTMLElement>(".key");
  if (!key) return lift(pointerId);
  const { top, height } = key.getBoundingClientRect();
  press(pointerId, Number(key.dataset.note), Math.round(clamp(SOFTEST + 115 * (clientY - top) / height, SOFTEST, 127)));
}

function onPointerDown(down: TargetedPointerEvent<HTMLElement>): void {
  if (down.button !== 0) return;
  touch(down);
  drag(down, ({ event }) => touch(event), () => lift(down.pointerId));
}

const isStrike = ({ key }: KeyboardEvent): boolean => key === " " || key === "Enter";

function onKeyDown(event: KeyboardEvent): void {
  const key = event.target as HTMLElement;
  if (isStrike(event)) return press("focus", Number(key.dataset.note));
  const step = Math.sign(keyClicks(event));
  key.parentElement!.querySelector<HTMLElement>(`[data-note="${Number(key.dataset.note) + step}"]`)?.focus();
}

/** As many keys as fit, around those that the computer's keyboard plays. */
export function Piano(): VNode {
  const element = useRef<HTMLDivElement>(null);
  const octaves = clamp(Math.floor((useSize(element)?.width ?? 0) / WHITE_KEY_PIXELS / 7), 1, 7);
  const home = 12 * (octave.value + 1);
  const lowest = clamp(home - 12 * Math.floor((octaves - 1) / 2), 0, 120 - 12 * octaves);
  const notes = Array.from({ length: octaves === 1 ? 17 : 12 * octaves + 1 }, (_, index) => lowest + index);
  return (
    <div class="keyboard" style={{ "--accent": partColour(roster.chosen.value) }}>
      {partsShown.value && <KeyRanges piano={[lowest, notes.at(-1)!]} />}
      <div
        ref={element}
        class="piano"
        role="toolbar"
        aria-label="Piano"
        onPointerDown={onPointerDown}
        onKeyDown={onKeyDown}
        onKeyUp={(event) => isStrike(event) && lift("focus")}
        onFocusOut={() => lift("focus")}
        onContextMenu={(event) => event.preventDefault()}
      >
        {notes.map((note) => <Key key={note} note={note} home={home} />)}
      </div>
    </div>
  );
}
