/** The Eurorack module's front panel, and beside it what comes out. */
import type { VNode } from "preact";
import { KNOB_NAMES } from "../../engine/parameters/knobs.ts";
import { groupTitle } from "../../engine/parameters/table.ts";
import { Control, keysOf } from "../controls/control.tsx";
import { Knob } from "../controls/knob.tsx";
import { faceDial } from "../model/dial.ts";
import { selected } from "../model/selected.ts";
import { voices } from "../model/service.ts";
import { useValue } from "../model/sound.ts";
import { Meters, Scope, Spectrum } from "../pictures/output.tsx";
import { voiceColour } from "../pictures/colours.ts";
import { Display } from "./display.tsx";
import { Macros } from "./macros.tsx";
import { Module } from "./module.tsx";

const CTL_GROUPS = ["ctl1", "ctl2"];

export const FACE_GROUPS = ["master", ...CTL_GROUPS];

const DIALS = KNOB_NAMES.map(faceDial);

function VoiceLight({ voice }: { readonly voice: number }): VNode {
  const glow = selected(voices, (all) => Math.ceil(8 * Math.sqrt(all[voice]?.level ?? 0)) / 8);
  return <span class="voice-light" style={{ "--accent": voiceColour(voice), "--glow": glow }} />;
}

function VoiceLights(): VNode {
  const count = Number(useValue("voices.count"));
  const busy = selected(voices, (all) => all.filter(({ state }) => state !== "idle").length);
  return (
    <div class="voice-lights" role="img" aria-label={`${busy} of ${count} voices sounding`}>
      {Array.from({ length: count }, (_, voice) => <VoiceLight key={voice} voice={voice} />)}
    </div>
  );
}

/** By knob: what it does to six operators. */
const CAPTIONS = ["brightness", "edge", "odd mods", "even mods", "all six", "all six"];

function Knobs(): VNode {
  // A ratio knob does nothing to an operator that is fixed.
  const fixed = ["op2", "op3"].map((group) => useValue(`${group}.fixed`) && "is fixed");
  const captions = useValue("dx.on") ? CAPTIONS : [false, false, ...fixed];
  return (
    <div class="face-knobs">
      {DIALS.map((dial, knob) => (
        <div key={dial.target}>
          <Knob dial={dial} />
          {captions[knob] && <p class="face-caption">{captions[knob]}</p>}
        </div>
      ))}
    </div>
  );
}

export function Face(): VNode {
  return (
    <div class="row front">
      <section id="face" class="face" aria-label="The module's face">
        <Display />
        <div class="face-main">
          <Knobs />
          <div class="face-foot">
            <span class="face-print" aria-hidden="true">Voices</span>
            <VoiceLights />
            {CTL_GROUPS.map((group) => (
              <div class="face-ctl">
                <span class="face-print" aria-hidden="true">{groupTitle(group)}</span>
                {keysOf(group).map((key) => <Control key={key} id={`${group}.${key}`} />)}
              </div>
            ))}
          </div>
        </div>
      </section>
      <div class="beside-face">
        <Macros used />
        <Module group="master">
          <div class="traces">
            <Scope />
            <Spectrum />
          </div>
          <Meters />
        </Module>
      </div>
    </div>
  );
}
