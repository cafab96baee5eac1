/** Chooses the back end, and keeps an audio thread running whatever becomes of the device. */
import { setTimeout as sleep } from "node:timers/promises";
import { unlessHung } from "../../waiting.ts";
import type { AudioDevice, AudioOptions, BackendName, DeviceOpener } from "../devices/device.ts";
import { noneDevice } from "../devices/none/device.ts";
import { type AudioLink, Flag } from "../link/link.ts";

const CHECK_MILLISECONDS = 250;
/** Counted in checks, not in seconds, so that a computer that slept is not taken for a dead device. */
const STALLED_CHECKS = 10;
const RETRY_CHECKS = 4;
/** Looking for a sound card takes a process, so a computer that never had one is asked less often. */
const IDLE_RETRY_CHECKS = 40;
/** How long the instrument goes without an audio thread for a device to open or close, before `none` stands in. */
const PATIENCE_SECONDS = 5;

export type Openers = Readonly<Record<BackendName, DeviceOpener>>;

/** What the keeper needs of the one whose sound it keeps going. */
export interface DeviceUser {
  fadeOut(): Promise<void>;
  /** Starts an audio thread on `device`, hands over to it, and gives its link. If that fails, nothing has changed. */
  moveTo(device: AudioDevice): Promise<AudioLink>;
  statusChanged(): void;
}

function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export class DeviceKeeper {
  device!: AudioDevice;
  /** Why the device that was asked for is not playing. */
  problems: string[] = [];
  private link!: AudioLink;
  private wanted: readonly BackendName[];
  private readonly closing = new AbortController();
  private watching = Promise.resolve();
  /** Whether there is an audio thread to answer. */
  private playing = false;
  private readonly gaveUpWaiting = Promise.withResolvers<void>();

  constructor(
    private readonly options: AudioOptions,
    private readonly openers: Openers,
    private readonly user: DeviceUser,
    private readonly patienceSeconds = PATIENCE_SECONDS,
  ) {
    const { backend = "auto" } = options;
    this.wanted = backend === "auto" ? ["jack", "system"] : [backend];
  }

  /** Resolves once an audio thread runs, even if the device has yet to answer. */
  start(): Promise<void> {
    const opened = this.openOrStandIn();
    this.watching = opened.then(() => this.watch(), () => {});
    return Promise.race([opened, this.gaveUpWaiting.promise]);
  }

  /** Stops looking after the device, and leaves it open. */
  stop(): Promise<void> {
    this.closing.abort();
    return this.watching;
  }

  private async watch(): Promise<void> {
    let blocks = -1;
    let stalled = 0;
    for (let checks = 1; await this.pause(); checks++) {
      // A DAW that exports may spend any time between two blocks.
      const excused = this.link.get(Flag.FREEWHEELING) > 0 && this.link.get(Flag.BUSY) === 0;
      stalled = this.link.get(Flag.BLOCKS) === blocks && !excused ? stalled + 1 : 0;
      blocks = this.link.get(Flag.BLOCKS);
      try {
        const reason = await this.trouble(stalled >= STALLED_CHECKS);
        if (reason) {
          const hung = stalled >= STALLED_CHECKS;
          stalled = 0;
          await this.recover(reason, hung);
        } else if (!this.wanted.includes(this.device.backend) && checks % this.retryChecks === 0) {
          await this.openWanted();
        }
      } catch (error) {
        this.problems = [`the audio thread cannot be started (${messageOf(error)}); trying again`];
      }
      this.user.statusChanged();
    }
  }

  private get retryChecks(): number {
    return this.wanted.length > 1 && !this.options.device ? IDLE_RETRY_CHECKS : RETRY_CHECKS;
  }

  private pause(): Promise<boolean> {
    return sleep(CHECK_MILLISECONDS, true, { signal: this.closing.signal }).catch(() => false);
  }

  private async trouble(stalled: boolean): Promise<string | undefined> {
    const { fault } = this.link;
    if (fault) return `the audio thread crashed (${fault})`;
    if (this.options.patchbay?.hasChanged(this.link.memory.cv)) return "the CV channels have changed";
    return await this.device.check() ?? (stalled ? "the audio device stopped asking for sound" : undefined);
  }

  private async recover(reason: string, hung: boolean): Promise<void> {
    this.problems = [`${reason}; reconnecting`];
    this.user.statusChanged();
    // A device that hangs may take for ever to close, and the instrument has to answer meanwhile.
    if (hung && this.device.backend !== "none") return this.standIn();
    await this.user.fadeOut();
    this.playing = false;
    if (await unlessHung(this.device.close(), this.patienceSeconds)) await this.openOrStandIn();
    else await this.standIn();
  }

  private async openOrStandIn(): Promise<void> {
    await this.openWanted();
    if (!this.playing && !this.closing.signal.aborted) await this.standIn();
  }

  private async openWanted(): Promise<void> {
    const problems = [];
    for (const backend of this.wanted) {
      try {
        const device = await this.open(backend);
        if (this.closing.signal.aborted) return await device.close();
        await this.play(device);
        // Never fall back from now on: taking the sound card while JACK restarts would keep JACK from starting.
        this.wanted = [backend];
        this.problems = [];
        return;
      } catch (error) {
        problems.push(messageOf(error));
      }
    }
    this.problems = problems;
  }

  private async open(backend: BackendName): Promise<AudioDevice> {
    const opening = this.openers[backend]();
    if (!this.playing && !await unlessHung(opening, this.patienceSeconds)) {
      const what = backend === "jack" ? "the JACK server" : "the system's audio";
      this.problems = [`${what} does not answer; restart it if it has hung`];
      await this.standIn();
      this.user.statusChanged();
      this.gaveUpWaiting.resolve();
    }
    return opening;
  }

  private standIn(): Promise<void> {
    return this.play(noneDevice({ rate: this.device?.rate ?? this.options.rate }));
  }

  private async play(device: AudioDevice): Promise<void> {
    try {
      this.link = await this.user.moveTo(device);
    } catch (error) {
      await device.close();
      throw error;
    }
    const before = this.device;
    this.device = device;
    this.playing = true;
    await before?.close();
  }
}
