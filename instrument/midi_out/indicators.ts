/** Which of a device's controls get feedback, and what each should show. */
import { FINE_OFFSET } from "../../engine/midi/controllers.ts";
import type { MappingMode } from "../../engine/mapping/mapping.ts";
import { TargetConverter } from "../../engine/mapping/target_converter.ts";
import { type Ends, endsOf, NO_ENDS } from "../../engine/mapping/target_range.ts";
import { isStep, targetNumber, TARGETS_A_PART } from "../../engine/mapping/targets.ts";
import { stripEntries } from "../../engine/multi/packed_part.ts";
import { FIRST_KNOB_CONTROLLER, KNOB_NAMES } from "../../engine/parameters/knobs.ts";
import type { EnginePart } from "../../engine/state/state.ts";
import type { StoredMapping } from "../settings/mappings.ts";
import type { SettingsValues } from "../settings/sections.ts";
import { channelOf, type Control, pair, sevenBits } from "./messages.ts";

/** A control that shows a target. */
export interface Indicator {
  readonly controller: number;
  /** Where it is sent, counted from 1, and whether it is heard on the other channels too. */
  readonly channel: number;
  readonly anyChannel: boolean;
  readonly mode: MappingMode;
  /** Its `targetNumber`. */
  readonly target: number;
  readonly ends: Ends;
}

const converter = new TargetConverter();

/** The mappings that a port's controller moves. As in the engine, its port counts first and then its channel. */
function mappingsHearing(
  all: readonly StoredMapping[],
  port: string,
  channel: number,
  controller: number,
): StoredMapping[] {
  const fit = (mapping: StoredMapping): number => (mapping.port ? 2 : 0) + (mapping.channel ? 1 : 0);
  const hearing = all.filter((mapping) =>
    (mapping.port ?? port) === port && (mapping.channel ?? channel) === channel &&
    (mapping.controller === controller || mapping.mode === "14bit" && mapping.controller + FINE_OFFSET === controller)
  );
  const best = Math.max(...hearing.map(fit));
  return hearing.filter((mapping) => fit(mapping) === best);
}

/** One for each control: a controller with several targets shows the first that asks, and CC 102-109 the first part's. */
export function indicatorsOf(port: string, settings: SettingsValues, parts: readonly EnginePart[]): Indicator[] {
  const { mappings, channel: filter } = settings;
  const portAsks = settings.feedback.includes(port);
  const usualChannel = filter === "all" ? 1 : filter;
  const mapped = mappings.filter((mapping) =>
    (mapping.feedback ?? portAsks) &&
    mappingsHearing(mappings, port, mapping.channel ?? usualChannel, mapping.controller).includes(mapping)
  ).map((mapping): Indicator => ({
    controller: mapping.controller,
    channel: mapping.channel ?? usualChannel,
    anyChannel: mapping.channel === undefined,
    mode: mapping.mode,
    target: targetNumber(mapping.target, (mapping.part ?? 1) - 1),
    ends: endsOf(mapping),
  })).filter(({ target }) => !isStep(target));
  const knobs = parts.flatMap((part, index) =>
    KNOB_NAMES.map((name, knob): Indicator => ({
      controller: FIRST_KNOB_CONTROLLER + knob,
      channel: channelOf(parts, index, filter),
      anyChannel: part.settings.channel === "all",
      mode: "absolute",
      target: targetNumber(name, index),
      ends: NO_ENDS,
    }))
  ).filter(({ channel, controller }) => portAsks && mappingsHearing(mappings, port, channel, controller).length === 0);
  const byControl = Map.groupBy([...mapped, ...knobs], ({ channel, controller }) => `${channel} ${controller}`);
  return Array.from(byControl.values(), ([first]) => first);
}

/** Where its target stands in its range, if its part is there. */
export function positionOf({ target, ends }: Indicator, parts: readonly EnginePart[]): number | undefined {
  const part = parts[Math.floor(target / TARGETS_A_PART)];
  if (!part) return undefined;
  const { level, pan, mute, solo, send } = part.settings;
  const strip: number[] = [];
  for (const [offset, value] of stripEntries({ level, pan, mute, solo, send })) strip[offset] = value;
  return converter.select(target % TARGETS_A_PART).limit(ends).findPosition(part.values, strip).position;
}

/** An encoder's ring takes an absolute value, and a button's lamp is on or off. */
export function controlsAt({ controller, mode }: Indicator, position: number): Control[] {
  if (mode === "14bit") return pair(controller, position);
  return [[controller, sevenBits(mode === "toggle" ? Math.round(position) : position)]];
}
