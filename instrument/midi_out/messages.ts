/** The control changes that stand for a value: what the interpreter reads, written the other way. */
import type { ChannelFilter } from "../../engine/events/events.ts";
import { Controller, FINE_OFFSET, Status } from "../../engine/midi/controllers.ts";
import { MAX_PARTS, type PartSettings } from "../../engine/multi/part_settings.ts";
import { KNOB_NAMES } from "../../engine/parameters/knobs.ts";
import { type Parameter, parameter } from "../../engine/parameters/table.ts";
import { clamp, CONTROL_SCALES, toTravel } from "../../engine/parameters/values.ts";

export type Control = readonly [controller: number, value: number];

const CHANNELS = Array.from({ length: MAX_PARTS }, (_, index) => index + 1);

/** `channel` is counted from 1. */
export function controlChange(channel: number, control: Control): number[] {
  return [Status.CONTROLLER + channel - 1, ...control];
}

/** The channel that reaches a part. For one that hears them all, it is the lowest that no other part has. */
export function channelOf(
  parts: readonly { readonly settings: PartSettings }[],
  index: number,
  filter: ChannelFilter,
): number {
  const own = parts[index].settings.channel;
  if (own !== "all") return own;
  if (filter !== "all") return filter;
  return CHANNELS.find((channel) => parts.every(({ settings }) => settings.channel !== channel))!;
}

/** A position from 0 to 1 in seven bits. */
export function sevenBits(position: number): number {
  return Math.round(clamp(position, 0, 1) * 127);
}

/** The same for one of the eight knobs. A ratio's step begins at its position, so that must not be rounded down. */
export function knobValue(knob: number, position: number): number {
  return KNOB_NAMES[knob].startsWith("ratio") ? Math.ceil(position * 127 - 1e-9) : sevenBits(position);
}

function halves(controller: number, value: number): Control[] {
  return [[controller, value >> 7], [controller + FINE_OFFSET, value & 127]];
}

/** A position as a 14-bit pair, the high half first. */
export function pair(controller: number, position: number): Control[] {
  return halves(controller, Math.round(clamp(position, 0, 1) * 16383));
}

/** The NRPN that gives a parameter a stored value. It selects each time, since a DAW may start playing anywhere. */
export function nrpn(row: Parameter, stored: number): Control[] {
  const select: Control[] = [[Controller.NRPN, row.number >> 7], [Controller.NRPN_FINE, row.number & 127]];
  if (row.kind === "target") {
    return [...select, ...halves(Controller.DATA, stored === 0 ? 0 : parameter(String(row.choices[stored])).number)];
  }
  const scale = CONTROL_SCALES[row.slot];
  // Only increments reach the choices that a list has gained since its release.
  const increments = Array.from({ length: stored - scale.max }, (): Control => [Controller.INCREMENT, 0]);
  return [...select, ...pair(Controller.DATA, toTravel(scale, stored)), ...increments];
}
