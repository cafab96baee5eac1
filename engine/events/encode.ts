/** Checks events and turns them into records. It allocates, so it runs in the sender's thread. */
import { NOTES } from "../../voices/key.ts";
import { semitonesOf } from "../../voices/tuning.ts";
import { readDx7Message } from "../dx7/messages.ts";
import { indexIn, inRange, LARGEST, refuse, whole } from "../errors/checks.ts";
import { InputError } from "../errors/input_error.ts";
import { messageLength, Status } from "../midi/controllers.ts";
import { DETECT_MODE, MAPPING_MODES, MAX_LEARNED_AT_ONCE, MAX_MAPPINGS, parseMapping } from "../mapping/mapping.ts";
import { maskOfKinds } from "../midi/message_kinds.ts";
import { patchFromSysex } from "../midi/sysex.ts";
import { endsOf, NO_ENDS } from "../mapping/target_range.ts";
import { targetNumber } from "../mapping/targets.ts";
import { KNOB_NAMES } from "../parameters/knobs.ts";
import { parameter } from "../parameters/table.ts";
import { toStored } from "../parameters/values.ts";
import { INIT_PARAMS, onlyPatchValues } from "../patch/patch.ts";
import { cvInstructions } from "./encode_cv.ts";
import { dx7Instructions } from "./encode_dx7.ts";
import { keyInstruction } from "./encode_keys.ts";
import { multiInstructions, partIndex, stage } from "./encode_parts.ts";
import { givenMoment, type Moment, noteLength, rampLength } from "./encode_times.ts";
import { type Command, isClockWord, MAX_CLOCK_LEAD, MAX_PROGRAMS, MAX_SOURCES, type SynthEvent } from "./events.ts";
import { ANY_SOURCE, CLOCK_AUTO, CLOCK_JACK, CLOCK_NONE, Field, Kind, RECORD_SIZE } from "./records.ts";
import { type Instruction, universalInstructions } from "./universal_sysex.ts";

const NAMED_CLOCKS = { auto: CLOCK_AUTO, none: CLOCK_NONE, jack: CLOCK_JACK };

function midi(bytes: ArrayLike<number>): Instruction[] {
  const status = whole("status byte", bytes[0], 0x80, 0xff);
  if (status === Status.SYSEX) {
    const dx7 = readDx7Message(bytes);
    if (dx7) return dx7Instructions(dx7);
    const patch = patchFromSysex(bytes);
    return patch ? [...stage(patch.params), [Kind.LOAD, 0]] : universalInstructions(bytes);
  }
  const length = messageLength(status);
  if (bytes.length !== length) refuse("bytes", Array.from(bytes), `${length} bytes for status ${status}`);
  const first = length > 1 ? whole("data byte", bytes[1], 0, 127) : 0;
  return [[Kind.MIDI, status, first, length > 2 ? whole("data byte", bytes[2], 0, 127) : 0]];
}

function tuning(frequencies: ArrayLike<number> | null): Instruction[] {
  if (frequencies && frequencies.length !== NOTES) refuse("frequencies", `${frequencies.length} long`, "128 numbers");
  const keys = Array.from({ length: NOTES }, (_, note): Instruction => {
    const hz = frequencies && inRange("frequency", frequencies[note], 0, Number.MAX_VALUE);
    return [Kind.KEY_PITCH, note, hz === null ? note : hz === 0 ? NaN : semitonesOf(hz), 1];
  });
  return [...keys, [Kind.RETUNE]];
}

function mappings({ mappings }: Command & { type: "mappings" }): Instruction[] {
  inRange("the number of mappings", mappings.length, 0, MAX_MAPPINGS);
  const entries = mappings.flatMap((mapping): Instruction[] => {
    const { controller, channel = 0, target, part, mode } = parseMapping(mapping);
    const number = targetNumber(target, partIndex({ part }));
    const source = mapping.source === undefined ? ANY_SOURCE : whole("source", mapping.source, 0, MAX_SOURCES - 1);
    const added: Instruction = [
      Kind.ADD_MAPPING,
      source,
      channel * 128 + controller,
      number,
      MAPPING_MODES.indexOf(mode),
    ];
    const ends = endsOf(mapping);
    return ends === NO_ENDS ? [added] : [added, [Kind.MAPPING_RANGE, ends.first, ends.last]];
  });
  return [[Kind.CLEAR_MAPPINGS], ...entries];
}

