/** What the transport that programs share, JACK's, says at the start of a block. The device fills it in. */
export class HostPosition {
  /** It is playing, or is about to: it waits for a moment at a start and at each locate. */
  engaged = false;
  rolling = false;
  /** It has not come here by playing on from the last block. */
  moved = false;
  seconds = 0;
  /** In quarter notes a minute, or 0 if no program counts the beats. */
  bpm = 0;
  /** In quarter notes. The true position is up to one `tick` later. */
  beat = 0;
  tick = 0;
  /** The sender whose latched keys end when it stops. */
  source = 0;
}
