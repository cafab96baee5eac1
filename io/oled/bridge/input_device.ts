/** An encoder and its button, read from Linux input devices. Codes are those of linux/input-event-codes.h. */
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../../engine/errors/input_error.ts";
import type { EncoderGesture } from "../gesture.ts";

/** `struct input_event` on a 64-bit system: seconds, microseconds, type, code and value. */
export const EVENT_BYTES = 24;

export const EV_KEY = 1;
export const EV_REL = 2;
/** REL_WHEEL_HI_RES and the one after it repeat a wheel's clicks in 120ths. */
export const FIRST_FINE_AXIS = 0x0b;
/** Up, left, right, down, volume down and volume up: what USB knobs send in place of an axis. */
export const TURNING_KEYS = new Map([[103, -1], [105, -1], [106, 1], [108, 1], [114, -1], [115, 1]]);

const LONG_PRESS_MILLISECONDS = 500;
const FAST_CLICK_SECONDS = 0.03;
const RETRY_MILLISECONDS = 500;

/** Makes gestures of one device's events. */
export class EventDecoder {
  private lastClick = { seconds: -Infinity, turn: 0 };
  private hold?: ReturnType<typeof setTimeout>;

  constructor(private readonly emit: (gesture: EncoderGesture) => void) {}

  /** Takes whole events, which is all that the kernel gives. */
  hear(bytes: Uint8Array): void {
    for (let at = 0; at + EVENT_BYTES <= bytes.length; at += EVENT_BYTES) {
      const event = new DataView(bytes.buffer, bytes.byteOffset + at, EVENT_BYTES);
      const seconds = Number(event.getBigInt64(0, true)) + Number(event.getBigInt64(8, true)) / 1e6;
      const [type, code, value] = [event.getUint16(16, true), event.getUint16(18, true), event.getInt32(20, true)];
      const turningKey = TURNING_KEYS.get(code);
      if (type === EV_REL && code < FIRST_FINE_AXIS) this.turn(value, seconds);
      else if (type === EV_KEY && turningKey) this.turn(value > 0 ? turningKey : 0, seconds);
      else if (type === EV_KEY && value === 1) this.press();
      else if (type === EV_KEY && value === 0) this.letGo("short");
    }
  }

  /** Forgets a press that will never be released. */
  reset(): void {
    clearTimeout(this.hold);
    this.hold = undefined;
  }

  private turn(turn: number, seconds: number): void {
    if (turn === 0) return;
    // Contacts that bounce give a quick click the other way, which is no spin.
    const fast = Math.abs(seconds - this.lastClick.seconds) < FAST_CLICK_SECONDS && turn * this.lastClick.turn > 0;
    this.lastClick = { seconds, turn };
    this.emit({ turn, fast });
  }

  /** A long press acts while the button is still down, so that the player knows when to let go. */
  private press(): void {
    this.hold ??= setTimeout(() => this.letGo("long"), LONG_PRESS_MILLISECONDS);
  }

  private letGo(press: "short" | "long"): void {
    if (this.hold === undefined) return;
    this.reset();
    this.emit({ press });
  }
}

export interface InputOptions {
  readonly emit: (gesture: EncoderGesture) => void;
  readonly warn: (message: string) => void;
  readonly stop: AbortSignal;
}

async function readEvents(path: string, decoder: EventDecoder, stop: AbortSignal, opened: () => void): Promise<void> {
  using device = await Deno.open(path);
  const { isFile, isDirectory } = await device.stat();
  if (isFile || isDirectory) {
    throw new InputError(`${path} is not an input device; they are listed in /dev/input/by-path`);
  }
  opened();
  const bytes = new Uint8Array(64 * EVENT_BYTES);
  for (let length; (length = await device.read(bytes)) !== null && !stop.aborted;) {
    decoder.hear(bytes.subarray(0, length));
  }
}

/** Reads a device, and waits for it whenever it is away. Rejects only for what waiting would not cure. */
export async function followInputDevice(path: string, { emit, warn, stop }: InputOptions): Promise<void> {
  const decoder = new EventDecoder(emit);
  let everOpened = false;
  let warned = false;
  while (!stop.aborted) {
    try {
      await readEvents(path, decoder, stop, () => [everOpened, warned] = [true, false]);
    } catch (error) {
      if (error instanceof InputError) throw error;
      // A device that is plugged in again gets its permissions a moment after its name.
      if (error instanceof Deno.errors.PermissionDenied && !everOpened) {
        throw new InputError(`cannot read ${path}: permission denied; add this user to the input group`);
      }
      if (!warned) warn(`waiting for the encoder at ${path}`);
      warned = true;
    }
    decoder.reset();
    await sleep(RETRY_MILLISECONDS, undefined, { signal: stop }).catch(() => {});
  }
}
