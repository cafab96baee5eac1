/** The plots of the reverb beside Zita-Rev1. */
import { zitaResponse } from "../tests/bench/peers/reverbs.ts";
import { decayCurve, echoDensity, type Response, reverbResponse, tailProminence } from "../tests/support/reverb.ts";
import { type Chart, pitches, type Point, sampled, type Series, spaced } from "./chart.ts";

const reference = "Zita-Rev1";

/** `draw` is told how many points to give. */
async function seriesAt(
  decays: readonly number[],
  draw: (response: Response, decay: number, points: number) => Point[],
): Promise<Series[]> {
  const series: Series[] = [];
  for (const decay of decays) {
    const seconds = 1.3 * decay + 0.3;
    const [ours, theirs] = [reverbResponse({ decay }, seconds), await zitaResponse(decay, seconds)];
    series.push({ name: `decay ${decay} s`, model: draw(ours, decay, 120), reference: draw(theirs, decay, 30) });
  }
  return series;
}

export const REVERB_CHARTS: Readonly<Record<string, () => Promise<Chart>>> = {
  reverb_decay: async () => ({
    title: "The reverb's decay in the octave at 1 kHz",
    reference,
    x: { title: "Seconds", ticks: [0.01, 0.03, 0.1, 0.3, 1, 3, 10], logarithmic: true },
    y: { title: "Energy still to come, dB", ticks: [-60, -50, -40, -30, -20, -10, 0] },
    series: await seriesAt([0.3, 1, 3, 10], (response, decay, points) => {
      const curve = decayCurve(response);
      return sampled(pitches(0.01, decay, points), (time) => curve[Math.round(time * response.rate)]);
    }),
  }),
  reverb_density: async () => ({
    title: "How soon the reverb's echoes are as dense as noise",
    reference,
    x: { title: "Milliseconds", ticks: [0, 100, 200, 300, 400, 500, 600] },
    y: { title: "Echo density, where noise is 1", ticks: [0, 0.2, 0.4, 0.6, 0.8, 1, 1.2] },
    series: await seriesAt(
      [2.5],
      (response, _, points) => sampled(spaced(0, 600, points), (time) => echoDensity(response, time / 1000)),
    ),
  }),
  reverb_modes: async () => ({
    title: "The strongest mode of the reverb's tail, in each fifth of an octave",
    reference,
    x: { title: "Hertz", ticks: [100, 200, 500, 1000, 2000, 4000, 8000], logarithmic: true },
    y: { title: "dB above its neighbourhood", ticks: [0, 3, 6, 9, 12, 15] },
    series: await seriesAt([2.5, 10], (response, decay) => {
      const prominence = tailProminence(response, decay), edges = pitches(100, 8000, 32);
      return edges.slice(1).map((top, band) => {
        const inside = prominence.filter(([hertz]) => hertz >= edges[band] && hertz < top);
        return [Math.sqrt(edges[band] * top), Math.max(...inside.map(([, decibels]) => decibels))];
      });
    }),
  }),
};
