/** Writes docs/sounds.md from the factory patches. */
import { FACTORY_PATCHES } from "../engine/patch/factory/mod.ts";
import { INIT, type Patch } from "../engine/patch/patch.ts";

export const SOUNDS_PAGE: URL = new URL("../docs/sounds.md", import.meta.url);

const FAMILIES: Readonly<Record<string, string>> = {
  keys: "Keys",
  bell: "Bells and bars",
  bass: "Basses",
  lead: "Leads",
  pad: "Pads and ensembles",
  arp: "Arpeggios",
  pll: "The PLL",
  guitar: "Guitar pedals",
};

const INTRODUCTION = `<!-- Written by "npm run docs" from engine/patch/factory/. -->

# Factory sounds

Load one by name, in any case, or by its program number, which is counted from 0 as on the wire and never changes.

\`\`\`sh
quadrature --patch "tine piano"
quadrature process guitar.wav -o out.wav --patch "guitar flanger"
\`\`\`

Program ${
  FACTORY_PATCHES.indexOf(INIT)
} is \`init\`. ${INIT.description} The guitar patches work on the audio input, and play a plucked string from the keys.`;

const CHECKS = `## What each is checked for

The patches were made from synthesis recipes, spectrograms and measurements, and not by ear. \`tests/engine/patch/factory/\` holds each one to these bounds at 48 kHz.

<!-- deno-fmt-ignore -->
| Check | Method | Bound |
| --- | --- | --- |
| Loudness | The loudest 400 ms by ITU-R BS.1770, averaged over C3, C4 and C5 at velocity 100 | −20 LUFS ± 1.5 dB |
| Guitar loudness | The same, for plucked notes that come in at −20 LUFS | −20 LUFS ± 2 dB |
| Headroom | Peak of a four-note chord at velocity 100 | under −3 dBFS |
| Tuning | Power-weighted frequency of the fundamental, at A3 and E5 | ± 5 cents |
| Velocity | Loudness at 127 against 40 | over 3 dB |
| Wheel and CTL knobs | Each at its ends, against the untouched sound | changes the spectrogram, and adds under 9 dB |
| DC | Mean of a held note | under −60 dBFS |
| Silence | Peak 10 s after a chord is let go | under −100 dBFS |

## Adding one

Write it in its family's file in \`engine/patch/factory/\`, and list it last in \`mod.ts\`. The tests pick it up and report its loudness, which \`trim\` corrects. Then run \`npm run docs\`.`;

function tableRow(patch: Patch): string {
  const knobs = ["ctl1", "ctl2"].map((knob) => `\`${patch.params[`${knob}.target`]}\``);
  return `| ${[FACTORY_PATCHES.indexOf(patch), patch.name, patch.description, ...knobs].join(" | ")} |`;
}

/** The page's text. */
export function soundsPage(): string {
  const families = Map.groupBy(FACTORY_PATCHES.filter((patch) => patch !== INIT), ({ tags = [] }) => tags[0]);
  const sections = Array.from(families, ([family, patches]) =>
    [
      `## ${FAMILIES[family] ?? family}\n`,
      "<!-- deno-fmt-ignore -->",
      "| Program | Name | Sound | CTL 1 | CTL 2 |",
      "| --- | --- | --- | --- | --- |",
      ...patches.map(tableRow),
    ].join("\n"));
  return [INTRODUCTION, ...sections, CHECKS].join("\n\n") + "\n";
}

if (import.meta.main) await Deno.writeTextFile(SOUNDS_PAGE, soundsPage());
