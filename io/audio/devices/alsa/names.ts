/** The devices that ALSA lists, and which of them a user means. */
import { addressesAt, cString, stringAt } from "../../thread/c_library.ts";
import type { DeviceListing, ListedDevice } from "../device.ts";
import { alsaLibrary, Stream } from "./library.ts";

/** Ways to a card that convert or mix, and so hide its buffer size and most of its channels. */
const INDIRECT = /^(?:default|sysdefault|dmix|dsnoop|front|plughw):CARD=([^,]+)(?:,DEV=(\d+))?$/;
/** Converters and surround layouts, which ALSA lists beside the devices. */
const NOT_DEVICES = /^(null|lavrate|samplerate|speex|speexrate|upmix|vdownmix|oss|jack|a52|usbstream|surround\d+)(:|$)/;

export async function listPcms(): Promise<DeviceListing> {
  const alsa = alsaLibrary();
  const list = new BigUint64Array(new ArrayBuffer(8));
  const listing = { outputs: [] as ListedDevice[], inputs: [] as ListedDevice[] };
  if (await alsa.snd_device_name_hint(-1, cString("pcm"), list) < 0) return listing;
  for (const hint of addressesAt(list[0])) {
    const [name, description, direction] = ["NAME", "DESC", "IOID"].map((field) => {
      const address = alsa.snd_device_name_get_hint(hint, cString(field));
      const text = stringAt(address);
      alsa.free(address);
      return text.replaceAll("\n", "; ");
    });
    if (NOT_DEVICES.test(name)) continue;
    if (direction !== "Input") listing.outputs.push({ name, description });
    if (direction !== "Output") listing.inputs.push({ name, description });
  }
  alsa.snd_device_name_free_hint(list[0]);
  return listing;
}

async function listFor(stream: Stream): Promise<readonly ListedDevice[]> {
  const { inputs, outputs } = await listPcms();
  return stream === Stream.CAPTURE ? inputs : outputs;
}

/** The card's own name, which most systems leave out of the list. Any other name stands for itself. */
function directName(name: string): string {
  const [, card, device = "0"] = INDIRECT.exec(name) ?? [];
  return card ? `hw:CARD=${card},DEV=${device}` : name;
}

/** The names to try, best first, for the first device with `part` in its name or description. */
export async function namesMatching(part: string, stream: Stream): Promise<string[]> {
  const found = (await listFor(stream))
    .find(({ name, description }) => `${name}\n${description}`.toLowerCase().includes(part.toLowerCase()));
  return found ? [...new Set([directName(found.name), found.name])] : [];
}

export interface Card {
  readonly id: string;
  /** What opens it directly. */
  readonly name: string;
  readonly usb: boolean;
}

export async function listCards(stream: Stream): Promise<Card[]> {
  const cards = new Map<string, Card>();
  for (const { name, description } of await listFor(stream)) {
    const id = /:CARD=([^,]+)/.exec(name)?.[1];
    // The kernel's driver gives that name to every USB card's stream.
    if (id && !cards.has(id)) cards.set(id, { id, name: directName(name), usb: description.includes("USB Audio") });
  }
  return [...cards.values()];
}
