/** Turns the system's port names into ones that last over replugging, and tells what is behind each. */
import { findByName } from "../audio/devices/device.ts";

export type PortKind = "hardware" | "software" | "virtual" | "jack";

export interface SystemPort {
  /** As the system gives it. Under ALSA it ends in numbers that change with each plugging. */
  readonly address: string;
  readonly name: string;
  readonly kind: "hardware" | "software";
  /** Whether `--midi all` takes it. */
  readonly automatic: boolean;
}

const ALSA_NAME = /^(.*?):(.*) (\d+):\d+$/;
/** ALSA numbers sound cards' clients from 16, and programs' from 128. */
const FIRST_CARD_CLIENT = 16;
const FIRST_PROGRAM_CLIENT = 128;
/** Ports that give back whatever is sent to them. */
const LOOPBACK = /midi through|\biac\b|loopmidi|loopbe/i;
/** Ports that come from no keyboard, and so need no soft takeover. */
const NOT_HARDWARE = /virtual raw midi|virmidi|network session|rtpmidi/i;
/**
 * Under ALSA, a program that opens a port through RtMidi gets a port of its own for the purpose, as we do. Listening
 * there would overhear what it sends elsewhere, and hear twice what it sends to us.
 */
const CONNECTION_END = /(^|:)RtMidi (in|out)put$/i;
/** Marks every instrument's output, so that none of them listens to another's unasked. */
export const OUTPUT_MARK = "quadrature out";

/** The mark comes first, because ALSA cuts a long name short. */
export function ownOutputName(instrument: string): string {
  return instrument === "quadrature" ? OUTPUT_MARK : `${OUTPUT_MARK} (${instrument})`;
}

function isInstrumentOutput(name: string): boolean {
  return name.startsWith(OUTPUT_MARK);
}

export function isLoopback(name: string): boolean {
  return LOOPBACK.test(name);
}

/**
 * The output of the device whose input is called `input`. The two may differ in a word: `MIDIIN2 (Keys)` and
 * `MIDIOUT2 (Keys)` on Windows, or `Keys DAW Out` and `Keys DAW In` on macOS.
 */
export function outputFor<Port extends { readonly name: string }>(
  input: string,
  outputs: readonly Port[],
): Port | undefined {
  const undirected = (name: string): string => name.replace(/\b(midi)?(in|out)(put)?(?![a-z])/gi, "$1*");
  return outputs.find(({ name }) => name === input) ??
    outputs.find(({ name }) => undirected(name) === undirected(input));
}

function describe(address: string): SystemPort {
  const [, client, port, number] = address.match(ALSA_NAME) ?? [];
  // RtMidi gives all its clients one name, so there only the port's says anything.
  const plain = client !== undefined && (port.startsWith(client) || client.startsWith("RtMidi "));
  const name = client === undefined ? address : plain ? port.trim() : `${client}:${port}`.trim();
  const card = client === undefined || (Number(number) >= FIRST_CARD_CLIENT && Number(number) < FIRST_PROGRAM_CLIENT);
  const hardware = card && !isLoopback(name) && !NOT_HARDWARE.test(name) && !isInstrumentOutput(name);
  return { address, name, kind: hardware ? "hardware" : "software", automatic: !isInstrumentOutput(name) };
}

/**
 * Describes the ports at these addresses, leaving out the instrument's `own`. Twins are told apart as `Keys` and
 * `Keys #2`, and a port that is in `known` keeps its name when its twin goes.
 */
export function describePorts(
  addresses: readonly string[],
  known: readonly SystemPort[] = [],
  own: readonly string[] = [],
): SystemPort[] {
  const unclaimed = [...known];
  const ports = addresses.map(describe).filter(({ name }) => !own.includes(name) && !CONNECTION_END.test(name));
  const kept = ports.map(({ address }) => {
    const index = unclaimed.findIndex((port) => port.address === address);
    return index < 0 ? undefined : unclaimed.splice(index, 1)[0];
  });
  const taken = new Set(kept.map((port) => port?.name));
  return ports.map((port, index) => {
    if (kept[index]) return kept[index];
    let name = port.name;
    for (let count = 2; taken.has(name); count++) name = `${port.name} #${count}`;
    taken.add(name);
    return { ...port, name };
  });
}

/** Which inputs to listen to. */
export interface PortChoice {
  /** `all`, `virtual`, or part of a port's name. */
  readonly selection: string;
  /** Switches by name, which overrule the selection. */
  readonly ports: Readonly<Record<string, boolean>>;
}

export function isChosen(port: SystemPort, all: readonly SystemPort[], { selection, ports }: PortChoice): boolean {
  if (selection === "virtual") return false;
  if (selection !== "all" && findByName(all, selection, ({ name }) => name) === port) return true;
  if (selection === port.address) return true;
  return Object.hasOwn(ports, port.name) ? ports[port.name] : selection === "all" && port.automatic;
}
