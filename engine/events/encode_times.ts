/** Moments and lengths, in frames or in beats, as records hold them. */
import { inRange, LARGEST, refuse } from "../errors/checks.ts";
import { type Command, type Ramp, type SynthEvent, USUAL_DURATION } from "./events.ts";
import { Kind } from "./records.ts";
import type { Instruction } from "./universal_sysex.ts";

/** When an event acts: on its frame or, with `onBeat` before each of its records, on a beat but no earlier than that. */
export interface Moment {
  readonly frame: number;
  readonly onBeat?: Instruction;
}

/** With `fromFrame`, the beats count from the moment's frame. */
export function onBeat(beats: number, fromFrame = false, framesAfter = 0): Instruction {
  return [Kind.ON_BEAT, beats, fromFrame ? 1 : 0, framesAfter];
}

/** The beat that an event waits for. That of a `tempo` event is the position which it sets. */
export function beatOf({ type, beat }: SynthEvent): number | undefined {
  return beat === undefined || type === "tempo" ? undefined : inRange("beat", beat, 0, LARGEST);
}

export function givenMoment(event: SynthEvent): Moment {
  const beat = beatOf(event);
  if (beat === undefined) return { frame: Math.round(inRange("frame", event.frame ?? 0, -LARGEST, LARGEST)) };
  if (event.frame !== undefined) refuse("beat", beat, "no value when a frame is given");
  return { frame: 0, onBeat: onBeat(beat) };
}

/** See `lastsBeats`. */
function length(field: string, seconds: number | undefined, beats: number | undefined, rate: number): number {
  if (beats === undefined) return Math.round(inRange(field, seconds ?? 0, 0, LARGEST) * rate);
  if (seconds !== undefined) refuse(`${field}_beats`, beats, `no value when a ${field} is given`);
  return 0 - inRange(`${field}_beats`, beats, 0, LARGEST);
}

/** A note lasts for a frame at least. */
export function noteLength({ duration, duration_beats: beats }: Command & { type: "note" }, rate: number): number {
  return length("duration", beats === undefined ? duration ?? USUAL_DURATION : duration, beats, rate) || 1;
}

export function rampLength({ ramp, ramp_beats }: Ramp, rate: number): number {
  return length("ramp", ramp, ramp_beats, rate);
}
