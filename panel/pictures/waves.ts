const fraction = (phase: number): number => phase - Math.floor(phase);
const saw = (phase: number): number => 2 * fraction(phase + 0.5) - 1;

/** Any levels will do for a picture of a random wave, so long as they stay still. */
const HELD_LEVELS = [0.3, -0.8, 0.9, -0.2, 0.55, -1, 0.1, 0.7];

const WAVES: Readonly<Record<string, (phase: number) => number>> = {
  sine: (phase) => Math.sin(2 * Math.PI * phase),
  triangle: (phase) => 1 - 4 * Math.abs(fraction(phase + 0.25) - 0.5),
  saw,
  saw_up: saw,
  saw_down: (phase) => -saw(phase),
  square: (phase) => fraction(phase) < 0.5 ? 1 : -1,
  sample_hold: (phase) => HELD_LEVELS[Math.floor(phase) % HELD_LEVELS.length],
};

/** A wave's level at a phase in cycles, for drawing. */
export function waveAt(wave: unknown, phase: number): number {
  return (WAVES[String(wave)] ?? WAVES.sine)(phase);
}
