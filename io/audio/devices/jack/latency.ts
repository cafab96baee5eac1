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

/** Those of the ports that are connected, with `added` frames. */
function rangesOf(ports: readonly bigint[], mode: number, added: number): Range[] {
  const jack = jackLibrary();
  return ports.filter((port) => jack.jack_port_connected(port) > 0).map((port) => {
    const range = new Uint32Array(2);
    jack.jack_port_get_latency_range(port, mode, range);
    return [range[0] + added, range[1] + added];
  });
}

/** What JACK's latency callback must do: carry the ranges of one side's ports over to the other's. */
export function passLatency(mode: number, { inputs, sound, control }: LatencyPorts, lookAhead: number): void {
  const write = (ports: readonly bigint[], ranges: readonly Range[], otherwise: number): void => {
    const bounds = ranges.length > 0 ? ranges.flat() : [otherwise];
    const range = Uint32Array.of(Math.min(...bounds), Math.max(...bounds));
    for (const port of ports) jackLibrary().jack_port_set_latency_range(port, mode, range);
  };
  if (mode === LatencyMode.PLAYBACK) {
    return write(inputs, [...rangesOf(sound, mode, lookAhead), ...rangesOf(control, mode, 0)], lookAhead);
  }
  write(sound, rangesOf(inputs, mode, lookAhead), lookAhead);
  write(control, rangesOf(inputs, mode, 0), 0);
}

/** From the engine to the loudspeakers, by the longest way. */
export function framesUntilHeard({ sound }: LatencyPorts, lookAhead: number): number {
  return Math.max(lookAhead, ...rangesOf(sound, LatencyMode.PLAYBACK, lookAhead).flat());
}
