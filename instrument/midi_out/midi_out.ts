/** Sends the instrument's changes out as MIDI: back to controllers that ask, and to a DAW that records them. */
import type { Notice } from "../../engine/events/notices.ts";
import type { EngineState } from "../../engine/state/state.ts";
import type { InstrumentContext } from "../context/context.ts";
import type { Settings } from "../settings/settings.ts";
import { EditSender } from "./edit_sender.ts";
import { Feedback } from "./feedback.ts";
import type { Outgoing, Sender } from "./sender.ts";

/** The notices that a sender needs. */
const HEEDED: readonly Notice["type"][] = [
  "edited",
  "controller_moved",
  "loaded",
  "morphed",
  "removed",
  "loaded_multi",
];

/**
 * It works in rounds of two ticks, 50 a second. The first tick reads the state and the second acts on it, since only then
 * is it sure to have every notice of who made that state.
 */
export class MidiOut {
  private readonly senders: readonly Sender[];
  private active: readonly Sender[] = [];
  private notices: Notice[] = [];
  private state?: EngineState;
  private sending = false;
  private configuredFor: Readonly<Record<string, unknown>> = {};

  constructor(private readonly context: InstrumentContext, private readonly settings: Settings) {
    const { live, midi } = context;
    this.senders = [new Feedback(() => live.rate), new EditSender()];
    context.defer(live.notices.add((notice) => this.hear(notice)));
    context.defer(live.ticks.add(() => this.tick()));
    context.defer(live.links.add(() => this.restart()));
    context.defer(midi.statuses.add(() => this.configure()));
    this.configure();
  }

  /** Call when the settings or the mappings may have changed. */
  followSettings(): void {
    const { params: _, ...now } = this.settings.values;
    // The player's parameters are settings too, and may be moving all the time.
    if (Object.entries(now).some(([name, value]) => value !== this.configuredFor[name])) this.configure();
  }

  private configure(): void {
    this.configuredFor = this.settings.values;
    const wasOn = this.active.length > 0;
    this.active = this.senders.filter((sender) => sender.configure(this.settings.values, this.context.midi.status));
    const on = this.active.length > 0;
    if (on === wasOn) return;
    [this.notices, this.state] = [[], undefined];
    this.context.live.sendAndForget({ type: "report_edits", on });
  }

  private hear(notice: Notice): void {
    if (this.active.length > 0 && HEEDED.includes(notice.type)) this.notices.push(notice);
  }

  /** A new audio thread may count frames at another rate. */
  private restart(): void {
    [this.notices, this.state] = [[], undefined];
    for (const sender of this.senders) sender.restart();
  }

  private tick(): void {
    if (this.active.length === 0) return;
    const { state, context: { live } } = this;
    this.state = state ? undefined : live.state;
    if (!state) return;
    const later = this.notices.findIndex(({ frame }) => frame >= state.frame);
    const notices = this.notices.splice(0, later < 0 ? Infinity : later);
    for (const sender of this.active) for (const notice of notices) sender.hear(notice, state);
    // An export would flood a cable, and end the wait for an echo before that could come.
    if (live.freewheeling) return;
    // While the audio thread stands still, rounds would pile up and then leave all at once.
    if (!this.sending) this.send(this.active.flatMap((sender) => sender.takeRound(state)));
  }

  /** The audio thread hears of each message first, so that it knows an echo however soon that comes. */
  private async send(messages: readonly Outgoing[]): Promise<void> {
    if (messages.length === 0) return;
    const { live, midi } = this.context;
    this.sending = true;
    const expected = messages.flatMap(({ bytes, echoers, feedback }) =>
      echoers.map((source) => ({ type: "sent", bytes, source, feedback } as const))
    );
    // It is refused only when the instrument is too busy or is closing, and the messages are no less true then.
    await live.send(expected).catch(() => {});
    this.sending = false;
    for (const { bytes, ports } of messages) for (const port of ports) midi.sendTo(port, Uint8Array.from(bytes));
  }
}
