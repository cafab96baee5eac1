/** The records of notes and held keys. */
import { type Key, keyAt } from "../../voices/key.ts";
import { semitonesOf } from "../../voices/tuning.ts";
import { inRange, refuse, whole } from "../errors/checks.ts";
import { InputError } from "../errors/input_error.ts";
import { partIndex } from "./encode_parts.ts";
import { type Command, HZ_RANGE, type Pitch } from "./events.ts";
import { Kind } from "./records.ts";
import type { Instruction } from "./universal_sysex.ts";

/** `path` leads the field's name in the error, as in `notes[2].`. */
export function checkOnePitch({ note, hz }: Pitch, path = ""): void {
  if (note !== undefined && hz !== undefined) refuse(`${path}hz`, hz, "no value when a note is given");
  if (note !== undefined || hz !== undefined) return;
  const allowed = "a number from 0 to 127";
  throw new InputError(`${path}note is missing: it takes ${allowed}, or give hz`, { field: `${path}note`, allowed });
}

function keyFor(pitch: Pitch): Key {
  checkOnePitch(pitch);
  if (pitch.hz === undefined) return keyAt(inRange("note", pitch.note!, 0, 127), false);
  return keyAt(semitonesOf(inRange("hz", pitch.hz, HZ_RANGE.min, HZ_RANGE.max)), true);
}

export function keyInstruction(event: Command & { type: "note" | "key" }, length = 0): Instruction {
  const { type, velocity = 100, channel } = event;
  if (channel !== undefined && event.part !== undefined) refuse("channel", channel, "no value when a part is given");
  const player = channel === undefined ? partIndex(event) : -whole("channel", channel, 1, 16);
  const [kind, softest] = type === "note" ? [Kind.NOTE, 1] : [Kind.KEY, 0];
  return [kind, keyFor(event), whole("velocity", velocity, softest, 127), length, player];
}
