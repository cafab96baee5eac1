/** Keeps the LED rings and motor faders of the devices that ask at the values of their targets. */
import type { Notice } from "../../engine/events/notices.ts";
import type { EngineState } from "../../engine/state/state.ts";
import { outputFor } from "../../io/midi/port_names.ts";
import type { MidiInputStatus, MidiStatus } from "../../io/midi/ports.ts";
import type { SettingsValues } from "../settings/sections.ts";
import { controlsAt, type Indicator, indicatorsOf, positionOf } from "./indicators.ts";
import { controlChange } from "./messages.ts";
import type { Outgoing, Sender } from "./sender.ts";

/** For each device. */
const MESSAGES_A_ROUND = 8;
/** A control that moved this lately still has a hand on it. */
const HAND_SECONDS = 0.25;

interface Watched {
  indicator: Indicator;
  /** The messages, as text, for where the device has the control. */
  shown?: string;
  /** The frame at which the control itself last moved. */
  moved: number;
}

interface Device {
  input: MidiInputStatus;
  /** By channel and controller, in the order in which they take their turns. */
  controls: Map<string, Watched>;
}

function canBeAnswered({ name, kind, open }: MidiInputStatus, outputs: readonly string[]): boolean {
  const isOwn = kind === "virtual" || kind === "jack";
  return open && (isOwn || outputFor(name, outputs.map((name) => ({ name }))) !== undefined);
}

export class Feedback implements Sender {
  /** Those that ask and are plugged in. One that goes is forgotten, so that it is sent everything when it is back. */
  private devices: Device[] = [];
  private settings!: SettingsValues;
  /** The parts' channels that the indicators were listed for, as text. */
  private listedFor?: string;
  /** The state's revision, if every device is known to show it. */
  private settledAt?: number;

  constructor(private readonly rate: () => number) {}

  configure(settings: SettingsValues, { inputs, outputs }: MidiStatus): boolean {
    const asking = [
      ...settings.feedback,
      ...settings.mappings.filter(({ feedback }) => feedback).map(({ port }) => port),
    ];
    this.devices = inputs.filter((input) => asking.includes(input.name) && canBeAnswered(input, outputs)).map((
      input,
    ) => ({
      input,
      controls: this.devices.find((known) => known.input.name === input.name)?.controls ?? new Map(),
    }));
    this.settings = settings;
    this.listedFor = this.settledAt = undefined;
    // A device that is away counts, so that its first move after it is plugged in is reported.
    return asking.length > 0;
  }

  restart(): void {
    this.settledAt = undefined;
    for (const { input, controls } of this.devices) {
      for (const watched of controls.values()) {
        watched.moved = -Infinity;
        if (input.kind === "jack") watched.shown = undefined;
      }
    }
  }

  hear(notice: Notice, state: EngineState): void {
    if (notice.type !== "controller_moved") return;
    this.list(state);
    const device = this.devices.find(({ input }) => input.source === notice.source);
    for (const watched of device?.controls.values() ?? []) {
      const { indicator, indicator: { controller, channel, anyChannel, target } } = watched;
      if (controller !== notice.controller || target !== notice.target) continue;
      if (!anyChannel && channel !== notice.channel) continue;
      watched.shown = String(controlsAt(indicator, notice.position));
      watched.moved = notice.frame;
      this.settledAt = undefined;
    }
  }

  takeRound(state: EngineState): Outgoing[] {
    if (state.revision === this.settledAt) return [];
    this.list(state);
    this.settledAt = state.revision;
    return this.devices.flatMap((device) => this.update(device, state));
  }

  /** A control keeps what is known of it, whatever target it is given. */
  private list({ parts }: EngineState): void {
    const channels = parts.map(({ settings }) => settings.channel).join();
    if (channels === this.listedFor) return;
    this.listedFor = channels;
    for (const device of this.devices) {
      const known = device.controls;
      device.controls = new Map(
        indicatorsOf(device.input.name, this.settings, parts).map((indicator) => {
          const key = `${indicator.channel} ${indicator.controller}`;
          return [key, { moved: -Infinity, ...known.get(key), indicator }];
        }),
      );
    }
  }

  private update({ input, controls }: Device, state: EngineState): Outgoing[] {
    const address = { ports: [input.name], echoers: [input.source], feedback: true };
    const round: Outgoing[] = [];
    for (const [key, watched] of [...controls]) {
      const { indicator } = watched;
      const position = positionOf(indicator, state.parts);
      const wanted = position === undefined ? undefined : controlsAt(indicator, position);
      if (!wanted || String(wanted) === watched.shown) continue;
      const isHeld = state.frame - watched.moved < HAND_SECONDS * this.rate();
      if (isHeld || round.length + wanted.length > MESSAGES_A_ROUND) {
        this.settledAt = undefined;
        continue;
      }
      watched.shown = String(wanted);
      controls.delete(key);
      controls.set(key, watched);
      round.push(...wanted.map((control) => ({ bytes: controlChange(indicator.channel, control), ...address })));
    }
    return round;
  }
}
