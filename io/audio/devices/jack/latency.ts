/** Tells JACK how long a signal takes through the instrument, so that a DAW can make up for it. */
import { jackLibrary, LatencyMode } from "./library.ts";

/** By their addresses. */
export interface LatencyPorts {
  readonly inputs: readonly bigint[];
  /** The outputs that lag by the limiter's look-ahead. */
  readonly sound: readonly bigint[];
  /** MIDI and CV, which do not. */
  readonly control: readonly bigint[];
}

type Range = readonly [least: number, most: number];

/** What JACK's latency callback must do: carry the ranges of one side's ports over to the other's. */
export function passLatency(mode: number, { inputs, sound, control }: LatencyPorts, lookAhead: number): void {
  const jack = jackLibrary();
  const read = (ports: readonly bigint[], added: number): Range[] =>
    ports.filter((port) => jack.jack_port_connected(port) > 0).map((port) => {
      const range = new Uint32Array(2);
      jack.jack_port_get_latency_range(port, mode, range);
      return [range[0] + added, range[1] + added];
    });
  const write = (ports: readonly bigint[], ranges: readonly Range[], otherwise: number): void => {
    const bounds = ranges.length > 0 ? ranges.flat() : [otherwise];
    const range = Uint32Array.of(Math.min(...bounds), Math.max(...bounds));
    for (const port of ports) jack.jack_port_set_latency_range(port, mode, range);
  };
  if (mode === LatencyMode.PLAYBACK) return write(inputs, [...read(sound, lookAhead), ...read(control, 0)], lookAhead);
  write(sound, read(inputs, lookAhead), lookAhead);
  write(control, read(inputs, 0), 0);
}
