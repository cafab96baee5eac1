/** Everything that can be asked of a `Synth`. */
import type { CvCommand } from "../cv/mapping.ts";
import type { MappingMode, PortMapping } from "../mapping/mapping.ts";
import type { MessageKind } from "../midi/message_kinds.ts";
import type { PartSettings } from "../multi/part_settings.ts";
import type { KnobName } from "../parameters/knobs.ts";
import type { ParameterValue } from "../parameters/row.ts";
import type { Params } from "../patch/patch.ts";

/** How many senders can be told apart. */
export const MAX_SOURCES = 256;
/** Eight banks of 128. */
export const MAX_PROGRAMS = 1024;
/** How many events may wait for their time. */
export const MAX_WAITING = 10_000;

/** The choices of clock that name no port. */
export const CLOCK_WORDS = ["auto", "jack", "none"] as const;
export type ClockWord = typeof CLOCK_WORDS[number];

export function isClockWord(clock: unknown): clock is ClockWord {
  return CLOCK_WORDS.includes(clock as ClockWord);
}

/** In seconds, either way. */
export const MAX_CLOCK_LEAD = 0.25;

/** How long a set list may be: one entry for each program change. */
export const MAX_ENTRIES = 128;

/** What keys that are down do at a change of patch: go over to the new sound, or keep the old one until lifted. */
export const HELD_NOTES = ["follow", "keep"] as const;
export type HeldNotes = typeof HELD_NOTES[number];

/** A part of a multi, as an event takes it. `token` comes back in the state and in notices. */
export interface EventPart extends Partial<PartSettings> {
  readonly patch: { readonly params: Params };
  readonly token?: number;
}

/** The channel to listen on, counted from 1. */
export type ChannelFilter = "all" | number;

export interface Timing {
  /** When, on the synth's clock. Without it, or if it has passed, the event acts before the next frame. */
  readonly frame?: number;
  /**
   * In place of `frame`: the beat to act on, whatever the tempo does meanwhile. If the position jumps, the event moves with
   * it, by whole beats. A `tempo` event cannot wait for a beat, since its `beat` is the position that it sets.
   */
  readonly beat?: number;
  /** Who sent it, below `MAX_SOURCES` (0), so that its notes can be released when it goes. */
  readonly source?: number;
  /** A number above 0 to cancel it by. */
  readonly tag?: number;
}

/** A note's pitch, as one of the two. */
export interface Pitch {
  /** A key from 0 to 127, where 60 is middle C. A fraction lies that far towards the next key of the tuning. */
  readonly note?: number;
  /** A frequency, which no tuning moves. */
  readonly hz?: number;
}

/** In seconds, for a note that gives none. */
export const USUAL_DURATION = 0.5;

/** From just below key 0 to just above key 127. */
export const HZ_RANGE = { min: 8, max: 12_900 } as const;

/** How long a change takes, as one of the two. */
export interface Ramp {
  /** In seconds. */
  readonly ramp?: number;
  /** In beats, whatever the tempo does meanwhile. */
  readonly ramp_beats?: number;
}

/** What is asked of one part. */
type PartCommand =
  /**
   * A key pressed for `duration` seconds (0.5), at `velocity` 1-127 (100), whatever the part listens to. With `channel`
   * in place of a part, it reaches the parts that a MIDI note on that channel would.
   */
  | Pitch & {
    readonly type: "note";
    readonly velocity?: number;
    readonly duration?: number;
    /** In place of `duration`. */
    readonly duration_beats?: number;
    readonly channel?: number;
  }
  /** The same for a key that stays down, until one of that pitch comes with velocity 0 or its `source` is released. */
  | Pitch & { readonly type: "key"; readonly velocity?: number; readonly channel?: number }
  /** With a ramp, a range moves there evenly along its travel. A choice always changes at once. */
  | { readonly type: "set"; readonly id: string; readonly value: ParameterValue } & Ramp
  /**
   * Replaces the sound, leaving the player's parameters alone. `token` comes back in the state and in notices. Any
   * `settings` change with it, and do not reach the old sound.
   */
  | {
    readonly type: "load";
    readonly params: Params;
    readonly token?: number;
    readonly settings?: Partial<PartSettings>;
  }
  /** Moves every parameter of the sound to `params` over a ramp. It counts as an edit, and not as a load. */
  | { readonly type: "morph"; readonly params: Params; readonly token?: number } & Ramp
  /** Turns a panel knob to 0-1. With `pickup` it has no effect until it passes the present value. */
  | { readonly type: "knob"; readonly knob: KnobName; readonly position: number; readonly pickup?: boolean }
  /** Changes the settings that are given. A jack is taken from the part that had it. */
  | { readonly type: "set_part"; readonly settings: Partial<PartSettings> }
  /** Its sound rings out, and the parts after it move up. The last part stays. */
  | { readonly type: "remove_part" }
  /**
   * Maps the next controllers that move to these targets, one each. With `keep`, a controller also keeps the targets that
   * it has. An empty list stops learning.
   */
  | {
    readonly type: "learn";
    readonly targets: readonly string[];
    readonly mode?: MappingMode;
    readonly keep?: boolean;
  };

