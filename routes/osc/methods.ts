/** What each address means, as a call of one of the operations that HTTP has. */
import { InputError } from "../../engine/errors/input_error.ts";
import { didYouMean, likelyMeant } from "../../engine/errors/nearest.ts";
import { Status } from "../../engine/midi/controllers.ts";
import { KNOB_NAMES, type KnobName } from "../../engine/parameters/knobs.ts";
import type { ParameterValue } from "../../engine/parameters/row.ts";
import { type Parameter, parameter, PARAMETERS } from "../../engine/parameters/table.ts";
import type { LiveInstrument } from "../../instrument/instrument.ts";
import { wholeMessages } from "../../instrument/playing/client_midi.ts";
import { mustArrive } from "../../io/audio/link/event_writer.ts";
import { OPERATIONS } from "../api/mod.ts";
import type { JsonOperation } from "../protocol/operation.ts";
import { bytesOf, expectArguments, numberOf, parameterValueOf, textOf, velocityOf } from "./arguments.ts";
import type { Argument, Message } from "./packets.ts";
import { isPattern, matching } from "./patterns.ts";
import { inPart, parameterAddress, parameterPath, type Values } from "./values.ts";

export interface Call {
  readonly operation: JsonOperation;
  readonly fields: { readonly time?: number; readonly ramp?: number; readonly [field: string]: unknown };
  /** The values that it sets, by the addresses at which subscribers hear of them. */
  readonly sets?: Values;
  /** Whether it may leave a key down, or else only lets keys go. */
  readonly keys?: "holds" | "lifts";
}

/** A message that asks for values. They are read once all that came before it has acted. */
export interface Question {
  /** How many values. */
  readonly size: number;
  read(): Message[];
}

export type Action = Call | Question;

interface Request {
  readonly instrument: LiveInstrument;
  /** What follows the method's name in the address, such as `["pll", "mix"]`. */
  readonly path: readonly string[];
  readonly args: readonly Argument[];
  /** The part that the address names, if it names one. */
  readonly part?: number;
  /** On the audio clock, for a message that is for later. */
  readonly time?: number;
}

interface Method {
  /** Its address, as an error shows it. */
  readonly usage: string;
  actions(request: Request): Action[];
}

const ROWS_BY_GROUP = Map.groupBy(PARAMETERS, ({ group }) => group);
const keyOf = ({ id, group }: Parameter): string => id.slice(group.length + 1);

function someOf<T>(found: readonly T[], what: string): readonly T[] {
  if (found.length === 0) throw new InputError(`the pattern matches no ${what}`);
  return found;
}

function rowsAt([group, key]: readonly string[]): readonly Parameter[] {
  if (!isPattern(group + key)) return [parameter(`${group}.${key}`)];
  const rows = matching(group, [...ROWS_BY_GROUP.keys()]).flatMap((name) => ROWS_BY_GROUP.get(name)!);
  const keys = new Set(matching(key, [...new Set(rows.map(keyOf))]));
  return someOf(rows.filter((row) => keys.has(keyOf(row))), "parameter");
}

function knobsAt([name]: readonly string[]): readonly KnobName[] {
  const knobs = matching(name, KNOB_NAMES) as KnobName[];
  if (knobs.length > 0 || isPattern(name)) return someOf(knobs, "knob");
  throw new InputError(`there is no knob "${name}"${didYouMean(likelyMeant(name, KNOB_NAMES), KNOB_NAMES)}`);
}

/** It is answered as it was asked: with `/part/1` in front, if that was. */
function question<T>(
  { part }: Request,
  subjects: readonly T[],
  read: (subject: T) => [address: string, value: ParameterValue],
): Question[] {
  const prefix = part === undefined ? "" : `/part/${part}`;
  return [{
    size: subjects.length,
    read: () => subjects.map(read).map(([address, value]) => ({ address: prefix + address, args: [value] })),
  }];
}

function param(request: Request): Action[] {
  const { instrument: { multi }, path, args, part = 1, time } = request;
  expectArguments(args, 0, 2, "a value and an optional ramp in seconds");
  const rows = rowsAt(path);
  if (args.length === 0) {
    const valueOf = (row: Parameter): ParameterValue =>
      (row.multi ? multi.hall : multi.part(part).sound.playing.params)[row.id];
    return question(request, rows, (row) => [parameterPath(row), valueOf(row)]);
  }
  const ramp = args.length > 1 ? numberOf(args[1], "ramp") : undefined;
  return Array.from(Map.groupBy(rows, (row) => Boolean(row.multi)), ([ofHall, rows]) => {
    const params = Object.fromEntries(rows.map((row) => [row.id, parameterValueOf(row, args[0])]));
    return {
      operation: ofHall ? OPERATIONS.set_hall : OPERATIONS.set,
      fields: { params, ramp, time, ...!ofHall && { part } },
      sets: new Map(rows.map((row) => [parameterAddress(row, part), params[row.id]])),
    };
  });
}

