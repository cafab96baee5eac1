/** Checks the events that carry whole sounds or parts, and turns them into records. */
import { indexIn, LARGEST, whole } from "../errors/checks.ts";
import { inPart, parseHall, refuseBadCount, refuseSharedJacks } from "../multi/parse_multi.ts";
import { DEFAULT_PACKED, STRIP_AT, STRIP_SIZE, stripEntries, TOKEN_AT } from "../multi/packed_part.ts";
import { MAX_PARTS, parsePartSettings, type PartSettings } from "../multi/part_settings.ts";
import { parameter } from "../parameters/table.ts";
import { toStored } from "../parameters/values.ts";
import { onlyPatchValues, type Params, parseParams } from "../patch/patch.ts";
import { type Command, type EventPart, HELD_NOTES, MAX_ENTRIES } from "./events.ts";
import { Kind } from "./records.ts";
import type { Instruction } from "./universal_sysex.ts";

type MultiCommand = Extract<
  Command,
  {
    type:
      | "load"
      | "multi"
      | "add_part"
      | "remove_part"
      | "set_part"
      | "set_list"
      | "entry"
      | "go_to_entry"
      | "held_notes";
  }
>;

/** An event's part as records have it, from 0. */
export function partIndex({ part = 1 }: { readonly part?: number }): number {
  return whole("part", part, 1, MAX_PARTS) - 1;
}

/** Stages a sound, and any other numbers of a packed part by their offsets. */
export function stage(params: Params, others: readonly (readonly [number, number])[] = []): Instruction[] {
  const values = Object.entries(params).map(([id, value]) => [parameter(id).slot, toStored(parameter(id), value)]);
  const changes = [...values, ...others].filter(([offset, value]) => value !== DEFAULT_PACKED[offset]);
  return [[Kind.STAGE_BEGIN], ...changes.map(([offset, value]): Instruction => [Kind.STAGE_VALUE, offset, value])];
}

function stagePart(part: EventPart, hall: Params = {}): Instruction[] {
  const strip = stripEntries(parsePartSettings(part)).map(([offset, value]) => [STRIP_AT + offset, value] as const);
  const params = { ...onlyPatchValues(parseParams(part.patch?.params)), ...hall };
  return stage(params, [...strip, [TOKEN_AT, whole("token", part.token ?? 0, 0, LARGEST)]]);
}

/** With NaN for each setting that is to stay as it is. */
function someOfStrip(settings: Partial<PartSettings>): (readonly [number, number])[] {
  const given = new Map(stripEntries(parsePartSettings(settings)));
  return Array.from({ length: STRIP_SIZE }, (_, offset) => [STRIP_AT + offset, given.get(offset) ?? NaN]);
}

function stageParts(parts: readonly EventPart[], params: Params = {}): Instruction[] {
  refuseBadCount(parts);
  const hall = parseHall(params);
  const staged = parts.flatMap((part, index): Instruction[] => [
    ...inPart(index, () => stagePart(part, index === 0 ? hall : {})),
    [Kind.STAGE_PART, 0, 0, 0, index],
  ]);
  refuseSharedJacks(parts);
  return staged;
}

function entryIndex(field: string, entry: number): number {
  return whole(field, entry, 1, MAX_ENTRIES) - 1;
}

export function multiInstructions(event: MultiCommand): Instruction[] {
  switch (event.type) {
    case "load": {
      const { params, settings, token = 0 } = event;
      const others = settings ? [...someOfStrip(settings), [TOKEN_AT, token] as const] : [];
      return [...stage(params, others), [Kind.LOAD, token, settings ? 1 : 0, 0, partIndex(event)]];
    }
    case "multi":
      return [...stageParts(event.parts, event.params), [Kind.LOAD_MULTI, event.parts.length, event.token ?? 0]];
    case "add_part":
      return [...stagePart(event), [Kind.ADD_PART]];
    case "remove_part":
      return [[Kind.REMOVE_PART, 0, 0, 0, partIndex(event)]];
    case "set_part": {
      const part = partIndex(event);
      const entries = stripEntries(parsePartSettings(event.settings ?? {}));
      return entries.map(([offset, value]) => [Kind.SET_STRIP, offset, value, 0, part]);
    }
    case "set_list": {
      const { length, channel = null, position = null } = event;
      return [[
        Kind.SET_LIST,
        whole("length", length, 0, MAX_ENTRIES),
        channel === null ? 0 : whole("channel", channel, 1, 16),
        position === null ? -1 : entryIndex("position", position),
      ]];
    }
    case "entry": {
      const { parts, token = 0 } = event;
      const staged = parts === null ? [] : stageParts(parts, event.params);
      return [...staged, [Kind.ENTRY, entryIndex("entry", event.entry), parts?.length ?? 0, token]];
    }
    case "go_to_entry": {
      const { entry } = event;
      if (entry === "next" || entry === "previous") return [[Kind.GO_TO_ENTRY, 0, entry === "next" ? 1 : -1]];
      return [[Kind.GO_TO_ENTRY, entryIndex("entry", entry), 0]];
    }
    case "held_notes":
      return [[Kind.HELD_NOTES, indexIn("mode", event.mode, HELD_NOTES)]];
  }
}
