/** The kinds of message that a port can be told to ignore. */
import { indexIn } from "../errors/checks.ts";
import { Controller, Status } from "./controllers.ts";

export const MESSAGE_KINDS = [
  "notes",
  "controllers",
  "bend",
  "pressure",
  "programs",
  "all_notes_off",
  "clock",
  "sysex",
] as const;
export type MessageKind = typeof MESSAGE_KINDS[number];

export function maskOfKinds(kinds: readonly MessageKind[]): number {
  return kinds.reduce((mask, kind) => mask | 1 << indexIn("kind", kind, MESSAGE_KINDS), 0);
}

const [NOTES, CONTROLLERS, BEND, PRESSURE, PROGRAMS, ALL_NOTES_OFF, CLOCK] = MESSAGE_KINDS.map((_, bit) => 1 << bit);

export function isTransport(status: number): boolean {
  return status === Status.SONG_POSITION || status === Status.CLOCK || status >= Status.START && status <= Status.STOP;
}

/** Whether a message lifts a key or a pedal. */
export function isLift(status: number, first: number, second: number): boolean {
  const kind = status & 0xf0;
  if (kind !== Status.CONTROLLER) return kind === Status.NOTE_OFF || kind === Status.NOTE_ON && second === 0;
  return (first === Controller.SUSTAIN || first === Controller.SOSTENUTO) && second < 64;
}

/** The bit of a message other than sysex. */
export function kindBitOf(status: number, first: number): number {
  switch (status & 0xf0) {
    case Status.NOTE_OFF:
    case Status.NOTE_ON:
      return NOTES;
    case Status.KEY_PRESSURE:
    case Status.CHANNEL_PRESSURE:
      return PRESSURE;
    case Status.BEND:
      return BEND;
    case Status.PROGRAM:
      return PROGRAMS;
    case Status.CONTROLLER:
      return controllerBitOf(first);
    default:
      return isTransport(status) ? CLOCK : 0;
  }
}

function controllerBitOf(controller: number): number {
  if (controller === Controller.BANK || controller === Controller.BANK_FINE) return PROGRAMS;
  if (controller === Controller.ALL_NOTES_OFF || controller === Controller.ALL_SOUND_OFF) return ALL_NOTES_OFF;
  return CONTROLLERS;
}
