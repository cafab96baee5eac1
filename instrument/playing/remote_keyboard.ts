/** Notes and MIDI that come from clients rather than ports, and the answers to sysex from either. */
import { type Dx7Message, readDx7Message } from "../../engine/dx7/messages.ts";
import { InputError } from "../../engine/errors/input_error.ts";
import { Status } from "../../engine/midi/controllers.ts";
import { answerSysex, patchFromSysex } from "../../engine/midi/sysex.ts";
import type { InstrumentContext } from "../context/context.ts";
import { latestTime, type Scheduler, type When } from "../context/scheduler.ts";
import type { Note } from "../offline/notes.ts";
import type { CurrentMulti } from "../sound/current_multi.ts";
import { type Dx7Sysex, otherModel } from "./dx7_sysex.ts";
import type { Monitor } from "./monitor.ts";

export type HeldKey = Pick<Note, "note" | "hz" | "velocity" | "part" | "channel">;

export class RemoteKeyboard {
  constructor(
    private readonly context: InstrumentContext,
    private readonly helpers: { schedule: Scheduler; multi: CurrentMulti; monitor: Monitor; dx7: Dx7Sysex },
  ) {
    context.defer(context.midi.sysex.add((bytes, source) => {
      const dx7 = readDx7Message(bytes);
      if (dx7) return void this.hearDx7(dx7, bytes, source);
      const reply = this.hearSysex(bytes, source);
      if (reply) context.midi.send(reply, source);
    }));
  }

  /** Each note's `at` and `at_beats` count from `when`. */
  async play(notes: readonly Note[], when?: When): Promise<void> {
    for (const { part } of notes) this.helpers.multi.part(part);
    const events = notes.map(({ at, at_beats, ...note }) =>
      ({ type: "note", after: at, afterBeats: at_beats, ...note }) as const
    );
    await this.helpers.schedule.send(events, when);
  }

  /** Presses keys, or with velocity 0 lifts them. A key can be lifted after its part has gone. */
  async hold(keys: readonly HeldKey[], when?: When): Promise<void> {
    for (const { part, velocity } of keys) if (velocity !== 0) this.helpers.multi.part(part);
    await this.helpers.schedule.send(keys.map((key) => ({ type: "key", ...key })), when);
  }

  /** Sends whole messages, and gives the instrument's answers to any sysex requests among them. */
  async send(messages: readonly ArrayLike<number>[], when: When = {}): Promise<number[][]> {
    const { schedule, multi, dx7 } = this.helpers;
    const sysex = messages.filter((bytes) => bytes[0] === Status.SYSEX);
    await schedule.send(
      messages.map((bytes) => {
        const dump = bytes[0] === Status.SYSEX && patchFromSysex(bytes);
        return dump ? multi.part().sound.loadEvent(dump, latestTime(when)) : { type: "midi", bytes };
      }),
      when,
    );
    const { source = 0 } = when;
    const replies = await Promise.all(sysex.map((bytes) => {
      const message = readDx7Message(bytes);
      return message ? dx7.hear(message, bytes, source) : this.answer(bytes, source);
    }));
    return replies.flatMap((reply) => reply ? [Array.from(reply)] : []);
  }

  private async hearDx7(message: Dx7Message, bytes: Uint8Array, source: number): Promise<void> {
    const { live, midi } = this.context;
    // An editor may ask for the voice right after a program change. An empty batch is answered once that has acted.
    await live.send([]).catch(() => {});
    const reply = await this.helpers.dx7.hear(message, bytes, source);
    if (reply) midi.send(reply, source);
  }

  private hearSysex(bytes: ArrayLike<number>, source: number): Uint8Array | undefined {
    try {
      const dump = patchFromSysex(bytes);
      if (dump) this.helpers.multi.part().sound.nameDump(dump);
      return this.answer(bytes, source);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.helpers.monitor.add(bytes, source, this.context.live.clock.seconds, error.message);
    }
  }

  private answer(bytes: ArrayLike<number>, source: number): Uint8Array | undefined {
    this.helpers.monitor.add(bytes, source, this.context.live.clock.seconds, otherModel(bytes));
    return answerSysex(bytes, () => this.helpers.multi.part().sound.compactPatch);
  }
}
