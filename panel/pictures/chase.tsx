/** Each voice's VCO chasing its target, as pitch against time. */
import { signal } from "@preact/signals";
import type { VNode } from "preact";
import { noteName } from "../../engine/midi/note_name.ts";
import { clamp } from "../../engine/parameters/values.ts";
import { semitonesOf } from "../../voices/tuning.ts";
import { selected } from "../model/selected.ts";
import { roster, type Voices, voices } from "../model/service.ts";
import { useValue } from "../model/sound.ts";
import { Canvas, GRID_COLOUR, LABEL_COLOUR, type Painter } from "./surface.tsx";
import { voiceColour } from "./colours.ts";

const SPAN_MS = 4000;
/** A little longer than the service takes between two readings. */
const FRAME_MS = 50;
const LABEL_PIXELS = 13;
/** In semitones: room around the targets, and the most that an overshoot may add to it. */
const [MARGIN, WIDEST_OVERSHOOT] = [5, 18];

/** The notes that get a line, while the picture spans fewer semitones than this. */
const GRIDS = [{ span: 26, marked: [0, 4, 7] }, { span: 48, marked: [0, 7] }, { span: Infinity, marked: [0] }];

interface Moment {
  readonly time: number;
  readonly voices: Voices;
}

interface Trail {
  readonly moments: readonly Moment[];
  /** The notes at the bottom and the top of the picture. */
  readonly low: number;
  readonly high: number;
}

const trail = signal<Trail>({ moments: [], low: 56, high: 88 });
let timer: ReturnType<typeof setTimeout> | undefined;

function advance(): void {
  const time = performance.now();
  const moments = [...trail.value.moments.filter((past) => time - past.time < SPAN_MS), { time, voices: voices.value }];
  const loops = moments.flatMap(({ voices }) => voices.map(({ pll }) => pll)).filter(({ target }) => target > 0);
  let { low, high } = trail.value;
  if (loops.length > 0) {
    const pitches = loops.flatMap(({ hz, target }) => {
      const aim = semitonesOf(target);
      return [aim, clamp(semitonesOf(hz), aim - WIDEST_OVERSHOOT, aim + WIDEST_OVERSHOOT)];
    });
    low += 0.25 * (Math.min(...pitches) - MARGIN - low);
    high += 0.25 * (Math.max(...pitches) + MARGIN - high);
  }
  trail.value = { moments, low, high };
  // The service tells only of changes, so time is kept here for as long as there is something to see.
  clearTimeout(timer);
  if (loops.length > 0 && !document.hidden) timer = setTimeout(advance, FRAME_MS);
}

voices.subscribe(advance);
roster.chosenId.subscribe(() => trail.value = { ...trail.value, moments: [] });

const paint: Painter<Trail> = (pen, { width, height }, { moments, low, high }) => {
  const now = moments.at(-1);
  const x = (time: number): number => (width - 8) * (1 - (now!.time - time) / SPAN_MS);
  const y = (note: number): number => clamp(height * (high - note) / (high - low), -4, height + 4);
  const { marked } = GRIDS.find(({ span }) => high - low < span)!;
  for (let note = Math.ceil(low); note < high; note++) {
    if (!marked.includes(note % 12)) continue;
    pen.fillStyle = GRID_COLOUR;
    pen.fillRect(0, Math.round(y(note)), width, 1);
    pen.fillStyle = LABEL_COLOUR;
    if (y(note) > LABEL_PIXELS) pen.fillText(noteName(note), 5, y(note) - 3);
  }

  function follow(voice: number, field: "hz" | "target"): void {
    let drawing = false;
    pen.beginPath();
    for (const { time, voices } of moments) {
      const pll = voices.at(voice)?.pll;
      if (pll?.target) pen[drawing ? "lineTo" : "moveTo"](x(time), y(semitonesOf(pll[field])));
      drawing = Boolean(pll?.target);
    }
    pen.stroke();
  }

  now?.voices.forEach(({ pll }, voice) => {
    pen.strokeStyle = pen.fillStyle = voiceColour(voice);
    Object.assign(pen, { lineWidth: 7, globalAlpha: 0.2 });
    follow(voice, "target");
    Object.assign(pen, { lineWidth: 1.6, globalAlpha: 1 });
    follow(voice, "hz");
    pen.beginPath();
    if (pll.target) pen.arc(x(now.time), y(semitonesOf(pll.hz)), 3.5, 0, 2 * Math.PI);
    pen.fill();
  });
};

function lockOf(voice: Voices[number] | undefined): "idle" | "locked" | "chasing" {
  return !voice?.pll.target ? "idle" : voice.pll.locked ? "locked" : "chasing";
}

function LockLight({ voice }: { readonly voice: number }): VNode {
  const lock = selected(voices, (all) => lockOf(all[voice]));
  const note = selected(voices, (all) => all[voice]?.note ?? null);
  return (
    <li class={`lock ${lock}`} style={{ "--accent": voiceColour(voice) }}>
      <span class="led" />
      <b>{note === null ? voice + 1 : noteName(Math.round(note))}</b>
      <span class="lock-word">{lock}</span>
    </li>
  );
}

export function Chase(): VNode {
  const count = Number(useValue("voices.count"));
  const on = useValue("pll.on");
  const empty = selected(
    trail,
    ({ moments }) => moments.every(({ voices }) => !voices.some(({ pll }) => pll.target)),
  );
  return (
    <div class="chase">
      <Canvas
        label="The pitch of each voice's VCO as a line, chasing its target as a band"
        source={trail}
        paint={paint}
      />
      <p class={empty ? "chase-empty" : "chase-legend"}>
        {empty ? `${on ? "Play" : "Switch the PLL on and play"}, to see each voice lock` : "line: VCO · band: target"}
      </p>
      <ul class={count > 4 ? "locks many" : "locks"} aria-label="Lock lights">
        {Array.from({ length: count }, (_, voice) => <LockLight key={voice} voice={voice} />)}
      </ul>
    </div>
  );
}
