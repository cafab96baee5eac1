/** What follows the operators in each voice: the PLL, the filter and the amplifier. */
import { computed } from "@preact/signals";
import type { VNode } from "preact";
import { Controls } from "../controls/control.tsx";
import { cutsRelease, OPEN_RELEASE } from "../model/six_operators.ts";
import { valueOf } from "../model/sound.ts";
import { Chase } from "../pictures/chase.tsx";
import { ADSR, Envelope, EnvelopeControls } from "../pictures/envelope.tsx";
import { FilterResponse } from "../pictures/filter_response.tsx";
import { LoopDiagram } from "../pictures/loop_diagram.tsx";
import { Module } from "./module.tsx";

const PLL_STAGES = {
  Input: ["preamp", "trigger", "source"],
  Loop: ["response", "loop_track", "lag", "loop_speed", "start"],
  Counters: ["multiplier", "divider"],
  Mixer: ["square_level", "multiplier_level", "divider_level", "multiplier_phase", "divider_phase"],
  Output: ["wave_shape", "master", "mix"],
};

const FILTER_KNOBS = ["cutoff", "resonance", "envelope", "key_track"];

export const VOICE_PATH_GROUPS = ["pll", "filter", "amp"];

const ampNote = computed(() => {
  if (cutsRelease.value) return "Its release cuts the operators' own short";
  const open = valueOf("dx.on") && valueOf("amp.release") === OPEN_RELEASE;
  return open ? "At this release, the operators end each note" : undefined;
});

export function Pll(): VNode {
  return (
    <Module
      group="pll"
      subtitle="In every voice, an oscillator chases a harmonic of the note"
      placed={Object.values(PLL_STAGES).flat()}
    >
      <div class="pll-pictures">
        <LoopDiagram />
        <Chase />
      </div>
      <div class="pll-stages">
        {Object.entries(PLL_STAGES).map(([title, keys]) => (
          <div class="pll-stage">
            <h3>{title}</h3>
            <Controls group="pll" keys={keys} />
          </div>
        ))}
      </div>
    </Module>
  );
}

export function FilterAndAmp(): VNode {
  return (
    <div class="stack">
      <Module group="filter" heading={["mode"]} placed={[...FILTER_KNOBS, ...ADSR]}>
        <div class="pictured">
          <FilterResponse />
          <Controls group="filter" keys={FILTER_KNOBS} />
        </div>
        <EnvelopeControls group="filter" />
      </Module>
      <Module group="amp" subtitle={ampNote.value}>
        <Envelope group="amp" />
      </Module>
    </div>
  );
}
