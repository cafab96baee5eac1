/** The setting `send_knobs`: edits go out as the messages that would make them again. */
import type { ChannelFilter } from "../../engine/events/events.ts";
import type { Notice } from "../../engine/events/notices.ts";
import { FIRST_KNOB_TARGET, isKnob, TARGETS_A_PART } from "../../engine/mapping/targets.ts";
import { FIRST_KNOB_CONTROLLER, knobSlots } from "../../engine/parameters/knobs.ts";
import { PARAMETERS, SHARED } from "../../engine/parameters/table.ts";
import type { EngineState } from "../../engine/state/state.ts";
import { outputFor } from "../../io/midi/port_names.ts";
import type { MidiStatus } from "../../io/midi/ports.ts";
import type { SettingsValues } from "../settings/sections.ts";
import { channelOf, type Control, controlChange, knobValue, nrpn } from "./messages.ts";
import type { Outgoing, Sender } from "./sender.ts";

/** Three NRPNs. */
const MESSAGES_A_ROUND = 12;

/** A parameter or a knob whose value has yet to go out, or is on a ramp. */
interface Edit {
  readonly source: number;
  /** Its part, from 0, and its index among that part's targets. */
  readonly part: number;
  readonly index: number;
  /** The frame at which it comes to rest. */
  readonly end: number;
  /** Where a knob was turned to. */
  readonly position?: number;
  /** What last went out for it, as text. */
  sent?: string;
}

export class EditSender implements Sender {
  /** By target, in the order in which they take their turns. */
  private readonly edits = new Map<number, Edit>();
  private channel: ChannelFilter = "all";
  /** The instrument's own outputs, and the device that the settings add to them, with the source that is its input. */
  private ownPorts: string[] = [];
  private device?: { readonly name: string; readonly source?: number };
  /** The inputs that programs play into, where a DAW cannot be told from any other. */
  private programs: number[] = [];
  /** The controllers that are mapped on those inputs, and so would not turn a knob when played back. */
  private taken: number[] = [];

  configure({ send_knobs, channel, output, mappings }: SettingsValues, { inputs }: MidiStatus): boolean {
    this.channel = channel;
    this.ownPorts = inputs.filter(({ kind }) => kind === "virtual" || kind === "jack").map(({ name }) => name);
    const programs = inputs.filter(({ kind }) => kind !== "hardware");
    this.programs = programs.map(({ source }) => source);
    this.taken = mappings.filter(({ port }) => port === undefined || programs.some(({ name }) => name === port))
      .map(({ controller }) => controller);
    this.device = output === null
      ? undefined
      : { name: output, source: inputs.find(({ name }) => outputFor(name, [{ name: output }]))?.source };
    if (!send_knobs) this.edits.clear();
    return send_knobs;
  }

  restart(): void {
    for (const [target, edit] of this.edits) this.edits.set(target, { ...edit, end: 0 });
  }

  hear(notice: Notice, state: EngineState): void {
    if (notice.type === "edited") return this.hearEdit(notice, state);
    if (notice.type === "controller_moved") return;
    // A change of patch is no edit, and ends the part's ramps. Other changes may give the parts new places.
    const id = notice.type === "loaded" || notice.type === "morphed" ? notice.partId : undefined;
    for (const [target, { part, index }] of this.edits) {
      if (!SHARED[index] && (id === undefined || state.parts[part]?.id === id)) this.edits.delete(target);
    }
  }

  takeRound(state: EngineState): Outgoing[] {
    const round: Outgoing[] = [];
    for (const [target, edit] of [...this.edits]) {
      const controls = edit.part < state.parts.length ? this.controlsOf(edit, state) : [];
      const isNew = controls.length > 0 && String(controls) !== edit.sent;
      if (isNew && round.length > 0 && round.length + controls.length > MESSAGES_A_ROUND) break;
      this.edits.delete(target);
      if (state.frame <= edit.end) this.edits.set(target, { ...edit, sent: String(controls) });
      if (isNew) round.push(...this.address(controls, edit, state));
    }
    return round;
  }

  private hearEdit({ source, target, frame, ramp, position }: Notice & { type: "edited" }, state: EngineState): void {
    const [part, index] = [Math.floor(target / TARGETS_A_PART), target % TARGETS_A_PART];
    if (part >= state.parts.length) return;
    const edit = { source, part, index, end: frame + ramp };
    if (index < FIRST_KNOB_TARGET) return this.queue(edit);
    // The mixer's controls have no messages of their own.
    if (!isKnob(index)) return;
    const knob = index - FIRST_KNOB_TARGET;
    const isTaken = this.taken.includes(FIRST_KNOB_CONTROLLER + knob);
    for (const slot of knobSlots(knob, state.parts[part].values)) {
      if (isTaken) this.queue({ ...edit, index: slot });
      else this.edits.delete(part * TARGETS_A_PART + slot);
    }
    if (!isTaken) this.queue({ ...edit, position });
  }

  /** An edit from a program's port is not sent, and ends any that it overrules. */
  private queue(edit: Edit): void {
    const part = SHARED[edit.index] ? 0 : edit.part;
    const target = part * TARGETS_A_PART + edit.index;
    if (this.programs.includes(edit.source)) this.edits.delete(target);
    else this.edits.set(target, { ...edit, part });
  }

  private controlsOf({ part, index, position }: Edit, { parts }: EngineState): Control[] {
    if (position === undefined) return nrpn(PARAMETERS[index], parts[part].values[index]);
    const knob = index - FIRST_KNOB_TARGET;
    return [[FIRST_KNOB_CONTROLLER + knob, knobValue(knob, position)]];
  }

  private address(controls: readonly Control[], { source, part }: Edit, { parts }: EngineState): Outgoing[] {
    const device = this.device?.source === source ? undefined : this.device;
    const ports = [...this.ownPorts, ...device ? [device.name] : []];
    const echoers = [...new Set([...this.programs, device?.source])].filter((echoer) => echoer !== undefined);
    const channel = channelOf(parts, part, this.channel);
    return controls.map((control) => ({ bytes: controlChange(channel, control), ports, echoers }));
  }
}
