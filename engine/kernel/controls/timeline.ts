/** Musical time, which the host gives as a straight line: three `f64`s, a frame, the beat there, and beats a frame. */
export const timeline: usize = memory.data(24, 8);

export function beatsPerFrame(): f64 {
  return load<f64>(timeline, 16);
}

export function beatAt(frame: f64): f64 {
  return load<f64>(timeline, 8) + (frame - load<f64>(timeline)) * beatsPerFrame();
}
