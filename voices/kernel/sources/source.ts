/**
 * What makes the tone of four voices, ahead of their PLLs. Lanes are given as masks, and buffers are at the oversampled
 * rate. A source must allocate all that it holds in its constructor, because a steal copies it with its voice group.
 */
export interface VoiceSource {
  /** A bit for each lane that may still be heard. The others fade out at once, whatever their amp envelope. */
  sounding(): i32;
  /** The fundamental's frequency as a multiple of the note's, and its level. */
  ratio(): v128;
  level(): v128;
  /** Whether there can be a sideband at 0 Hz, which is then blocked. */
  mayHaveOffset(): bool;

  /** For a note from silence, before `strike`. */
  restart(mask: v128): void;
  /** `audible` marks the lanes that attack from a level above silence. */
  strike(mask: v128, audible: v128): void;
  /** At the first tick after a sounding lane was struck again, when the new note's levels have been set. */
  takeLevels(mask: v128): void;
  release(mask: v128): void;
  stop(mask: v128): void;

  /** Takes in the settings, and gives true while any is still on its way. */
  follow(hz: v128, fresh: v128): bool;
  tick(): void;
  /** Writes a sine of `volts` at the fundamental, for the PLL. Call it before `render`. */
  renderFundamental(to: usize, volts: v128, samples: i32): void;
  /** Writes the sound that the PLL is mixed with. */
  render(to: usize, samples: i32): void;
  /** Adds any sound that goes round the PLL. */
  addUnharmonized(to: usize, samples: i32): void;
  /** Ends the tick, of which `frames` were rendered. `followed` says that it began with `follow`. */
  advance(frames: i32, followed: bool): void;
}
