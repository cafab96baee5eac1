/** Each part's keys, as a bar over the piano whose ends can be moved, with gaps at the keys that it skips. */
import { Fragment, type TargetedPointerEvent, type VNode } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { noteName } from "../../engine/midi/note_name.ts";
import { clamp } from "../../engine/parameters/values.ts";
import { keyClicks } from "../controls/clicks.ts";
import { drag } from "../controls/drag.ts";
import { editPart, type Part, parts } from "../model/parts.ts";
import type { PartId } from "../model/roster.ts";
import { roster } from "../model/service.ts";
import { burst } from "../model/sound.ts";
import { partColour } from "../pictures/colours.ts";
import { edgeBelow, lanesOf, overlap, type Span, stretchesOf, visible } from "./key_layout.ts";
import { playingChannel } from "./keys.ts";

/** In pixels. The chosen part's lane has its full height, and the others share the rest. */
const [FULL_LANE, THINNEST_LANE, OTHER_LANES] = [17, 3, 36];
/** Lower than this, a lane has no room for words. */
const LEGIBLE_LANE = 12;
/** So that a press which wobbles does not move an end that is out of sight to the piano's edge. */
const STILL_PIXELS = 3;

type Side = 0 | 1;

/** An end stops at the other, which is taken as it is at this moment. */
function moveEnd(id: PartId, side: Side, to: number, gesture: unknown): void {
  const [low, high] = parts.value.find((part) => part.id === id)?.keys ?? [0, 127];
  editPart(id, { keys: side === 0 ? [clamp(to, 0, high), high] : [low, clamp(to, low, 127)] }, gesture);
}

/** The key whose top is under a pointer. Past the piano's ends lie all the keys that are out of sight. */
function keyAt(x: number): number {
  const keys = [".key.black", ".key.white"].flatMap((kind) => [...document.querySelectorAll<HTMLElement>(kind)]);
  const under = keys.find((key) => key.getBoundingClientRect().left <= x && x <= key.getBoundingClientRect().right);
  return under ? Number(under.dataset.note) : x < keys[0].getBoundingClientRect().left ? 0 : 127;
}

function End({ part, side, piano }: { readonly part: Part; readonly side: Side; readonly piano: Span }): VNode {
  const { id, number, keys } = part;
  const note = keys[side];

  function onPointerDown(press: TargetedPointerEvent<HTMLElement>): void {
    let moved = false;
    drag(press, ({ event: { clientX } }) => {
      moved ||= Math.abs(clientX - press.clientX) > STILL_PIXELS;
      if (moved) moveEnd(id, side, keyAt(clientX), press);
    });
  }

  function onKeyDown(event: KeyboardEvent): void {
    const clicks = keyClicks(event);
    const semitones = event.key.startsWith("Page") ? 12 * Math.sign(clicks) : clicks;
    if (clicks !== 0) moveEnd(id, side, note + semitones, burst(`${id} ${side}`));
  }

  return (
    <div
      class={note < piano[0] || note > piano[1] ? "range-end beyond" : "range-end"}
      role="slider"
      tabIndex={id === roster.chosenId.value ? 0 : -1}
      title={noteName(note)}
      aria-label={`${side === 0 ? "Low" : "High"} end of part ${number}`}
      aria-valuemin={side === 0 ? 0 : keys[0]}
      aria-valuemax={side === 0 ? keys[1] : 127}
      aria-valuenow={note}
      aria-valuetext={noteName(note)}
      onPointerDown={onPointerDown}
      onKeyDown={onKeyDown}
    />
  );
}

const hasAllKeys = ({ keys }: Part): boolean => keys[0] === 0 && keys[1] === 127;

/** Bars out of sight would pile up at the piano's ends, and a full one on another channel would look like a layer. */
function isWorthDrawing(part: Part, piano: Span): boolean {
  const heard = part.channel === "all" || part.channel === playingChannel.value + 1;
  return overlap(part.keys, piano) && (heard || !hasAllKeys(part) || part.skip.length > 0);
}

export function KeyRanges({ piano }: { readonly piano: Span }): VNode {
  const chosen = roster.chosen.value;
  // The chosen one stays, so that it can be dragged back.
  const all = parts.value.filter((part) => part.number === chosen || isWorthDrawing(part, piano));
  const spans = all.map(({ keys }) => visible(keys, piano));
  const lanes = lanesOf(spans);
  const count = Math.max(...lanes) + 1;
  const chosenLane = lanes[all.findIndex(({ number }) => number === chosen)];
  const thin = clamp(Math.floor(OTHER_LANES / (count - 1)), THINNEST_LANE, FULL_LANE);
  const heights = Array.from({ length: count }, (_, lane) => lane === chosenLane ? FULL_LANE : thin);
  const height = FULL_LANE + thin * (count - 1);

  // The footer grows by as much, and what floats above it moves up.
  useLayoutEffect(() => {
    const { style } = document.documentElement;
    style.setProperty("--ranges", `${height}px`);
    return () => void style.removeProperty("--ranges");
  }, [height]);

  function place(note: number): string {
    const { share, halves } = edgeBelow(note, piano);
    return `(${100 * share}% + ${halves / 2} * var(--black-key))`;
  }

  function box([low, high]: Span, lane: number): Record<string, string> {
    return {
      left: `calc${place(low)}`,
      right: `calc(100% - ${place(high + 1)})`,
      bottom: `${heights.slice(0, lane).reduce((sum, each) => sum + each, 1)}px`,
      height: `${heights[lane] - 1}px`,
    };
  }

  return (
    <div class="key-ranges" role="group" aria-label="Key ranges">
      {all.map((part, index) => {
        const { id, number, name, keys, skip } = part;
        const [[low, high], lane] = [spans[index], lanes[index]];
        const words = `${name} · ${hasAllKeys(part) ? "all keys" : [...new Set(keys)].map(noteName).join(" to ")}`;
        const mark = keys[1] < piano[0] ? `‹ ${number}` : keys[0] > piano[1] ? `${number} ›` : number;
        const { gaps = [], played = [] } = Object.groupBy(
          stretchesOf(spans[index], overlap(keys, piano) ? skip : []),
          ({ skipped }) => skipped ? "gaps" : "played",
        );
        // The label stands on the longest stretch that is played.
        const [from, to] = played.map(({ span }) => span).sort((a, b) => b[1] - b[0] - a[1] + a[0]).at(0) ??
          [low, high];
        const margins = [from - low, high - to].map((count) => `${100 * count / (high - low + 1)}%`);
        return (
          <Fragment key={id}>
            <div
              class={number === chosen ? "key-range chosen" : "key-range"}
              title={`${number} ${words}${skip.length > 0 ? `, without ${skip.map(noteName).join(", ")}` : ""}`}
              style={{ "--accent": partColour(number), ...box(spans[index], lane) }}
              onPointerDown={() => roster.choose(id)}
            >
              <End part={part} side={0} piano={piano} />
              {heights[lane] >= LEGIBLE_LANE && (
                <span class="range-label" aria-hidden="true" style={{ marginInline: margins.join(" ") }}>
                  {mark} <span>{words}</span>
                </span>
              )}
              <End part={part} side={1} piano={piano} />
            </div>
            {gaps.map(({ span }) => (
              <div class="range-gap" style={{ "--accent": partColour(number), ...box(span, lane) }} />
            ))}
          </Fragment>
        );
      })}
    </div>
  );
}
