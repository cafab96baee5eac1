/** What to tell the user when one of ALSA's devices does not open. */
import { missingDevice } from "../device.ts";
import { Failure, Stream } from "./library.ts";
import { listCards } from "./names.ts";
import { PcmError } from "./pcm.ts";

export async function explain(error: unknown, direction: "output" | "input", name: string): Promise<string> {
  const what = `audio ${direction} "${name}"`;
  if (!(error instanceof PcmError)) return `${what} cannot be opened: ${(error as Error).message}`;
  if (error.code === Failure.BUSY) {
    const other = name === "default" ? "" : ', or use the device "default"';
    return `waiting for ${what}, which another program holds; close that${other}`;
  }
  const cards = name === "default" ? await listCards(direction === "input" ? Stream.CAPTURE : Stream.PLAYBACK) : [];
  if (cards.length > 0) {
    const flag = direction === "input" ? "--input" : "--device";
    const choices = cards.sort((a, b) => Number(b.usb) - Number(a.usb)).map(({ id }) => `${flag} ${id}`).join(" or ");
    return `the system's default audio ${direction} does not open (${error.message}); name a card, with ${choices}`;
  }
  const missing = error.code === Failure.NO_ENTRY || error.code === Failure.NO_DEVICE;
  return missingDevice(direction, name, missing ? undefined : error.message);
}
