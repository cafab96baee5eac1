/** The PLL as blocks and wires, with the frequencies of a voice that is playing. */
import type { VNode } from "preact";
import { intervalName } from "../model/pitch.ts";
import { selected } from "../model/selected.ts";
import { type Voices, voices } from "../model/service.ts";
import { useValue } from "../model/sound.ts";
import { formatHertz } from "../model/units.ts";

const WAVE = { left: 352, width: 116, height: 14, cycles: 2 };

const shownVoice = (all: Voices): Voices[number] | undefined =>
  all.filter(({ pll }) => pll.target > 0).sort((a, b) => Number(b.state === "held") - Number(a.state === "held"))[0];

function Block(
  { x, y, width, name, detail }: { x: number; y: number; width: number; name: string; detail: string },
): VNode {
  return (
    <g class="block" transform={`translate(${x} ${y})`}>
      <rect y="-19" width={width} height="38" rx="5" />
      <text x={width / 2} y="-2" class="block-name">{name}</text>
      <text x={width / 2} y="12">{detail}</text>
    </g>
  );
}

interface OutputProps {
  readonly y: number;
  readonly name: string;
  readonly level: string;
  readonly ratio: number;
  readonly duty: number;
  readonly inverted?: boolean;
}

/** One of the three squares that are mixed, over two cycles of the note, and as bright as it is loud. */
function Output({ y, name, level, ratio, duty, inverted }: OutputProps): VNode {
  const period = WAVE.width / WAVE.cycles / ratio;
  const [high, low] = [1, -1].map((side) => y - side * (inverted ? -1 : 1) * WAVE.height / 2);
  const x = (cycles: number): number => WAVE.left + Math.min(cycles * period, WAVE.width);
  const edge = (cycles: number, to: number): string => `H${x(cycles)}${cycles * period < WAVE.width ? `V${to}` : ""}`;
  const cycles = Array.from(
    { length: Math.ceil(WAVE.cycles * ratio) },
    (_, at) => edge(at + duty, low) + edge(at + 1, high),
  );
  return (
    <g>
      <text x={WAVE.left} y={y - 14} class="output-name">{name}</text>
      <path
        class="line"
        d={`M${WAVE.left} ${low}V${high}${cycles.join("")}`}
        opacity={0.2 + 0.8 * Math.sqrt(Number(useValue(level)))}
      />
      <text x={WAVE.left} y={y + 21} class="output-interval">{intervalName(ratio)}</text>
    </g>
  );
}

export function LoopDiagram(): VNode {
  const [n, m] = ["pll.multiplier", "pll.divider"].map((id) => Number(useValue(id)));
  const vco = selected(voices, (all) => shownVoice(all) && formatHertz(shownVoice(all)!.pll.hz));
  const note = selected(voices, (all) => shownVoice(all) && formatHertz(shownVoice(all)!.pll.target / n));
  const locked = selected(voices, (all) => shownVoice(all)?.pll.locked);
  const words = `The loop steers the VCO until its frequency over ${n} matches the note. Three squares are mixed: ` +
    `the note, the VCO ${intervalName(n)}, and the VCO divided by ${m}, ${intervalName(n / m)}.`;
  const wire = (path: string, kind = ""): VNode => (
    <path class={`wire ${kind}`} d={path} marker-end="url(#loop-arrow)" />
  );
  return (
    <div class="screen loop" role="img" aria-label={words}>
      <svg viewBox="0 0 480 196" class={locked === undefined ? "idle" : locked ? "locked" : "chasing"}>
        <marker id="loop-arrow" viewBox="0 -3 6 6" refX="5" markerWidth="4.5" markerHeight="4.5" orient="auto">
          <path class="arrow" d="M0-3L6 0 0 3z" />
        </marker>
        {wire("M37 79V36H344")}
        {wire("M64 98H80")}
        {wire("M316 98H344")}
        {wire("M298 117V139")}
        {wire("M324 160H344")}
        {wire("M148 98H164", "ring")}
        {wire("M232 98H248", "ring")}
        {wire("M258 117V160H218", "ring")}
        {wire("M162 160H115V119", "ring")}
        <Block x={10} y={98} width={54} name="Note" detail={note ?? "f"} />
        <g class="in-loop">
          <Block x={82} y={98} width={66} name="Compare" detail="early or late?" />
          <Block x={166} y={98} width={66} name="Loop filter" detail="how fast" />
          <Block x={250} y={98} width={66} name="VCO" detail={vco ?? `${n} × f`} />
          <Block x={162} y={160} width={54} name={`÷ ${n}`} detail="multiplier" />
        </g>
        <Block x={272} y={160} width={52} name={`÷ ${m}`} detail="divider" />
        <text x="186" y="66" class="loop-state">{locked === undefined ? "" : locked ? "LOCKED" : "CHASING"}</text>
        <Output y={36} name="Square  ×1" level="pll.square_level" ratio={1} duty={0.5} />
        <Output
          y={98}
          name={`Multiplier  ×${n}`}
          level="pll.multiplier_level"
          ratio={n}
          duty={0.5}
          inverted={useValue("pll.multiplier_phase") === true}
        />
        <Output
          y={160}
          name={`Divider  ×${n}/${m}`}
          level="pll.divider_level"
          ratio={n / m}
          duty={1 / m}
          inverted={useValue("pll.divider_phase") === true}
        />
      </svg>
    </div>
  );
}
