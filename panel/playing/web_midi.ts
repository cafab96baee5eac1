/** Web MIDI: passes on what a keyboard plugged into this computer plays. */
import { signal } from "@preact/signals";
import { OUTPUT_MARK } from "../../io/midi/port_names.ts";
import { complain } from "../model/messages.ts";
import { remembered } from "../model/remembered.ts";
import { client } from "../model/service.ts";
import { listenIfSilent } from "./listen.ts";
import { releaseFor } from "./releases.ts";

export const webMidiWanted = remembered("localStorage", "web_midi", false);
export const webMidiInputs = signal<readonly string[]>([]);

/** By port, the messages that would let go of all that it holds. */
const releases = new Map<MIDIInput, Map<string, number[]>>();
let access: MIDIAccess | undefined;

function open(port: MIDIInput): void {
  const held = new Map<string, number[]>();
  releases.set(port, held);
  port.onmidimessage = ({ data }) => {
    if (!data || !client.sendMidi(data)) return;
    const key = releaseFor(data);
    if (!key?.holds) return void held.delete(String(key?.release));
    held.set(String(key.release), key.release);
    listenIfSilent();
  };
}

function close(port: MIDIInput): void {
  port.onmidimessage = null;
  for (const release of releases.get(port)!.values()) client.sendMidi(release);
  releases.delete(port);
}

function refresh(): void {
  // An instrument's output would feed its thru back to it.
  const isOwn = ({ name }: MIDIInput): boolean => Boolean(name?.includes(OUTPUT_MARK));
  const present = webMidiWanted.value ? [...access?.inputs.values() ?? []] : [];
  const wanted = present.filter((port) => port.state === "connected" && !isOwn(port));
  for (const port of [...releases.keys()]) if (!wanted.includes(port)) close(port);
  for (const port of wanted) if (!releases.has(port)) open(port);
  webMidiInputs.value = wanted.map(({ name, id }) => name ?? id);
}

/** The browser asks the player's leave the first time. */
export async function switchWebMidi(on: boolean): Promise<void> {
  webMidiWanted.value = on;
  try {
    if (on) access ??= Object.assign(await navigator.requestMIDIAccess(), { onstatechange: refresh });
  } catch (error) {
    webMidiWanted.value = false;
    complain(
      "requestMIDIAccess" in navigator
        ? `The browser refused Web MIDI: ${(error as Error).message}`
        : "This browser offers no Web MIDI here; it needs Chrome, Edge or Firefox, on localhost or HTTPS",
    );
  }
  refresh();
}
