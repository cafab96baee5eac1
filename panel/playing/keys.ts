/** The notes that this panel holds down, whether by pointer or by computer key. */
import { computed, signal } from "@preact/signals";
import { Controller, Status } from "../../engine/midi/controllers.ts";
import { clamp } from "../../engine/parameters/values.ts";
import { chosenPart } from "../model/parts.ts";
import { remembered } from "../model/remembered.ts";
import { client, connected, state } from "../model/service.ts";
import { listenIfSilent } from "./listen.ts";
import { sendMove, wheelsOf } from "./wheel_state.ts";

export const OCTAVES = { lowest: 0, highest: 7 };

/** The octave of the C under the computer's A key. */
export const octave = remembered("localStorage", "octave", 4);
export const velocity = remembered("localStorage", "velocity", 100);
export const heldNotes = signal<ReadonlySet<number>>(new Set());
export const sustaining = computed(() => wheelsOf(playingChannel.value).sustain);

/** A pointer's id or a key's code. */
type Finger = number | string;

/** Each keeps its note and channel, so it lifts what it pressed whatever has changed since. */
const fingers = new Map<Finger, { note: number; channel: number }>();
/** Where this panel has put the pedal down, if it has. */
let pedalChannel: number | undefined;

/** The chosen part's, or if that hears them all, the one that the instrument listens on. It counts from 0. */
export const playingChannel = computed(() => {
  const channels = [chosenPart.value?.channel, state.value?.settings.channel];
  return (channels.find((channel) => typeof channel === "number") ?? 1) - 1;
});

function isDown(note: number, channel: number): boolean {
  return [...fingers.values()].some((key) => key.note === note && key.channel === channel);
}

function count(): void {
  heldNotes.value = new Set(Array.from(fingers.values(), ({ note }) => note));
}

export function shiftOctave(step: number): void {
  octave.value = clamp(octave.value + step, OCTAVES.lowest, OCTAVES.highest);
}

export function press(finger: Finger, note: number, force: number = velocity.value): void {
  if (!connected.value || note > 127 || fingers.get(finger)?.note === note) return;
  listenIfSilent();
  const channel = playingChannel.value;
  // The new note goes first, so that a slide along the keys is legato.
  if (!isDown(note, channel)) client.sendMidi([Status.NOTE_ON | channel, note, force]);
  lift(finger);
  fingers.set(finger, { note, channel });
  count();
}

export function lift(finger: Finger): void {
  const key = fingers.get(finger);
  if (!key) return;
  fingers.delete(finger);
  count();
  if (!isDown(key.note, key.channel)) client.sendMidi([Status.NOTE_OFF | key.channel, key.note, 64]);
}

export function liftComputerKeys(): void {
  for (const finger of [...fingers.keys()]) if (typeof finger === "string") lift(finger);
}

export function sustain(down: boolean): void {
  const channel = pedalChannel ?? playingChannel.value;
  pedalChannel = down ? channel : undefined;
  sendMove(channel, [Status.CONTROLLER, Controller.SUSTAIN, down ? 127 : 0], { sustain: down });
}

export function liftAll(): void {
  for (const finger of [...fingers.keys()]) lift(finger);
  if (pedalChannel !== undefined) sustain(false);
}

// A page that has lost the keyboard or the pointer never hears of their release.
for (const event of ["blur", "pagehide"]) addEventListener(event, liftAll);
document.addEventListener("visibilitychange", liftAll);
connected.subscribe(liftAll);

// The pedal goes with the keys, or its button would hold notes on a part that is no longer shown.
playingChannel.subscribe(() => {
  if (pedalChannel === undefined) return;
  const stillDown = wheelsOf(pedalChannel).sustain;
  sustain(false);
  if (stillDown) sustain(true);
});
