/** The pages about what all six operators share. */
import type { VNode } from "preact";
import { LFO_HERTZ } from "../../engine/dx7/measurements.ts";
import { RELATIVE_KEYS } from "../../engine/parameters/knobs.ts";
import { Control, Controls, keysOf } from "../controls/control.tsx";
import { edit, useValue } from "../model/sound.ts";
import { formatHertz } from "../model/units.ts";
import { PitchEnvelope } from "../pictures/stage_envelope.tsx";
import { WaveShape } from "../pictures/wave_shape.tsx";
import { Block, STAGE_KEYS } from "./block.tsx";

const PITCH_KEYS = STAGE_KEYS.map((key) => `pitch_${key}`);
const LFO_KEYS = ["lfo_speed", "lfo_delay", "lfo_pitch_depth", "pitch_sensitivity", "lfo_amp_depth"];
const LFO_CHOICES = ["lfo_wave", "lfo_sync"];
const CONTROLLERS = { wheel: "Wheel", breath: "Breath", foot: "Foot", pressure: "Pressure" };
const DESTINATIONS = { range: "Range", pitch: "Vibrato", amp: "Tremolo", bias: "Level" };

const PLACED = [
  ...["on", "algorithm", "feedback", "transpose"],
  ...PITCH_KEYS,
  ...LFO_KEYS,
  ...LFO_CHOICES,
  ...RELATIVE_KEYS,
  ...Object.keys(CONTROLLERS).flatMap((source) => Object.keys(DESTINATIONS).map((key) => `${source}_${key}`)),
];

function PitchPage(): VNode {
  return (
    <>
      <Block title="Pitch envelope" class="stages">
        <PitchEnvelope />
        <Controls group="dx" keys={PITCH_KEYS} />
      </Block>
      <Block title="Key" class="follows">
        <Controls group="dx" keys={["transpose"]} />
      </Block>
    </>
  );
}

function ControllerGrid(): VNode {
  return (
    <table class="controller-grid">
      <tr>
        <td />
        {Object.values(DESTINATIONS).map((title) => <th key={title} scope="col">{title}</th>)}
      </tr>
      {Object.entries(CONTROLLERS).map(([source, title]) => (
        <tr>
          <th scope="row">{title}</th>
          {Object.keys(DESTINATIONS).map((key) => (
            <td>
              <Control id={`dx.${source}_${key}`} />
            </td>
          ))}
        </tr>
      ))}
    </table>
  );
}

function LfoPage(): VNode {
  const hertz = LFO_HERTZ[Number(useValue("dx.lfo_speed"))];
  return (
    <>
      <Block title={`LFO at ${formatHertz(hertz)}`} class="lfo">
        <WaveShape group="dx" wave="lfo_wave" speed="lfo_speed" />
        <div class="beside-picture">
          <Controls group="dx" keys={[...LFO_KEYS, ...LFO_CHOICES]} />
        </div>
      </Block>
      <Block title="Controllers" class="controllers">
        <ControllerGrid />
      </Block>
    </>
  );
}

/** Whatever has been given no place is here, so that a new row shows by itself. */
function VoicePage(): VNode {
  const centre = (): void => edit(Object.fromEntries(RELATIVE_KEYS.map((key) => [`dx.${key}`, 0])));
  return (
    <>
      <Block title="The module's knobs" class="offsets">
        <Controls group="dx" keys={RELATIVE_KEYS} />
        <p>
          These bend all the operators at once, and in the middle leave them as they are drawn.
          <button type="button" onClick={centre}>Centre all</button>
        </p>
      </Block>
      <Block title="Waves" class="rest">
        <Controls group="dx" keys={keysOf("dx").filter((key) => !PLACED.includes(key))} />
      </Block>
    </>
  );
}

export const VOICE_PAGES: Readonly<Record<string, () => VNode>> = {
  Pitch: PitchPage,
  LFO: LfoPage,
  Voice: VoicePage,
};
