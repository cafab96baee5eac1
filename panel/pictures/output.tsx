/** The pictures of what comes out: scope, spectrum and meters. */
import type { VNode } from "preact";
import { clamp } from "../../engine/parameters/values.ts";
import { type Levels, levels, type Output, output } from "../model/service.ts";
import { spectrumDecibels, triggerPoint } from "./analysis.ts";
import { Canvas, GRID_COLOUR, LABEL_COLOUR, type Painter } from "./surface.tsx";

/** The scope's gain follows the signal down to this level, and no further, so that silence looks silent. */
const QUIETEST_FULL_HEIGHT = 0.08;
const [LOWEST_HERTZ, HIGHEST_HERTZ] = [40, 20000];
const SPECTRUM_FLOOR_DB = -96;
const METER_FLOOR_DB = -60;
/** The limiter starts to act here. */
const LIMIT_DB = -1;

const middle = ({ left, right }: Output): number[] => left.map((sample, at) => (sample + right[at]) / 2);

function label(pen: CanvasRenderingContext2D, text: string, x: number, y: number): void {
  pen.fillStyle = LABEL_COLOUR;
  pen.fillText(text, x, y);
}

const paintScope: Painter<Output> = (pen, { width, height }, sound) => {
  const samples = middle(sound);
  const shown = samples.length / 2;
  const first = triggerPoint(samples, shown);
  const gain = 0.42 * height / Math.max(QUIETEST_FULL_HEIGHT, ...samples.map(Math.abs));
  pen.fillStyle = GRID_COLOUR;
  pen.fillRect(0, Math.round(height / 2), width, 1);
  for (let at = 0; at < shown; at++) pen.lineTo(at / (shown - 1) * width, height / 2 - gain * samples[first + at]);
  pen.lineWidth = 1.5;
  pen.stroke();
};

const paintSpectrum: Painter<Output> = (pen, { width, height }, sound) => {
  const bins = spectrumDecibels(middle(sound));
  const x = (hertz: number): number => width * Math.log(hertz / LOWEST_HERTZ) / Math.log(HIGHEST_HERTZ / LOWEST_HERTZ);
  pen.moveTo(-2, height + 2);
  let [column, loudest] = [-Infinity, -Infinity];
  for (let bin = 1; bin < bins.length; bin++) {
    const at = x(bin / bins.length * sound.rate / 2);
    loudest = Math.max(loudest, bins[bin]);
    if (at - column < 1) continue;
    pen.lineTo(at, clamp(loudest / SPECTRUM_FLOOR_DB, 0, 1.05) * height);
    [column, loudest] = [at, -Infinity];
  }
  pen.lineTo(width + 2, height + 2);
  pen.stroke();
  pen.globalAlpha = 0.22;
  pen.fill();
  pen.globalAlpha = 1;
  for (const [hertz, text] of [[100, "100"], [1000, "1k"], [10000, "10k"]] as const) {
    pen.fillStyle = GRID_COLOUR;
    pen.fillRect(Math.round(x(hertz)), 0, 1, height);
    label(pen, text, Math.min(x(hertz) + 3, width - pen.measureText(text).width - 3), 13);
  }
};

const paintMeters: Painter<Levels> = (pen, { width, height }, { input, left, right }) => {
  const segments = Math.floor((height - 20) / 4);
  const pitch = (width - 6) / 3;
  pen.textAlign = "center";
  for (const [index, [name, level]] of ([["IN", input], ["L", left], ["R", right]] as const).entries()) {
    for (let segment = 0; segment < segments; segment++) {
      const decibels = METER_FLOOR_DB + (LIMIT_DB - METER_FLOOR_DB) * segment / (segments - 1);
      pen.fillStyle = decibels >= LIMIT_DB ? "#ff5d5d" : decibels > -9 ? "#ffc857" : "#5fe39a";
      pen.globalAlpha = 20 * Math.log10(level) >= decibels ? 1 : 0.13;
      pen.fillRect(5 + index * pitch, height - 19 - 4 * segment, pitch - 4, 3);
    }
    pen.globalAlpha = 1;
    label(pen, name, 3 + (index + 0.5) * pitch, height - 4);
  }
};

export function Scope(): VNode {
  return <Canvas label="Scope" source={output} paint={paintScope} />;
}

export function Spectrum(): VNode {
  return <Canvas label="Spectrum" source={output} paint={paintSpectrum} />;
}

export function Meters(): VNode {
  return <Canvas label="Levels of the input and of the left and right outputs" source={levels} paint={paintMeters} />;
}
