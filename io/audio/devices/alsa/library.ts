/** The PCM part of libasound, which also leads to PulseAudio and PipeWire. The constants are those of alsa/pcm.h. */
import { openLibrary } from "../../thread/c_library.ts";

export const Stream = { PLAYBACK: 0, CAPTURE: 1 } as const;
export type Stream = typeof Stream[keyof typeof Stream];
export const OPEN_NONBLOCK = 1;
export const OPEN_NO_AUTO_CHANNELS = 0x20000;
export const ACCESS_RW_INTERLEAVED = 3;
export const FORMAT_FLOAT_LE = 14;
/** As ALSA returns them. */
export const Failure = { NO_ENTRY: -2, AGAIN: -11, BUSY: -16, NO_DEVICE: -19, REFUSED: -111, HOST_DOWN: -112 } as const;

export const SYMBOLS = {
  // Opening and closing may wait for a sound server.
  snd_pcm_open: { parameters: ["buffer", "buffer", "i32", "i32"], result: "i32", nonblocking: true },
  snd_pcm_close: { parameters: ["usize"], result: "i32", nonblocking: true },
  snd_pcm_hw_params: { parameters: ["usize", "buffer"], result: "i32", nonblocking: true },
  snd_device_name_hint: { parameters: ["i32", "buffer", "buffer"], result: "i32", nonblocking: true },
  snd_device_name_get_hint: { parameters: ["usize", "buffer"], result: "usize" },
  snd_device_name_free_hint: { parameters: ["usize"], result: "i32" },
  free: { parameters: ["usize"], result: "void" },
  snd_config_update_free_global: { parameters: [], result: "i32" },
  snd_strerror: { parameters: ["i32"], result: "usize" },
  snd_lib_error_set_handler: { parameters: ["pointer"], result: "i32" },
  /** The address of a function that ignores its arguments and changes nothing. */
  doNothing: { name: "snd_asoundlib_version", type: "pointer" },

  snd_pcm_hw_params_sizeof: { parameters: [], result: "u32" },
  snd_pcm_hw_params_any: { parameters: ["usize", "buffer"], result: "i32" },
  snd_pcm_hw_params_get_channels_max: { parameters: ["buffer", "buffer"], result: "i32" },
  snd_pcm_hw_params_set_access: { parameters: ["usize", "buffer", "i32"], result: "i32" },
  snd_pcm_hw_params_set_format: { parameters: ["usize", "buffer", "i32"], result: "i32" },
  snd_pcm_hw_params_set_channels: { parameters: ["usize", "buffer", "u32"], result: "i32" },
  snd_pcm_hw_params_set_rate: { parameters: ["usize", "buffer", "u32", "i32"], result: "i32" },
  snd_pcm_hw_params_set_rate_resample: { parameters: ["usize", "buffer", "u32"], result: "i32" },
  snd_pcm_hw_params_set_rate_near: { parameters: ["usize", "buffer", "buffer", "buffer"], result: "i32" },
  snd_pcm_hw_params_set_period_size_near: { parameters: ["usize", "buffer", "buffer", "buffer"], result: "i32" },
  snd_pcm_hw_params_set_buffer_size_near: { parameters: ["usize", "buffer", "buffer"], result: "i32" },
  snd_pcm_sw_params_sizeof: { parameters: [], result: "u32" },
  snd_pcm_sw_params_current: { parameters: ["usize", "buffer"], result: "i32" },
  snd_pcm_sw_params_set_start_threshold: { parameters: ["usize", "buffer", "usize"], result: "i32" },
  snd_pcm_sw_params: { parameters: ["usize", "buffer"], result: "i32" },

  // These return C longs, whose low 32 bits say it all and need no bigint.
  snd_pcm_wait: { parameters: ["usize", "i32"], result: "i32" },
  snd_pcm_avail_update: { parameters: ["usize"], result: "i32" },
  snd_pcm_writei: { parameters: ["usize", "buffer", "usize"], result: "i32" },
  snd_pcm_readi: { parameters: ["usize", "buffer", "usize"], result: "i32" },
  snd_pcm_start: { parameters: ["usize"], result: "i32" },
  snd_pcm_recover: { parameters: ["usize", "i32", "i32"], result: "i32" },
} as const;

export type AlsaLibrary = Deno.DynamicLibrary<typeof SYMBOLS>["symbols"];

let library: AlsaLibrary | undefined;

/** Throws if ALSA is not installed. */
export function alsaLibrary(): AlsaLibrary {
  library ??= openLibrary(["libasound.so.2"], SYMBOLS);
  if (!library) throw new Error("ALSA is not installed; install libasound2 to use the system's sound");
  if (!Deno.env.get("QUADRATURE_DEBUG")) library.snd_lib_error_set_handler(library.doNothing);
  return library;
}
