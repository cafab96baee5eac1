/** What sounds beside the operators: the sub pulse, and the extra oscillator and the noise, which share a module. */
import { computed, signal } from "@preact/signals";
import type { VNode } from "preact";
import { groupTitle } from "../../engine/parameters/table.ts";
import { Control, Controls, keysOf } from "../controls/control.tsx";
import { selected } from "../model/selected.ts";
import { chosenSound, roster } from "../model/service.ts";
import { routes, valueOf, values } from "../model/sound.ts";
import { ADSR, Envelope } from "../pictures/envelope.tsx";
import { WaveShape } from "../pictures/wave_shape.tsx";
import { Module } from "./module.tsx";

const PAGES = ["extra", "noise"];

export const OSCILLATOR_GROUPS: readonly string[] = ["sub", ...PAGES];

function sounds(group: string): boolean {
  const level = `${group}.level`;
  return valueOf(level) !== 0 || routes.value.some(({ source, target }) => source !== "none" && target === level);
}

const sound = computed(() => `${roster.chosenId.value} ${chosenSound.value.patch.name}`);

/** The page that the player has turned to, or worked on, holds until another sound is shown. */
const turnedTo = signal<{ readonly page: string; readonly sound: string } | undefined>(undefined);
const shown = computed(() =>
  turnedTo.value?.sound === sound.value ? turnedTo.value.page : PAGES.find(sounds) ?? PAGES[0]
);

function turnTo(page: string): void {
  turnedTo.value = { page, sound: sound.value };
}

function Tab({ group }: { readonly group: string }): VNode {
  const lit = selected(values, () => sounds(group));
  return (
    <label class={lit ? "sounding" : undefined}>
      <input
        type="radio"
        name="oscillator"
        aria-label={lit ? `${groupTitle(group)}, sounding` : groupTitle(group)}
        checked={shown.value === group}
        onChange={() => turnTo(group)}
      />
      <span class="led" />
      {groupTitle(group)}
    </label>
  );
}

export function Oscillators(): VNode {
  const page = shown.value;
  const above = page === "extra" ? ["wave"] : keysOf(page).filter((key) => !ADSR.includes(key));
  const stay = (): void => turnTo(page);
  return (
    <>
      <Module group="sub" />
      <section id="oscillator" class="module" aria-label="Extra oscillator and noise">
        <header>
          <div class="segments" role="radiogroup" aria-label="Oscillator shown">
            {PAGES.map((group) => <Tab key={group} group={group} />)}
          </div>
        </header>
        <div key={page} id={page} class="module-body" onPointerDown={stay} onFocusIn={stay} onWheel={stay}>
          <div class="pictured">
            {page === "extra" ? <WaveShape group={page} speed="ratio" /> : <Envelope group={page} />}
            {above.map((key) => <Control key={key} id={`${page}.${key}`} />)}
          </div>
          <Controls group={page} keys={keysOf(page).filter((key) => !above.includes(key))} />
        </div>
      </section>
    </>
  );
}