function instructions(event: Command, rate: number): Instruction[] {
  switch (event.type) {
    case "midi":
      return midi(event.bytes);
    case "note":
      return [keyInstruction(event, noteLength(event, rate))];
    case "key":
      return [keyInstruction(event)];
    case "set": {
      const row = parameter(event.id);
      return [[Kind.SET, row.slot, toStored(row, event.value), rampLength(event, rate), partIndex(event)]];
    }
    case "morph": {
      const goals = Object.entries({ ...INIT_PARAMS, ...onlyPatchValues(event.params) });
      const sets = goals.flatMap(([id, value]) => instructions({ ...event, type: "set", id, value }, rate));
      return [[Kind.MORPH, event.token ?? 0, sets.length, 0, partIndex(event)], ...sets];
    }
    case "knob": {
      const knob = indexIn("knob", event.knob, KNOB_NAMES);
      return [[Kind.KNOB, knob, inRange(event.knob, event.position, 0, 1), event.pickup ? 1 : 0, partIndex(event)]];
    }
    case "panic":
      return [[Kind.PANIC]];
    case "silence":
      return [[Kind.SILENCE, 0, 0, 0, event.part === undefined ? -1 : partIndex(event)]];
    case "cancel":
      return [[Kind.CANCEL, event.cancelTag ?? 0]];
    case "release":
      return [[Kind.RELEASE, event.controllers ? 1 : 0]];
    case "leave":
      return [[Kind.LEAVE]];
    case "reset": {
      const mask = event.channels?.reduce((bits, channel) => bits | 1 << whole("channel", channel, 1, 16) - 1, 0);
      return [mask === undefined ? [Kind.RESET_MIDI] : [Kind.RESET_CHANNELS, mask]];
    }
    case "port":
      return [[Kind.PORT, event.hardware ? 1 : 0]];
    case "tuning":
      return tuning(event.frequencies);
    case "tempo": {
      const beat = event.beat === undefined ? NaN : inRange("beat", event.beat, 0, LARGEST);
      // A file can ask for any tempo at all, and an arpeggio at a million beats a minute would never finish a block.
      return [[Kind.TEMPO, event.bpm === null ? 0 : Math.min(inRange("bpm", event.bpm, 1e-3, LARGEST), 2000), beat]];
    }
    case "channel":
      return [[Kind.CHANNEL, event.channel === "all" ? 0 : whole("channel", event.channel, 1, 16)]];
    case "clock": {
      const { follow } = event;
      return [[Kind.CLOCK, isClockWord(follow) ? NAMED_CLOCKS[follow] : whole("follow", follow, 0, MAX_SOURCES - 1)]];
    }
    case "clock_lead":
      return [[Kind.CLOCK_LEAD, inRange("seconds", event.seconds, -MAX_CLOCK_LEAD, MAX_CLOCK_LEAD)]];
    case "ignore":
      return [[Kind.IGNORE, maskOfKinds(event.kinds)]];
    case "send_notes":
    case "send_clock":
      return [[event.type === "send_notes" ? Kind.SEND_NOTES : Kind.SEND_CLOCK, event.on ? 1 : 0]];
    case "mappings":
      return mappings(event);
    case "learn": {
      inRange("the number of targets", event.targets.length, 0, MAX_LEARNED_AT_ONCE);
      const targets = event.targets.map((
        name,
      ): Instruction => [Kind.LEARN_TARGET, targetNumber(name, partIndex(event))]);
      const mode = event.mode ? indexIn("mode", event.mode, MAPPING_MODES) : DETECT_MODE;
      return [...targets, [Kind.LEARN, mode, event.keep ? 1 : 0]];
    }
    case "report_edits":
      return [[Kind.REPORT_EDITS, event.on ? 1 : 0]];
    case "sent": {
      const channel = whole("status byte", event.bytes[0], Status.CONTROLLER, Status.CONTROLLER + 15) & 15;
      const [controller, value] = [1, 2].map((at) => whole("data byte", event.bytes[at], 0, 127));
      return [[Kind.SENT_CONTROLLER, channel, controller, value, event.feedback ? 1 : 0]];
    }
    case "program": {
      const program = whole("program", event.program, 0, MAX_PROGRAMS - 1);
      if (event.params === null) return [[Kind.PROGRAM, program, 0, 0]];
      return [...stage(event.params), [Kind.PROGRAM, program, event.token ?? 0, 1]];
    }
    case "load":
    case "multi":
    case "add_part":
    case "remove_part":
    case "set_part":
    case "set_list":
    case "entry":
    case "go_to_entry":
    case "held_notes":
      return multiInstructions(event);
    case "cv":
    case "cv_hold":
    case "cv_mapping":
    case "cv_calibration":
      return cvInstructions(event, rate);
    default:
      return refuse("type", (event as Command).type, "the type of an event, such as note, midi, set or load");
  }
}

/**
 * Gives the records for a batch of events, after `blank` empty ones. If any event is wrong it throws an `InputError`,
 * and gives none. So it does as soon as the records, with the empty ones, pass `most`.
 */
export function encodeEvents<Event extends SynthEvent>(
  events: readonly Event[],
  rate: number,
  momentOf: (event: Event) => Moment = givenMoment,
  blank = 0,
  most = Infinity,
): Float64Array {
  let count = blank;
  const moments = events.map(momentOf);
  const encoded = events.map((event, index) => {
    const { onBeat } = moments[index];
    const run = instructions(event, rate);
    count += onBeat ? 2 * run.length : run.length;
    if (count > most) throw tooMuchAtOnce();
    return onBeat ? run.flatMap((instruction) => [onBeat, instruction]) : run;
  });
  const records = new Float64Array(count * RECORD_SIZE);
  let at = blank * RECORD_SIZE;
  events.forEach((event, index) => {
    const { frame } = moments[index];
    const source = whole("source", event.source ?? 0, 0, MAX_SOURCES - 1);
    const tag = whole("tag", event.tag ?? 0, 0, LARGEST);
    for (const instruction of encoded[index]) {
      records[at + Field.FRAME] = frame;
      records[at + Field.KIND] = instruction[0];
      records[at + Field.SOURCE] = source;
      records[at + Field.TAG] = tag;
      for (let field = 1; field < instruction.length; field++) records[at + Field.A + field - 1] = instruction[field];
      at += RECORD_SIZE;
    }
  });
  return records;
}

export function tooMuchAtOnce(): InputError {
  return new InputError("that is too much to apply at once; send it in parts");
}
