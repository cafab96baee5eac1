/** What the transport that programs share, JACK's, says at the start of a block. The device fills it in. */
export class HostPosition {
  /** It is playing, or is about to: it waits for a moment at a start and at each locate. */
  engaged = false;
  rolling = false;
  /** It has not come here by playing on from the last block. */
  moved = false;
  atStart = false;
  /** The position of the block's sound, and the seconds by which that is ahead of what is heard. */
  seconds = 0;
  lead = 0;
  /** In quarter notes a minute, or 0 if no program counts the beats. */
  bpm = 0;
  /** In quarter notes, and rounded or cut down to a whole `tick`. */
  beat = 0;
  tick = 0;
  /** The sender whose latched keys end when it stops. */
  source = 0;
}