function knob(request: Request): Action[] {
  const { instrument: { multi }, path, args, part = 1, time } = request;
  expectArguments(args, 0, 1, "a position from 0 to 1");
  const knobs = knobsAt(path);
  if (args.length === 0) {
    return question(request, knobs, (name) => [`/knob/${name}`, multi.part(part).sound.knobs[name]]);
  }
  const position = numberOf(args[0], "the position");
  return [{
    operation: OPERATIONS.set_knobs,
    fields: { ...Object.fromEntries(knobs.map((name) => [name, position])), part, time },
    sets: new Map(knobs.map((name) => [inPart(part, `/knob/${name}`), position])),
  }];
}

function note({ args, part, time }: Request): Action[] {
  expectArguments(args, 2, 3, "a note, a velocity and optional seconds");
  const key = { note: numberOf(args[0], "note"), velocity: velocityOf(args[1]) };
  if (args.length === 2 || key.velocity === 0) {
    const keys = key.velocity > 0 ? "holds" : "lifts";
    return [{ operation: OPERATIONS.keys, fields: { keys: [key], part, time }, keys }];
  }
  const notes = [{ ...key, duration: numberOf(args[2], "duration") }];
  return [{ operation: OPERATIONS.notes, fields: { notes, part, time } }];
}

/** MIDI finds its parts by channel, so a message for one part is moved to the channel that the part listens on. */
function onChannelOf({ multi, settings }: LiveInstrument, part: number, bytes: number[]): number[] {
  const channel = [multi.part(part).settings.channel, settings.values.channel].find((each) => each !== "all");
  if (channel === undefined) return bytes;
  return bytes.map((byte) => byte >= Status.NOTE_OFF && byte < Status.SYSEX ? byte & 0xf0 | channel - 1 : byte);
}

function midi({ instrument, args, part, time }: Request): Action[] {
  const bytes = part === undefined ? bytesOf(args) : onChannelOf(instrument, part, bytesOf(args));
  const lifts = mustArrive(wholeMessages(bytes).map((bytes) => ({ type: "midi", bytes })));
  return [{ operation: OPERATIONS.midi, fields: { bytes, time }, keys: lifts ? "lifts" : "holds" }];
}

function load(request: Request): Action[] {
  const { instrument: { multi }, args, part = 1, time } = request;
  if (args.length === 0) return question(request, [part], () => ["/load", multi.part(part).sound.playing.name]);
  const name = textOf(args);
  return [{ operation: OPERATIONS.load, fields: { name, part, time }, sets: new Map([[inPart(part, "/load"), name]]) }];
}

/** A button sends 1 when it is pressed, and 0 when it is let go. */
function isLetGo([first]: readonly Argument[]): boolean {
  return first === 0 || first === false;
}

function step(direction: "undo" | "redo", { args, part, time }: Request): Action[] {
  if (part !== undefined) throw new InputError(`there is one history for all the parts; send /${direction}`);
  if (time !== undefined) throw new InputError(`/${direction} acts at once; send it without a time tag`);
  return isLetGo(args) ? [] : [{ operation: OPERATIONS[direction], fields: {} }];
}

function panic({ args, part, time }: Request): Action[] {
  if (isLetGo(args)) return [];
  if (part === undefined && time === undefined) return [{ operation: OPERATIONS.panic, fields: {} }];
  return [{ operation: OPERATIONS.silence, fields: { part, time } }];
}

const METHODS = new Map<string, Method>([
  ["param", { usage: "/param/GROUP/NAME", actions: param }],
  ["knob", { usage: "/knob/NAME", actions: knob }],
  ["note", { usage: "/note", actions: note }],
  ["midi", { usage: "/midi", actions: midi }],
  ["load", { usage: "/load", actions: load }],
  ["panic", { usage: "/panic", actions: panic }],
  ["undo", { usage: "/undo", actions: (request) => step("undo", request) }],
  ["redo", { usage: "/redo", actions: (request) => step("redo", request) }],
]);

const KNOWN = [...METHODS.values().map(({ usage }) => usage), "/part/N/…", "/subscribe", "/unsubscribe", "/ping"];

function partsAt({ multi }: LiveInstrument, text: string): readonly number[] {
  if (isPattern(text)) return someOf(matching(text, multi.parts.map((_, index) => `${index + 1}`)), "part").map(Number);
  if (/^\d+$/.test(text)) return [multi.part(Number(text)).sound.number];
  throw new InputError("/part is followed by a part's number, as in /part/2/note");
}

/** What a message asks for. Throws an `InputError` if it is wrong. */
export function actionsFor(instrument: LiveInstrument, { address, args }: Message, time?: number): Action[] {
  const steps = address.split("/").slice(1);
  const parts = steps[0] === "part" ? partsAt(instrument, steps.splice(0, 2)[1] ?? "") : [undefined];
  const [name = "", ...path] = steps;
  const method = METHODS.get(name);
  if (!method) {
    const meant = METHODS.get(likelyMeant(name, METHODS.keys()) ?? "")?.usage;
    throw new InputError(`no such address${meant ? didYouMean(meant) : `; there are ${KNOWN.join(", ")}`}`);
  }
  if (path.length !== method.usage.split("/").length - 2) {
    throw new InputError(`no such address${didYouMean(method.usage)}`);
  }
  return parts.flatMap((part) => method.actions({ instrument, path, args, part, time }));
}
