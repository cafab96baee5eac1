/** Which of a device's channels carry which jacks. DC can burn a loudspeaker, so any doubt leaves a jack unwired. */
import type { CvInput, CvOutput } from "../../engine/cv/jacks.ts";

/** What the device is called under JACK, where every jack has a port of its own. */
export const JACK_DEVICE = "jack";

/** Each jack's channel, counted from 1. */
export interface Assignment {
  readonly inputs?: Readonly<Partial<Record<CvInput, number>>>;
  readonly outputs?: Readonly<Partial<Record<CvOutput, number>>>;
}

/** The part of an assignment that an open device carries. */
export interface CvWiring extends Required<Assignment> {
  /** The device's name in the settings, or `null` for one that can carry no CV. */
  readonly device: string | null;
  /** Why a jack that was assigned is off, each with its remedy. */
  readonly problems: readonly string[];
  /** The assignment that it was made from. */
  readonly asked: Assignment;
}

export const UNWIRED: CvWiring = { device: null, inputs: {}, outputs: {}, problems: [], asked: {} };

/** ALSA's names for the first PCM of a card. */
const ALSA_CARD = /^(?:hw|plughw|sysdefault|front):(?:CARD=)?([^,]+)(?:,(?:DEV=)?0)?$/;
/** Names that mean whichever device is the default or comes first, which may be another one tomorrow. */
const SHIFTING = /^(?:(?:default|sysdefault|pulse|pipewire|dmix|hw|plughw)$|\w+:(?:CARD=)?\d+(?:,|$))/i;

/** A card's id, or else the name itself. It is `null` if the name does not always mean the same device. */
export function lastingName(name: string): string | null {
  return SHIFTING.test(name) ? null : ALSA_CARD.exec(name)?.[1] ?? name;
}

/** "ES-8" is "hw:CARD=ES8,DEV=0". Part of a name never matches, for "ES8389" is a loudspeaker's codec. */
export function isSameDevice(first: string, second: string): boolean {
  const [a, b] = [first, second].map((name) => lastingName(name)?.toLowerCase().replace(/[\s-]/g, ""));
  return a !== undefined && a === b;
}

/** The key under which `devices` has a device, if it does. */
export function findDevice(devices: object, name: string): string | undefined {
  return Object.keys(devices).find((key) => isSameDevice(key, name));
}

export function hasChannels({ inputs, outputs }: Assignment): boolean {
  return Object.keys({ ...inputs, ...outputs }).length > 0;
}

export function isSameAssignment(first: Assignment, second: Assignment): boolean {
  const listed = ({ inputs = {}, outputs = {} }: Assignment): string =>
    JSON.stringify([inputs, outputs].map((jacks) => Object.entries(jacks).sort()));
  return listed(first) === listed(second);
}

/** Windows calls each side of a card by its socket and the card, as in "Speakers (ES-8)" and "Line (2- ES-8)". */
export function windowsCardOf(name: string): string | undefined {
  return /^[^(]+ \((.+)\)$/.exec(name)?.[1];
}

/** The key whose assignment a device takes: its own, or else its card's. */
function findAssigned(devices: object, name: string): string | undefined {
  const card = windowsCardOf(name)?.replace(/^\d+- /, "");
  return findDevice(devices, name) ?? (card === undefined ? undefined : findDevice(devices, card));
}

/** The channels in the order in which their blocks follow the audio's. */
export function channelsOf(wiring: CvWiring, side: keyof Assignment): number[] {
  return Object.values(wiring[side]);
}

/** Switches off the jacks whose channels `isBarred` picks, and says why. */
export function unwire(
  wiring: CvWiring,
  side: keyof Assignment,
  reason: string,
  isBarred: (channel: number) => boolean = () => true,
): CvWiring {
  const jacks = Object.entries(wiring[side]);
  const barred = jacks.filter(([, channel]) => isBarred(channel)).map(([jack]) => jack);
  if (barred.length === 0) return wiring;
  const subject = barred.length > 1 ? `${side} ${barred.join(", ")} are` : `${side.slice(0, -1)} ${barred[0]} is`;
  return {
    ...wiring,
    [side]: Object.fromEntries(jacks.filter(([jack]) => !barred.includes(jack))),
    problems: [...wiring.problems, `CV ${subject} off: ${reason}`],
  };
}

/** Holds the assignments, for each back end to look its device up in as it opens. */
export class Patchbay {
  devices: Readonly<Record<string, Assignment>> = {};

  forJack(): CvWiring {
    return this.wire(JACK_DEVICE);
  }

  /** For one of the system's devices, which has the stereo output on `audioChannels`. */
  forSystem(name: string, audioChannels: readonly number[], directChannels: readonly number[] = []): CvWiring {
    const device = lastingName(name);
    // ALSA has a device called "jack", which connects itself to the sound card.
    if (device === null || isSameDevice(device, JACK_DEVICE)) return UNWIRED;
    const reason = `the stereo output is on channels ${audioChannels.join(" and ")}; move it with --output-channels`;
    const wiring = unwire(this.wire(device), "outputs", reason, (channel) => audioChannels.includes(channel));
    const direct = `the direct outputs are on channels ${directChannels.join(", ")}; move them with --direct-channels`;
    return unwire(wiring, "outputs", direct, (channel) => directChannels.includes(channel));
  }

  /** Whether a device has to be opened anew to carry what is assigned to it now. */
  hasChanged({ device, asked }: CvWiring): boolean {
    return device !== null && !isSameAssignment(this.wire(device).asked, asked);
  }

  private wire(name: string): CvWiring {
    const key = findAssigned(this.devices, name);
    const { inputs = {}, outputs = {} } = key === undefined ? {} : this.devices[key];
    return { device: key ?? name, inputs, outputs, problems: [], asked: { inputs, outputs } };
  }
}
