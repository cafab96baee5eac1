/** The signal path as a row of tabs. Each says what its modules are doing, so the sound can be read without opening them. */
import { useComputed } from "@preact/signals";
import type { TargetedKeyboardEvent, VNode } from "preact";
import { groupTitle, parameter } from "../../engine/parameters/table.ts";
import { routes, useValue, valueOf } from "../model/sound.ts";
import { formatValue } from "../model/units.ts";
import { type View, view, VIEWS } from "../model/view.ts";
import { isBypassed, isOnPanel } from "./module.tsx";
import { chain } from "./pedals.tsx";

interface Stage {
  readonly title: string;
  /** For a narrow screen. */
  readonly short?: string;
  /** The groups that have a light on the tab. */
  readonly lights?: () => readonly string[];
  readonly summary?: () => string;
}

const LEAST_SEEN_PIXELS = 220;

const text = (id: string): string => formatValue(parameter(id), valueOf(id));
const counted = (count: number, noun: string): string => `${count || "No"} ${noun}${count === 1 ? "" : "s"}`;

const STAGES: Readonly<Record<View, Stage>> = {
  operators: {
    title: "Operators",
    short: "Ops",
    lights: () => [useValue("dx.on") ? "dx" : "pm"],
    summary: () => valueOf("dx.on") ? `Six · algorithm ${text("dx.algorithm")}` : `Three · ${text("pm.algorithm")}`,
  },
  pll: {
    title: "PLL",
    lights: () => ["pll"],
    summary: () =>
      valueOf("pll.on") ? `${text("pll.multiplier")} ${text("pll.divider")} · mix ${text("pll.mix")}` : "Off",
  },
  filter: {
    title: "Filter and amp",
    short: "Filter",
    lights: () => ["filter", "amp"],
    summary: () => valueOf("filter.on") ? `${text("filter.mode")} · ${text("filter.cutoff")}` : "Filter off",
  },
  effects: {
    title: "Effects",
    lights: () => chain.value,
    summary: () => chain.value.filter((effect) => valueOf(`${effect}.on`)).map(groupTitle).join(" › ") || "All off",
  },
  modulation: {
    title: "Modulation",
    short: "Mod",
    summary: () =>
      counted(routes.value.filter(({ source, target }) => source !== "none" && target !== "none").length, "route"),
  },
  voices: {
    title: "Voices",
    summary: () =>
      `${text("voices.mode")} · ${counted(Number(valueOf("voices.count")), "voice")}${
        valueOf("arp.on") ? " · arpeggio" : ""
      }`,
  },
  all: { title: "All" },
};

function Light({ group }: { readonly group: string }): VNode | false {
  return isOnPanel(group) && <span class={isBypassed(group) ? "led" : "led lit"} data-group={group} />;
}

/** Scrolls only if little of the view would be seen, since that takes the tabs from under the pointer. */
function show(name: View): void {
  view.value = name;
  requestAnimationFrame(() => {
    const [shown, tabs, footer] = ["#view", "#signal-path", "body > footer"].map((part) =>
      document.querySelector(part)!
    );
    const { top, bottom } = shown.getBoundingClientRect();
    const highest = (parseFloat(getComputedStyle(tabs).top) || 0) + tabs.clientHeight;
    const lowest = footer.getBoundingClientRect().top;
    if (top < highest || lowest - top < LEAST_SEEN_PIXELS) {
      scrollBy(0, Math.min(top - highest, Math.max(bottom - lowest, 0)));
    }
  });
}

function Tab({ name }: { readonly name: View }): VNode {
  const { title, short = title, lights, summary } = STAGES[name];
  const chosen = view.value === name;
  const words = useComputed(() => summary?.());
  return (
    <button
      type="button"
      role="tab"
      id={`${name}-tab`}
      tabIndex={chosen ? 0 : -1}
      aria-selected={chosen}
      aria-controls="view"
      onClick={() => show(name)}
    >
      <b class="tab-title">{title}</b>
      <b class="tab-short" aria-hidden="true">{short}</b>
      {lights && <span class="lights">{lights().map((group) => <Light key={group} group={group} />)}</span>}
      {summary && <small>{words}</small>}
    </button>
  );
}

function onKeyDown(event: TargetedKeyboardEvent<HTMLElement>): void {
  const at = VIEWS.indexOf(view.value);
  const to = { ArrowRight: at + 1, ArrowLeft: at - 1, Home: 0, End: -1 }[event.key];
  if (to === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  show(VIEWS.at(to % VIEWS.length)!);
  document.getElementById(`${view.value}-tab`)!.focus({ preventScroll: true });
}

export function ViewTabs(): VNode {
  return (
    <div id="signal-path" role="tablist" aria-label="Signal path" onKeyDown={onKeyDown}>
      {VIEWS.map((name) => <Tab key={name} name={name} />)}
    </div>
  );
}
