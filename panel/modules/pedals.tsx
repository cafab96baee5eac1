/** The audio input and the effects, which stand in the order that the sound passes them and can be moved. */
import { computed } from "@preact/signals";
import type { TargetedPointerEvent, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { effectOrder, EFFECTS, movingEffect } from "../../engine/parameters/effect_order.ts";
import { groupTitle } from "../../engine/parameters/table.ts";
import { clamp } from "../../engine/parameters/values.ts";
import { drag } from "../controls/drag.ts";
import { Icon } from "../controls/icon.tsx";
import { hint } from "../model/messages.ts";
import { nearestBy } from "../model/nearest_by.ts";
import { roster } from "../model/service.ts";
import { edit, values } from "../model/sound.ts";
import { ReverbTail } from "../pictures/reverb_tail.tsx";
import { Module } from "./module.tsx";

export const PEDAL_GROUPS: readonly string[] = ["input", ...EFFECTS];

/** A pedal that is carried within this many pixels of the bars scrolls the page, by so many a frame. */
const [SCROLL_MARGIN, SCROLL_PIXELS] = [16, 12];

const STEPS: Readonly<Record<string, number>> = {
  ArrowLeft: -1,
  ArrowUp: -1,
  ArrowRight: 1,
  ArrowDown: 1,
  Home: -Infinity,
  End: Infinity,
};

// By way of a string, so that no other parameter draws the row again.
const written = computed(() => effectOrder(values.value).join());
export const chain = computed(() => written.value.split(","));

function move(effect: string, position: number): void {
  const to = clamp(position, 0, EFFECTS.length - 1);
  if (chain.value[to] !== effect) edit(movingEffect(effect, to, values.value));
}

function scrollNearBars(y: number): void {
  const [header, footer] = ["header", "footer"].map((bar) =>
    document.querySelector(`body > ${bar}`)!.getBoundingClientRect()
  );
  if (y < Math.max(header.bottom, 0) + SCROLL_MARGIN) scrollBy(0, -SCROLL_PIXELS);
  else if (y > footer.top - SCROLL_MARGIN) scrollBy(0, SCROLL_PIXELS);
}

/** The pedal follows the pointer, and takes the place of the one that it is dropped on. Nothing changes until then. */
function carry(press: TargetedPointerEvent<HTMLElement>, effect: string): void {
  if (press.button !== 0) return;
  const pedal = document.getElementById(effect)!;
  const scrolled = scrollY;
  // As they lie at the press. The pointer is measured against the page as it was then.
  const places = chain.value.flatMap((group, position) => {
    const element = document.getElementById(group);
    return element ? [{ element, position, box: element.getBoundingClientRect() }] : [];
  });
  const own = places.find(({ element }) => element === pedal)!;
  let [pointer, over, frame]: [PointerEvent, typeof own, number] = [press, own, 0];

  function follow(): void {
    const [x, y] = [pointer.clientX, pointer.clientY + scrollY - scrolled];
    delete over.element.dataset.drop;
    over = nearestBy(
      places,
      ({ box }) => Math.hypot(x - clamp(x, box.left, box.right), y - clamp(y, box.top, box.bottom)),
    );
    if (over !== own) over.element.dataset.drop = over.position < own.position ? "before" : "after";
    // Within the row, or the page would grow as it is scrolled.
    const down = clamp(y - press.clientY, places[0].box.top - own.box.top, places.at(-1)!.box.top - own.box.top);
    pedal.style.translate = `${x - press.clientX}px ${down}px`;
  }

  function scroll(): void {
    const [first, last] = [places[0], places.at(-1)!].map(({ box }) => box.top);
    const y = pointer.clientY + scrollY - scrolled;
    if (pointer.clientY < innerHeight / 2 ? y > first : y < last) scrollNearBars(pointer.clientY);
    follow();
    frame = requestAnimationFrame(scroll);
  }

  const owner = roster.chosenId.value;
  drag(press, ({ event }) => {
    pointer = event;
    follow();
    frame ||= requestAnimationFrame(scroll);
  }, (cancelled) => {
    cancelAnimationFrame(frame);
    delete over.element.dataset.drop;
    pedal.removeAttribute("style");
    if (!cancelled && owner === roster.chosenId.value && over !== own) move(effect, over.position);
  });
}

function Grip({ effect, position }: { readonly effect: string; readonly position: number }): VNode {
  const element = useRef<HTMLDivElement>(null);
  const keyed = useRef(false);
  const label = `${groupTitle(effect)} place`;
  const explain = (): string =>
    hint.value = `${label}: drag it along the chain, or press the arrow keys. (${effect}.place)`;

  // An element that is moved in the document loses the focus.
  useLayoutEffect(() => {
    if (keyed.current) element.current!.focus();
    keyed.current = false;
  }, [position]);

  function onKeyDown(event: KeyboardEvent): void {
    const step = STEPS[event.key];
    if (!step || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    move(effect, chain.value.indexOf(effect) + step);
    keyed.current = chain.value[position] !== effect;
  }

  return (
    <div
      ref={element}
      class="grip"
      data-target={`${effect}.place`}
      role="slider"
      tabIndex={0}
      title="Drag to move it"
      aria-label={label}
      aria-valuemin={1}
      aria-valuemax={EFFECTS.length}
      aria-valuenow={position + 1}
      aria-valuetext={position === 0 ? "First" : `After ${groupTitle(chain.value[position - 1])}`}
      onPointerDown={(press) => carry(press, effect)}
      onPointerEnter={explain}
      onPointerLeave={() => hint.value = ""}
      onFocus={explain}
      onKeyDown={onKeyDown}
    >
      <Icon name="grip" />
    </div>
  );
}

export function Pedals(): VNode {
  return (
    <div class="row pedals">
      <Module group="input" />
      {chain.value.map((effect, position) => (
        <Module key={effect} group={effect} placed={["place"]} lead={<Grip effect={effect} position={position} />}>
          {effect === "reverb" && <ReverbTail />}
        </Module>
      ))}
    </div>
  );
}
