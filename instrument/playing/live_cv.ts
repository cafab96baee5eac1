/** The live instrument's CV: voltages from clients, and the settings kept in force on whichever device is playing. */
import { type CvInput, type CvOutput, type CvState, isGate } from "../../engine/cv/jacks.ts";
import type { CvRoute } from "../../engine/cv/mapping.ts";
import type { LiveEvent } from "../../io/audio/link/event_writer.ts";
import { type Assignment, type CvWiring, findDevice, hasChannels } from "../../io/cv/patchbay.ts";
import { calibrationByJack, type CvSettings, type CvSettingsChange } from "../../io/cv/settings.ts";
import { Refusal } from "../../io/refusal.ts";
import { waitFor } from "../../io/waiting.ts";
import type { InstrumentContext } from "../context/context.ts";
import { type InRow, Rows } from "../context/rows.ts";
import type { Scheduler, When } from "../context/scheduler.ts";
import { type FieldChange, withFields } from "../settings/field_change.ts";
import type { Settings } from "../settings/settings.ts";

/** The longest waits for a device to open again, and for a gate's note to begin. */
const REOPENING_SECONDS = 15;
const STRIKING_SECONDS = 0.5;

export interface VoltageChange {
  readonly inputs?: Readonly<Partial<Record<CvInput, number>>>;
  /** Outputs to hold at a voltage, or with `null` to give back to the voices. */
  readonly hold?: Readonly<Partial<Record<CvOutput, number | null>>>;
  /** Seconds after which these inputs go back to 0 V, unless they are set again. */
  readonly timeout?: number;
}

export class LiveCv {
  private warned: readonly string[] = [];
  private readonly rows = new Rows<CvRoute>("route");

  constructor(
    private readonly context: InstrumentContext,
    private readonly store: Settings,
    private readonly schedule: Scheduler,
  ) {
    context.defer(context.live.links.add(() => context.live.sendAndForget(this.takeStock())));
  }

  get voltages(): CvState {
    return this.context.live.state.cv;
  }

  get settings(): CvSettings {
    return this.store.values.cv;
  }

  get routes(): readonly InRow<CvRoute>[] {
    return this.rows.of(this.settings.routes);
  }

  /** What the device now playing carries. */
  get wiring(): Omit<CvWiring, "asked"> {
    const { asked: _, problems, ...wiring } = this.context.live.wiring;
    return { ...wiring, problems: [...problems, ...this.unmatched(wiring.device)] };
  }

  /** Resolves once the state shows the voltages, and the notes that they begin. */
  async set({ inputs = {}, hold = {}, timeout }: VoltageChange, when: When = {}): Promise<void> {
    const { live } = this.context;
    const given = Object.entries(inputs) as [CvInput, number][];
    const held = Object.entries(hold) as [CvOutput, number | null][];
    await this.schedule.send([
      ...given.map(([input, volts]): LiveEvent => ({ type: "cv", input, volts, timeout })),
      ...held.map(([output, volts]): LiveEvent => ({ type: "cv_hold", output, volts })),
    ], when);
    if (!given.some(([input, volts]) => isGate(input) && volts > 0)) return;
    const settled = live.state.frame / live.rate + this.settings.settle;
    await waitFor(STRIKING_SECONDS, () => live.state.frame / live.rate > settled);
  }

  /** Checks, stores and applies a change, whole or not at all. A function gets the settings when its turn comes. */
  async configure(change: CvSettingsChange | ((settings: CvSettings) => CvSettingsChange)): Promise<void> {
    await this.store.update(({ cv }) => ({ cv: (typeof change === "function" ? change(cv) : change) as CvSettings }));
    await this.rewire();
  }

  addRoute(route: CvRoute): Promise<void> {
    return this.configure(({ routes }) => ({ routes: this.rows.add(routes, route) }));
  }

  changeRoute(row: string, change: FieldChange<CvRoute>): Promise<void> {
    return this.configure(({ routes }) => ({
      routes: this.rows.change(routes, row, (old) => withFields(old, change)),
    }));
  }

  removeRoute(row: string): Promise<void> {
    return this.configure(({ routes }) => ({ routes: this.rows.remove(routes, row) }));
  }

  /** Changes the channels of the jacks that are named, and leaves the others. */
  async assign(
    change: { readonly [Side in keyof Assignment]?: FieldChange<NonNullable<Assignment[Side]>> },
    device: string | null = this.wiring.device,
  ): Promise<void> {
    if (device === null) {
      throw new Refusal("conflict", "the audio device now playing can carry no CV", { field: "device" });
    }
    await this.configure(({ devices }) => {
      const stored: Assignment = devices[findDevice(devices, device) ?? device] ?? {};
      const sides = (["inputs", "outputs"] as const).filter((side) => change[side]);
      const changed = sides.map((side) => [side, withFields<object>(stored[side] ?? {}, change[side]!)]);
      return { devices: { [device]: Object.fromEntries(changed) } };
    });
  }

  /** Resolves once the device carries what the settings assign to it, for which it may have to be opened again. */
  async rewire(): Promise<void> {
    const { live } = this.context;
    const { backend } = live.status;
    live.patchbay.devices = this.settings.devices;
    if (live.patchbay.hasChanged(live.wiring)) {
      await waitFor(REOPENING_SECONDS, () => live.status.backend === backend && !live.patchbay.hasChanged(live.wiring));
    }
    await live.send(this.takeStock());
  }

  /** Tells of the wiring, and gives the calibration that goes with it. */
  private takeStock(): LiveEvent {
    const { wiring } = this;
    for (const problem of wiring.problems) if (!this.warned.includes(problem)) this.context.warn(problem);
    this.warned = wiring.problems;
    this.context.changed("cv");
    const { devices } = this.settings;
    const key = wiring.device === null ? undefined : findDevice(devices, wiring.device);
    return { type: "cv_calibration", ...calibrationByJack(wiring, key ? devices[key].calibration : undefined) };
  }

  private unmatched(device: string | null): string[] {
    const { devices } = this.settings;
    const { backend, device: name } = this.context.live.status;
    const others = Object.keys(devices).filter((key) => hasChannels(devices[key])).map((key) => `"${key}"`).join(
      " or ",
    );
    if (!others || backend === "none" || device !== null && findDevice(devices, device)) return [];
    const here = backend === "jack" ? "under JACK" : `on "${name}"`;
    return [`CV channels are off ${here}, being assigned only for ${others}; choose that with --audio and --device`];
  }
}
