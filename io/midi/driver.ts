/** The system's MIDI ports, through RtMidi. */
import type { DeviceListing } from "../audio/devices/device.ts";
import { exists } from "../files/disk.ts";
import { connectionsOf } from "./alsa_connections.ts";
import type { DriverInput, DriverOutput, DriverPort } from "./driver_ports.ts";
import { paced } from "./paced_output.ts";
import { describePorts } from "./port_names.ts";

export interface Driver {
  readonly Input: new () => DriverInput;
  readonly Output: new () => DriverOutput;
  /** What the port at an address is connected to, where the system tells. */
  readonly connectionsOf?: (address: string) => string[] | undefined;
  /** Whether closing an input that has been unplugged can end the process. */
  readonly crashesOnUnplugged?: boolean;
}

export const HAS_VIRTUAL_PORTS = Deno.build.os !== "windows";

/** Why there can be no MIDI, if that shows without loading the driver, which would complain on standard error. */
export function missingMidiSystem(): string | undefined {
  if (Deno.build.os !== "linux" || exists("/dev/snd/seq")) return undefined;
  return 'no MIDI ports, because there is no ALSA sequencer; load it with "sudo modprobe snd-seq", or in a container ' +
    "pass --device /dev/snd";
}

export function driverFailure(error: unknown): string {
  const remedy = Deno.build.os === "linux" ? "; install libasound2, and join the audio group" : "";
  return `no MIDI ports, because the MIDI system cannot be opened (${
    (error as Error).message.split("\n")[0]
  })${remedy}`;
}

export async function loadDriver(): Promise<Driver> {
  const { Input, Output } = await import("@julusian/midi/lazy");
  if (Deno.build.os === "linux") return { Input, Output: paced(Output), connectionsOf };
  return { Input, Output, crashesOnUnplugged: Deno.build.os === "windows" };
}

/** The ports that `lister` could open. One that goes while they are counted has an empty name. */
export function listAddresses(lister: DriverPort): string[] {
  return Array.from({ length: lister.getPortCount() }, (_, index) => lister.getPortName(index));
}

/** Opens the port at `address`, or the one that is the `twin`th of that name where the system lets names repeat. */
export function openAddress(port: DriverPort, address: string, twin = 0): void {
  const index = listAddresses(port).flatMap((other, index) => other === address ? [index] : [])[twin];
  if (index === undefined) throw new Error("it has gone");
  port.openPort(index);
}

/** The ports that are here now. Throws, with the remedy, if there is no MIDI system. */
export async function listMidi(): Promise<DeviceListing> {
  const missing = missingMidiSystem();
  if (missing) throw new Error(missing);
  const list = (lister: DriverPort): DeviceListing["inputs"] => {
    const ports = describePorts(listAddresses(lister));
    lister.destroy();
    return ports.map(({ name, kind }) => ({ name, description: kind }));
  };
  try {
    const { Input, Output } = await loadDriver();
    return { inputs: list(new Input()), outputs: list(new Output()) };
  } catch (error) {
    throw new Error(driverFailure(error));
  }
}
