/** libjack, or PipeWire's stand-in for it. The constants are those of jack/types.h. */
import { openLibrary } from "../../thread/c_library.ts";

export const NO_START_SERVER = 0x01;
export const PortIs = { INPUT: 0x1, OUTPUT: 0x2, PHYSICAL: 0x4 } as const;
export const LatencyMode = { CAPTURE: 0, PLAYBACK: 1 } as const;
export const TransportIs = { STOPPED: 0, ROLLING: 1 } as const;
/** Bits of a position's `valid`. */
export const PositionHas = { BEATS: 0x10, BEATS_OFFSET: 0x40, FINE_TICK: 0x200 } as const;
/** Offsets in a `jack_position_t`, by the names of its fields. */
export const PositionAt = {
  frame: 20,
  valid: 24,
  bar: 28,
  beat: 32,
  tick: 36,
  beats_per_bar: 48,
  beat_type: 52,
  ticks_per_beat: 56,
  beats_per_minute: 64,
  bbt_offset: 88,
  tick_double: 100,
} as const;
export const POSITION_BYTES = 136;
export const AUDIO_TYPE = "32 bit float mono audio";
export const MIDI_TYPE = "8 bit raw midi";

const PATHS: Readonly<Record<string, readonly string[]>> = {
  darwin: ["libjack.0.dylib", "/usr/local/lib/libjack.0.dylib", "/opt/homebrew/lib/libjack.0.dylib"],
  windows: ["libjack64.dll"],
};

// What waits for the server is `nonblocking`, so that a server that hangs does not take the service with it.
export const SYMBOLS = {
  jack_client_open: { parameters: ["buffer", "i32", "buffer"], result: "usize", nonblocking: true },
  jack_client_close: { parameters: ["usize"], result: "i32", nonblocking: true },
  jack_activate: { parameters: ["usize"], result: "i32", nonblocking: true },
  jack_connect: { parameters: ["usize", "buffer", "buffer"], result: "i32", nonblocking: true },
  jack_port_register: {
    parameters: ["usize", "buffer", "buffer", "usize", "usize"],
    result: "usize",
    nonblocking: true,
  },
  jack_get_client_name: { parameters: ["usize"], result: "usize" },
  jack_get_sample_rate: { parameters: ["usize"], result: "u32" },
  jack_get_buffer_size: { parameters: ["usize"], result: "u32" },
  jack_client_real_time_priority: { parameters: ["usize"], result: "i32" },
  jack_client_thread_id: { parameters: ["usize"], result: "usize" },
  jack_set_process_callback: { parameters: ["usize", "usize", "usize"], result: "i32" },
  jack_set_freewheel_callback: { parameters: ["usize", "usize", "usize"], result: "i32" },
  jack_set_latency_callback: { parameters: ["usize", "usize", "usize"], result: "i32" },
  jack_port_get_latency_range: { parameters: ["usize", "i32", "buffer"], result: "void" },
  jack_port_set_latency_range: { parameters: ["usize", "i32", "buffer"], result: "void" },
  jack_on_shutdown: { parameters: ["usize", "pointer", "buffer"], result: "void" },
  jack_get_ports: { parameters: ["usize", "usize", "buffer", "usize"], result: "usize" },
  jack_port_connected: { parameters: ["usize"], result: "i32" },
  jack_port_name: { parameters: ["usize"], result: "usize" },
  jack_port_get_all_connections: { parameters: ["usize", "usize"], result: "usize" },
  jack_free: { parameters: ["usize"], result: "void" },
  jack_set_error_function: { parameters: ["pointer"], result: "void" },
  jack_set_info_function: { parameters: ["pointer"], result: "void" },
  /** The address of a function that ignores its arguments and changes nothing. */
  doNothing: { name: "jack_client_name_size", type: "pointer" },

  jack_last_frame_time: { parameters: ["usize"], result: "i32" },
  jack_transport_query: { parameters: ["usize", "buffer"], result: "i32" },
  jack_port_get_buffer: { parameters: ["usize", "u32"], result: "usize" },
  jack_midi_get_event_count: { parameters: ["usize"], result: "u32" },
  jack_midi_event_get: { parameters: ["buffer", "usize", "u32"], result: "i32" },
  jack_midi_clear_buffer: { parameters: ["usize"], result: "void" },
  jack_midi_event_write: { parameters: ["usize", "u32", "buffer", "usize"], result: "i32" },
} as const;

export type JackLibrary = Deno.DynamicLibrary<typeof SYMBOLS>["symbols"];

/** What to do, in the words of each system, when there is no JACK and when no server runs. */
export function jackAdvice(os: string = Deno.build.os): { install: string; start: string } {
  if (os === "linux") {
    return { install: "install jackd2 or pipewire-jack", start: "start one, or for PipeWire run under pw-jack" };
  }
  if (os === "darwin") {
    return {
      install: 'get it from jackaudio.org or with "brew install jack"',
      start: "start one with QjackCtl or jackd",
    };
  }
  return { install: "get the 64-bit installer from jackaudio.org", start: "start one with QjackCtl" };
}

let library: JackLibrary | undefined;

/** Throws if JACK is not installed. */
export function jackLibrary(): JackLibrary {
  library ??= openLibrary(PATHS[Deno.build.os] ?? ["libjack.so.0"], SYMBOLS);
  if (!library) throw new Error(`JACK is not installed; ${jackAdvice().install} to use it`);
  return library;
}
