import { Controller, Status } from "../../engine/midi/controllers.ts";

/** The controllers that a hand or foot holds, and where each rests. */
const RESTS = new Map<number, number>([
  [Controller.WHEEL, 0],
  [Controller.BREATH, 0],
  [Controller.FOOT, 0],
  [Controller.EXPRESSION, 127],
  [Controller.SUSTAIN, 0],
  [Controller.PORTAMENTO, 0],
  [Controller.SOSTENUTO, 0],
]);

/** The message that lets go of what this one moves, and whether this one leaves it held. */
export function releaseFor([status, first, second]: Uint8Array): { release: number[]; holds: boolean } | undefined {
  const kind = status & 0xf0;
  if (kind === Status.NOTE_ON || kind === Status.NOTE_OFF) {
    return { release: [Status.NOTE_OFF | status & 15, first, 64], holds: kind === Status.NOTE_ON && second > 0 };
  }
  if (kind === Status.BEND) return { release: [status, 0, 64], holds: first !== 0 || second !== 64 };
  if (kind === Status.CHANNEL_PRESSURE) return { release: [status, 0], holds: first > 0 };
  if (kind === Status.KEY_PRESSURE) return { release: [status, first, 0], holds: second > 0 };
  const rest = kind === Status.CONTROLLER ? RESTS.get(first) : undefined;
  return rest === undefined ? undefined : { release: [status, first, rest], holds: second !== rest };
}
