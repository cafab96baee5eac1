/** The strip of parts, with the multi's name, the hall and the set list above it and the chosen part's settings below. */
import { computed, signal } from "@preact/signals";
import type { VNode } from "preact";
import { MAX_PARTS } from "../../engine/multi/part_settings.ts";
import { ignoreSecondClick } from "../controls/clicks.ts";
import { dialog } from "../controls/dialog.tsx";
import { Problems } from "../controls/fields.tsx";
import { Icon, IconButton } from "../controls/icon.tsx";
import { Learnable } from "../controls/learnable.tsx";
import { targetName } from "../model/controllers.ts";
import { addPart, type Part, parts, partsShown, removePart } from "../model/parts.ts";
import { roster, useInstrument } from "../model/service.ts";
import { goToEntry } from "../model/set_list.ts";
import { view } from "../model/view.ts";
import { partColour } from "../pictures/colours.ts";
import { Hall } from "./hall.tsx";
import { Meter, Mixer } from "./mixer.tsx";
import { ChosenPartSettings } from "./part_settings.tsx";

const detailsWanted = signal(false);
/** Whether the chosen part's settings are shown, and on a phone the mixer and the hall. */
const unfolded = computed(() => detailsWanted.value || view.value === "all");

function Card({ part, all }: { readonly part: Part; readonly all: readonly Part[] }): VNode {
  const { id, number, name, unsaved, channel, output, mute, solo } = part;
  const silenced = mute || (!solo && all.some((other) => other.solo));

  async function remove(): Promise<void> {
    ignoreSecondClick();
    await removePart(id);
    document.querySelector<HTMLElement>(".part-name[aria-current=true]")?.focus({ preventScroll: true });
  }

  return (
    <li class={silenced ? "part silenced" : "part"} style={{ "--accent": partColour(number) }}>
      <Meter number={number} />
      <button
        type="button"
        class="part-name"
        title={unsaved ? `${name}, unsaved` : name}
        aria-current={id === roster.chosenId.value}
        onClick={() => roster.choose(id)}
        onDblClick={() => dialog.value = "patches"}
      >
        <span class="offstage">Part</span>
        <span class="part-number">{number}</span>
        <b>{name}</b>
        {unsaved && <span class="part-edited" role="img" aria-label="unsaved" />}
        <small>{channel === "all" ? "All" : `Ch ${channel}`}{output === "direct" && " · direct"}</small>
      </button>
      <IconButton icon="close" label={`Remove part ${number}`} disabled={all.length === 1} onClick={remove} />
      <Mixer part={part} />
    </li>
  );
}

function SetListSteps(): VNode {
  const { entries, position } = useInstrument(({ set_list }) => set_list);
  const step = (way: "previous" | "next"): VNode | false => {
    const [target, label] = [`set_list.${way}`, targetName(`set_list.${way}`)];
    return entries.length > 0 && (
      <Learnable class="step" target={target} label={label}>
        <IconButton icon={way} label={label} onClick={() => goToEntry(way)} />
      </Learnable>
    );
  };
  return (
    <div class="set-list-steps">
      {step("previous")}
      <button type="button" aria-haspopup="dialog" onClick={() => dialog.value = "set-list"}>
        Set list {entries.length > 0 && <small>{position ?? 0} of {entries.length}</small>}
      </button>
      {step("next")}
    </div>
  );
}

function MultiBar(): VNode {
  const name = useInstrument(({ multi }) => multi.name);
  const unsaved = useInstrument(({ multi }) => multi.unsaved);
  return (
    <header>
      <h2 id="parts-title">Parts</h2>
      <button type="button" class="multi-name" aria-haspopup="dialog" onClick={() => dialog.value = "multis"}>
        <small>
          <span class="offstage">Browse</span> Multis
        </small>
        <b>{name}</b>
        {unsaved && <span class="unsaved">unsaved</span>}
      </button>
      <button type="button" onClick={() => dialog.value = "save-multi"}>Save multi</button>
      <button type="button" disabled={useInstrument(({ multi }) => multi.parts.length >= MAX_PARTS)} onClick={addPart}>
        <Icon name="plus" />
        Add a part
      </button>
      {view.value !== "all" && (
        <button
          type="button"
          aria-expanded={unfolded.value}
          onClick={() => detailsWanted.value = !unfolded.value}
        >
          <Icon name={unfolded.value ? "up" : "down"} />
          Details
        </button>
      )}
      <Hall />
      <SetListSteps />
    </header>
  );
}

function Cards(): VNode {
  const all = parts.value;
  return <ol class="part-cards">{all.map((part) => <Card key={part.id} part={part} all={all} />)}</ol>;
}

export function PartStrip(): VNode | false {
  const warnings = useInstrument(({ multi }) => multi.warnings);
  return partsShown.value && (
    <section id="parts" class={unfolded.value ? "module" : "module folded"} aria-labelledby="parts-title">
      <MultiBar />
      <div class="module-body">
        <Cards />
        {unfolded.value && <ChosenPartSettings />}
        <div role="status">
          <Problems problems={warnings} />
        </div>
      </div>
    </section>
  );
}
