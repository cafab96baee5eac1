/** Writes docs/sounds.md from the factory patches and multis. */
import { DEMO_MULTI, FACTORY_MULTIS } from "../engine/multi/factory.ts";
import { FACTORY_PATCHES } from "../engine/factory/mod.ts";
import { INIT, type Patch } from "../engine/patch/patch.ts";

export const SOUNDS_PAGE: URL = new URL("../docs/sounds.md", import.meta.url);

const FAMILIES: Readonly<Record<string, string>> = {
  pll: "The PLL",
  keys: "Keys",
  pluck: "Plucked strings",
  bell: "Bells and bars",
  bass: "Basses",
  lead: "Leads",
  wind: "Winds",
  strings: "Bowed strings",
  pad: "Pads and ensembles",
  texture: "Textures",
  arp: "Arpeggios",
  drum: "Drums",
  guitar: "Guitar pedals",
};

const INTRODUCTION = `<!-- Written by "npm run docs" from engine/factory/ and engine/multi/factory.ts. -->

# Factory sounds

Load one by name, in any case, or by its program number, which is counted from 0 as on the wire and never changes.

\`\`\`sh
quadrature --patch "tine piano"
quadrature process guitar.wav -o out.wav --patch "guitar flanger"
\`\`\`

Program ${
  FACTORY_PATCHES.indexOf(INIT)
} is \`init\`. ${INIT.description} The guitar patches work on the audio input, and play a plucked string from the keys. Each drum has its own pitch on C4. A patch's four [macros](voices.md#modulation) start at 0.

## The demo

\`\`\`sh
quadrature --demo
quadrature render -o demo.wav
\`\`\`

The panel's **Demo** button and the display's menu play it too. It is 48 seconds for the multi "${DEMO_MULTI.name}", whose parts come in one by one: keys whose harmonics chase each note, a choir that swoops into lock, a bass an undertone below its keys, a harp whose tune lies in the harmonics that velocity picks, a lead whose harmony glides after it, and an organ of pure ratios. Your own sound comes back when it ends, unless you have edited the demo's.`;

const CHECKS = `## What each is checked for

The patches were made from synthesis recipes, spectrograms and measurements, and not by ear. \`tests/engine/factory/\` holds each one to these bounds at 48 kHz.

<!-- deno-fmt-ignore -->
| Check | Method | Bound |
| --- | --- | --- |
| Loudness, drums apart | The loudest 400 ms by ITU-R BS.1770, averaged over C3, C4 and C5 at velocity 100 | −20 LUFS ± 1.5 dB |
| Guitar loudness | The same, for plucked notes that come in at −20 LUFS | −20 LUFS ± 2 dB |
| Headroom | Peak of a four-note chord at velocity 100 | under −3 dBFS |
| Tuning, unless it is a drum or tagged unpitched | Power-weighted frequency of the fundamental, at A3 and E5 | ± 5 cents |
| Velocity | Loudness at 127 against 40 | over 3 dB |
| Wheel, CTL knobs and macros | Each at its ends, against the untouched sound | changes the spectrogram, and adds under 9 dB |
| DC | Mean of a held note | under −60 dBFS |
| Silence | Peak 10 s after a chord is let go, and twice any reverb's decay more | under −100 dBFS |
| Range, from program 43 on | Loudness of A0, C2, C6, C7 and C8 against C4's | −15 to +7 LU |
| Difference, from program 43 on | The [distance](six_operators.md) to every other patch, with level removed: at C4, and as the mean of C3, C4 and C5 | over 3.5 dB |

The weakest twelve were picked and reworked by measurement too. Those that imitate an instrument were compared, in attack, decay and brightness, with Debian's FluidR3 sound font:

\`\`\`sh
deno run -A tests/bench/sound_font.ts /usr/share/sounds/sf2/FluidR3_GM.sf2
\`\`\`

## Adding one

Write it in its family's file in \`engine/factory/\`, and list it last in \`engine/factory/mod.ts\`, so that no other loses its number. \`CI=true npm test -- tests/engine/factory\` picks it up and reports its loudness, which \`trim\` corrects. Then run \`npm run docs\`.`;

function table(title: string, headings: readonly string[], rows: readonly (readonly unknown[])[]): string {
  const lines = [headings, headings.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`);
  return [`## ${title}\n`, "<!-- deno-fmt-ignore -->", ...lines].join("\n");
}

function cellsOf(patch: Patch): unknown[] {
  const knobs = ["ctl1", "ctl2"].map((knob) => `\`${patch.params[`${knob}.target`]}\``).join(", ");
  return [FACTORY_PATCHES.indexOf(patch), patch.name, patch.description, patch.macros?.join(", ") ?? "", knobs];
}

/** The page's text. */
export function soundsPage(): string {
  const families = Map.groupBy(FACTORY_PATCHES.filter((patch) => patch !== INIT), ({ tags = [] }) => tags[0]);
  const sections = [...new Set([...Object.keys(FAMILIES), ...families.keys()])].flatMap((family) => {
    const rows = families.get(family)?.map(cellsOf);
    return rows ? table(FAMILIES[family] ?? family, ["Program", "Name", "Sound", "Macros", "CTL 1 and 2"], rows) : [];
  });
  const multis = FACTORY_MULTIS.map(({ name, tags = [], description }) => [name, tags[0], description]);
  const multisTable = table("Multis", ["Name", "Kind", "Sound"], multis);
  return [INTRODUCTION, `${multisTable}\n\nLoad one with \`--multi NAME\`.`, ...sections, CHECKS].join("\n\n") + "\n";
}

if (import.meta.main) await Deno.writeTextFile(SOUNDS_PAGE, soundsPage());
