import assert from "node:assert/strict";
import type { Audio } from "../../instrument/offline/notes.ts";
import { peak, peakDecibels } from "./spectrum.ts";

/** Checks that sounds add up to another, which is not silent, within −100 dBFS for as long as that one lasts. */
export function assertSumsTo(stems: readonly Audio[], mix: Audio): void {
  assert.ok(mix.channels.some((samples) => peak(samples) > 0.001), "there is sound");
  mix.channels.forEach((samples, side) => {
    const rest = Float64Array.from(
      samples,
      (sample, frame) => stems.reduce((left, { channels }) => left - channels[side][frame], sample),
    );
    assert.ok(rest.every(Number.isFinite), "no stem is shorter");
    assert.ok(peakDecibels(rest) < -100, `they differ by ${peakDecibels(rest)} dB`);
  });
}
