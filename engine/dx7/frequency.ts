/** An operator's ratio to the note, or, if it is fixed, its frequency in Hz. Detune is left out. */
export function operatorFrequency(fixed: boolean, coarse: number, fine: number): number {
  if (fixed) return 10 ** (coarse % 4 + fine / 100);
  return (coarse === 0 ? 0.5 : coarse) * (100 + fine) / 100;
}
