import { computed } from "@preact/signals";
import type { ComponentChildren, TargetedEvent, TargetedPointerEvent, VNode } from "preact";
import { learningPart, mappingsOf } from "../model/controllers.ts";
import { hint } from "../model/messages.ts";
import { overriderOf } from "../model/overrides.ts";
import { selected } from "../model/selected.ts";
import { roster, state } from "../model/service.ts";
import { menu, type MenuSubject } from "./control_menu.tsx";
import { isResting } from "./drag.ts";

const LONG_PRESS_MS = 550;

interface Props extends MenuSubject {
  readonly class: string;
  readonly children: ComponentChildren;
}

/** Not every touch browser opens a context menu on a long press. */
function onLongPress(press: PointerEvent, action: () => void): void {
  const ended = new AbortController();
  const timer = setTimeout(() => {
    // Or the lift would be a click, on the control or on the menu that is now under the finger.
    press.target!.addEventListener("touchend", (lift) => lift.cancelable && lift.preventDefault(), { once: true });
    action();
  }, LONG_PRESS_MS);
  ended.signal.onabort = () => clearTimeout(timer);
  for (const type of ["pointerup", "pointercancel"]) addEventListener(type, () => ended.abort(), ended);
  addEventListener("pointermove", (move) => {
    if (move.pointerId === press.pointerId && !isResting(press, move)) ended.abort();
  }, ended);
}

/** What every control has around it: a hint, a menu, and the mark of a learned controller. */
export function Learnable({ class: kind, children, ...subject }: Props): VNode {
  const { target, label, row, part = roster.chosenId.value } = subject;
  const number = (): number | undefined => roster.numberOf(part);
  const learning = selected(
    state,
    (now) => now?.learning[0] === target && (learningPart.value ?? roster.chosen.value) === number(),
  );
  const controller = selected(state, (now) => mappingsOf(now!, target, number()).at(0)?.controller);
  const overrider = computed(() => row && overriderOf(row.id)).value;
  const idle = overrider ? ` It does nothing now, because of ${overrider}.` : "";
  const explain = (): string => hint.value = row ? `${label}: ${row.description}${idle} (${row.id})` : label;

  function openMenu(event: TargetedEvent<HTMLElement>): void {
    if ((event.target as Element).matches(".knob-entry")) return;
    event.preventDefault();
    menu.value = { ...subject, anchor: event.currentTarget };
  }

  function onPointerDown(press: TargetedPointerEvent<HTMLElement>): void {
    const anchor = press.currentTarget;
    if (press.pointerType === "touch" && press.isPrimary) onLongPress(press, () => menu.value = { ...subject, anchor });
  }

  // With another part it is another element, which ends a drag and closes a list that was begun on the last.
  return (
    <div
      key={part}
      class={`control ${kind}${learning ? " learning" : ""}`}
      data-target={target}
      onContextMenu={openMenu}
      onKeyDown={(event) => event.code === "KeyM" && !event.ctrlKey && !event.metaKey && openMenu(event)}
      onPointerDown={onPointerDown}
      onPointerEnter={explain}
      onPointerLeave={() => hint.value = ""}
      onFocusIn={explain}
    >
      {children}
      {overrider && <span class="control-overrider">{overrider}</span>}
      {controller !== undefined && <span class="control-cc" title={`Learned: CC ${controller}`}>{controller}</span>}
    </div>
  );
}
