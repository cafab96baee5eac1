/** What the back ends have in common. */
import { type CvWiring, type Patchbay, UNWIRED } from "../../cv/patchbay.ts";
import type { AudioLink } from "../link/link.ts";
import type { ChannelPair, DirectOutputs } from "./direct_outputs.ts";

export const BACKEND_CHOICES = ["auto", "jack", "system", "none"] as const;
export type BackendName = Exclude<typeof BACKEND_CHOICES[number], "auto">;

export const DEFAULT_RATE = 48_000;
export const DEFAULT_BUFFER = 256;

export interface AudioOptions {
  /** `auto` takes a running JACK server, else the system's device, else `none`. */
  readonly backend?: typeof BACKEND_CHOICES[number];
  /** The instrument's name, which other programs see. */
  readonly name?: string;
  /** An output device, or under JACK the client to connect to. Part of its name will do. */
  readonly device?: string;
  /** Frames a callback. JACK's is set by its server. */
  readonly buffer?: number;
  /** The rate of `none`, and the one that an ALSA device is asked for. Otherwise it follows the device. */
  readonly rate?: number;
  /** The device's channels for left and right, counted from 1. */
  readonly outputChannels?: ChannelPair;
  /** More of its channels, which go to the direct parts in order. Under JACK each has ports instead. */
  readonly directChannels?: readonly ChannelPair[];
  /** `DEVICE` or `DEVICE:CHANNEL`. Without it no input is opened. */
  readonly input?: string;
  /** Says which channels carry CV. Without it, none does until `LiveSynth.patchbay` is filled. */
  readonly patchbay?: Patchbay;
}

/** MIDI that comes and goes with the audio, as JACK's does. */
export interface DeviceMidi {
  /** Says which source number its messages carry, whether they are heard and whether they are copied to the output. */
  configure(source: number, enabled: boolean, thru: boolean): void;
  /** The sysex messages, whole or in pieces, that have come in since the last call, and any that must follow them. */
  takeSysex(): Uint8Array[];
  /** Says that so many of those have now acted, or never will. */
  settle(count: number): void;
  /** Whether a sender has been disconnected, or its active sensing has stopped, since the last call. Call it often. */
  takeUnplugged(): boolean;
  send(bytes: Uint8Array): void;
}

/** A device that is open. It is silent until `start`, and is used once. */
export interface AudioDevice {
  readonly backend: BackendName;
  readonly name: string | null;
  readonly rate: number;
  /** Seconds from handing over a block to hearing it, where the system reports them. */
  readonly latency?: number;
  /** The input that is being heard. */
  readonly input: string | null;
  /** What is wrong while it plays, each with its remedy. */
  readonly problems: readonly string[];
  readonly midi?: DeviceMidi;
  /** The jacks whose blocks follow the audio's, in and out. */
  readonly cv?: CvWiring;
  /** Without any, direct parts play in the mix. */
  readonly direct?: DirectOutputs;
  /** Starts an audio thread. */
  start(link: AudioLink): Promise<void>;
  /** Called a few times a second. Gives the reason if the device has to be opened anew. */
  check(): Promise<string | undefined>;
  /** May be called again. */
  close(): Promise<void>;
}

/** Opens a device, or throws an error that says why not and what to do. Lasts over reconnections. */
export type DeviceOpener = () => Promise<AudioDevice>;

export interface ListedDevice {
  /** What to give to `--device` or `--input`. */
  readonly name: string;
  readonly description: string;
}

export interface DeviceListing {
  readonly outputs: readonly ListedDevice[];
  readonly inputs: readonly ListedDevice[];
}

/** The CV that is assigned to one of the system's devices, but for outputs on channels that carry sound. */
export function assignedCv(
  name: string,
  { patchbay, outputChannels = [1, 2], directChannels }: AudioOptions,
): CvWiring {
  return patchbay?.forSystem(name, outputChannels, directChannels?.flat()) ?? UNWIRED;
}

/** What to say while a device is not there. */
export function missingDevice(direction: "output" | "input", name: string, cause?: string): string {
  const because = cause ? ` (${cause})` : "";
  return name === "default"
    ? `the system has no audio ${direction}${because}; plug in a sound card or start the sound server`
    : `waiting for audio ${direction} "${name}"${because}; "quadrature devices" lists what is here`;
}

export function noSuchChannel(channel: number, channels: number): string {
  return `it has no channel ${channel}; ${channels > 1 ? `choose from 1 to ${channels}` : "it has only channel 1"}`;
}

/** The one that is called `wanted`, or else the first whose name contains it, in any case. */
export function findByName<T>(
  candidates: readonly T[],
  wanted: string,
  nameOf: (candidate: T) => string,
): T | undefined {
  return candidates.find((candidate) => nameOf(candidate) === wanted) ??
    candidates.find((candidate) => nameOf(candidate).toLowerCase().includes(wanted.toLowerCase()));
}

/** Splits `DEVICE[:CHANNEL]`. The channel is counted from 1. */
export function parseInput(input: string): { device: string; channel: number } {
  const [, device = input, channel = "1"] = input.match(/^(.+):([1-9]\d*)$/) ?? [];
  return { device, channel: Number(channel) };
}