export type Command =
  /** `part` is counted from 1 (1). An event for a part that is not there when its time comes has no effect. */
  | PartCommand & { readonly part?: number }
  | CvCommand
  /** One whole message, with its status byte. Sysex may retune, load a patch into part 1, or be for a DX7. */
  | { readonly type: "midi"; readonly bytes: ArrayLike<number> }
  /** Replaces all the parts, and the hall's `params`. A part whose sound stays the same plays on undisturbed. */
  | { readonly type: "multi"; readonly parts: readonly EventPart[]; readonly params?: Params; readonly token?: number }
  /** Adds a part after the others, unless there are 16. */
  | { readonly type: "add_part" } & EventPart
  /** Says how long the set list is, whose program changes step through it, and where it stands, counted from 1. */
  | {
    readonly type: "set_list";
    readonly length: number;
    readonly channel?: number | null;
    readonly position?: number | null;
  }
  /** Puts a multi at a place in the set list, counted from 1. With `null` the place is skipped. */
  | {
    readonly type: "entry";
    readonly entry: number;
    readonly parts: readonly EventPart[] | null;
    readonly params?: Params;
    readonly token?: number;
  }
  /** Loads an entry of the set list. A step stops at either end. */
  | { readonly type: "go_to_entry"; readonly entry: number | "next" | "previous" }
  | { readonly type: "held_notes"; readonly mode: HeldNotes }
  /** Silence now, with the scheduled events, ramps and latch cleared. */
  | { readonly type: "panic" }
  /** The same for one part, or without `part` for all, but the scheduled events stay. */
  | { readonly type: "silence"; readonly part?: number }
  /** Drops the waiting events with this tag, or all of them. Notes that have begun still end. */
  | { readonly type: "cancel"; readonly cancelTag?: number }
  /**
   * Lifts the keys and pedals that the event's `source` holds, and takes away its voltages. With `controllers`, as when
   * a keyboard is unplugged, any bend, pressure, wheel, breath, foot, expression or portamento that it moved last goes to rest.
   */
  | { readonly type: "release"; readonly controllers?: boolean }
  /** The `source` has gone. It is released with its controllers now, and again after its last scheduled note. */
  | { readonly type: "leave" }
  /**
   * Puts controllers, RPNs and mono mode back as at power-on, and leaves keys and pedals down. Without `channels`, counted
   * from 1, it reaches them all, and also undoes MPE zones and any tuning or master volume that came by MIDI.
   */
  | { readonly type: "reset"; readonly channels?: readonly number[] }
  /** Says whether the event's `source` is a hardware port, whose knobs need soft takeover. */
  | { readonly type: "port"; readonly hardware: boolean }
  /** The frequency in Hz of each of the 128 keys, 0 for a silent one; `null` is equal temperament. */
  | { readonly type: "tuning"; readonly frequencies: ArrayLike<number> | null }
  /** A file's tempo, and its position in beats if that jumps. `null` goes back to `master.tempo`. */
  | { readonly type: "tempo"; readonly bpm: number | null; readonly beat?: number }
  | { readonly type: "channel"; readonly channel: ChannelFilter }
  /** Whose clock to follow: one source's, the first that comes, nobody's, or JACK's transport in a live instrument. */
  | { readonly type: "clock"; readonly follow: number | ClockWord }
  /** Plays so many seconds ahead of a MIDI clock or JACK's transport, or behind it if they are below 0. */
  | { readonly type: "clock_lead"; readonly seconds: number }
  /** Says which kinds of message from the event's `source` have no effect. A key or a pedal can always be lifted. */
  | { readonly type: "ignore"; readonly kinds: readonly MessageKind[] }
  /** Switches the transmission of the arpeggiators' notes, or of clock. */
  | { readonly type: "send_notes" | "send_clock"; readonly on: boolean }
  /** Replaces all learned controllers. */
  | { readonly type: "mappings"; readonly mappings: readonly PortMapping[] }
  /** Whether to give `edited` and `controller_moved` notices. */
  | { readonly type: "report_edits"; readonly on: boolean }
  /**
   * Says that a control change is being sent to the port that is the event's `source`, so that its echo is ignored.
   * `feedback` moves the control, which soft takeover must know.
   */
  | { readonly type: "sent"; readonly bytes: ArrayLike<number>; readonly feedback?: boolean }
  /** Puts a sound where a program change finds it, counted from 0 as on the wire; `null` empties the place. */
  | { readonly type: "program"; readonly program: number; readonly params: Params | null; readonly token?: number };

export type SynthEvent = Command & Timing;
