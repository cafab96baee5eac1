/** A C++ compiler checks what the code says about C libraries against their own headers. */
import assert from "node:assert/strict";
import * as alsa from "../../io/audio/devices/alsa/library.ts";
import * as jack from "../../io/audio/devices/jack/library.ts";
import { STANDARD_SYMBOLS } from "../../io/audio/thread/c_library.ts";
import { SCHED_FIFO, SCHED_OTHER, SCHED_RESET_ON_FORK } from "../../io/audio/thread/realtime.ts";
import { I2C_SLAVE } from "../../io/oled/bridge/i2c.ts";
import * as input from "../../io/oled/bridge/input_device.ts";
import { runProgram } from "../support/cli.ts";
import { systemTest } from "../support/system.ts";

const HEADERS = [
  "jack/jack.h",
  "jack/midiport.h",
  "jack/thread.h",
  "alsa/asoundlib.h",
  "linux/i2c-dev.h",
  "linux/input.h",
  "malloc.h",
  "pthread.h",
  "sched.h",
];

/** Integers and pointers travel in the same registers, so widths are all that must agree. A result may be cut short. */
const SIGNATURE = `
#include <cstddef>
#include <string_view>
#include <type_traits>
#include <utility>
template <class T> constexpr int width() {
  if constexpr (std::is_void_v<T>) return 0;
  else return std::is_pointer_v<T> || std::is_integral_v<T> || std::is_enum_v<T> ? sizeof(T) : -1;
}
template <int... Widths> using List = std::integer_sequence<int, Widths...>;
template <int Result, int... Given, class R, class... P> constexpr bool fits(R (*)(P...)) {
  return Result <= width<R>() && std::is_same_v<List<Given...>, List<width<P>()...>>;
}
template <int Result, int... Given, class R, class... P> constexpr bool fits(R (*)(P..., ...)) {
  return fits<Result, Given...>((R (*)(P...)) nullptr);
}
`;

const WIDTHS: Record<string, number> = { void: 0, i32: 4, u32: 4, usize: 8, pointer: 8, buffer: 8 };

function signatures(symbols: Deno.ForeignLibraryInterface): string[] {
  return Object.entries(symbols).map(([key, symbol]) => {
    const name = symbol.name ?? key;
    if (!("parameters" in symbol)) return `std::is_function_v<decltype(${name})>`;
    return `fits<${[symbol.result, ...symbol.parameters].map((type) => WIDTHS[type as string])}>(${name})`;
  });
}

const constants = (values: Record<string, number | bigint>) =>
  Object.entries(values).map(([name, value]) => `${name} == ${value}`);

/** The claims that the compiler finds false. */
async function falseAmong(claims: string[]): Promise<string[]> {
  const source = HEADERS.map((header) => `#include <${header}>\n`).join("") + SIGNATURE +
    claims.map((claim, index) => `static_assert(${claim}, "claim ${index}");\n`).join("");
  const stdin = new TextEncoder().encode(source);
  const { stderr } = await runProgram("g++", ["-std=c++17", "-w", "-fsyntax-only", "-xc++", "-"], {
    stdin,
    env: { LC_ALL: "C" },
  });
  return Array.from(
    stderr.matchAll(/error: .*/g),
    ([error]) => claims[Number(error.match(/claim (\d+)/)?.[1])] ?? error,
  );
}

const NEEDS = ["g++", "/usr/include/jack", "/usr/include/alsa", "/usr/include/linux"];

systemTest("every foreign function, constant and structure is as its header has it", NEEDS, async () => {
  const wrongOnPurpose = ["fits<8,8,8>(jack_port_get_buffer)", "fits<8,8>(jack_activate)", "JackPortIsInput == 2"];
  const turningKeys = ["UP", "LEFT", "RIGHT", "DOWN", "VOLUMEDOWN", "VOLUMEUP"];
  const claims = [
    ...[jack.SYMBOLS, alsa.SYMBOLS, STANDARD_SYMBOLS].flatMap(signatures),
    ...constants({
      JackNoStartServer: jack.NO_START_SERVER,
      JackPortIsInput: jack.PortIs.INPUT,
      JackPortIsOutput: jack.PortIs.OUTPUT,
      JackPortIsPhysical: jack.PortIs.PHYSICAL,
      JackCaptureLatency: jack.LatencyMode.CAPTURE,
      JackPlaybackLatency: jack.LatencyMode.PLAYBACK,
      JackTransportStopped: jack.TransportIs.STOPPED,
      JackTransportRolling: jack.TransportIs.ROLLING,
      JackPositionBBT: jack.PositionHas.BEATS,
      JackBBTFrameOffset: jack.PositionHas.BEATS_OFFSET,
      JackTickDouble: jack.PositionHas.FINE_TICK,
      "sizeof(jack_position_t)": jack.POSITION_BYTES,
      SND_PCM_STREAM_PLAYBACK: alsa.Stream.PLAYBACK,
      SND_PCM_STREAM_CAPTURE: alsa.Stream.CAPTURE,
      SND_PCM_NONBLOCK: alsa.OPEN_NONBLOCK,
      SND_PCM_NO_AUTO_CHANNELS: alsa.OPEN_NO_AUTO_CHANNELS,
      SND_PCM_ACCESS_RW_INTERLEAVED: alsa.ACCESS_RW_INTERLEAVED,
      SND_PCM_FORMAT_FLOAT_LE: alsa.FORMAT_FLOAT_LE,
      "-ENOENT": alsa.Failure.NO_ENTRY,
      "-EAGAIN": alsa.Failure.AGAIN,
      "-EBUSY": alsa.Failure.BUSY,
      "-ENODEV": alsa.Failure.NO_DEVICE,
      "-ECONNREFUSED": alsa.Failure.REFUSED,
      "-EHOSTDOWN": alsa.Failure.HOST_DOWN,
      SCHED_OTHER,
      SCHED_FIFO,
      SCHED_RESET_ON_FORK,
      I2C_SLAVE,
      EV_KEY: input.EV_KEY,
      EV_REL: input.EV_REL,
      REL_WHEEL_HI_RES: input.FIRST_FINE_AXIS,
      "sizeof(input_event)": input.EVENT_BYTES,
    }),
    ...Object.entries(jack.PositionAt).map(([field, at]) => `offsetof(jack_position_t, ${field}) == ${at}`),
    ...Array.from(input.TURNING_KEYS.keys(), (code, index) => `KEY_${turningKeys[index]} == ${code}`),
    `std::string_view(JACK_DEFAULT_AUDIO_TYPE) == "${jack.AUDIO_TYPE}"`,
    `std::string_view(JACK_DEFAULT_MIDI_TYPE) == "${jack.MIDI_TYPE}"`,
    // What the code takes for granted where it reads and writes memory itself.
    "std::is_same_v<jack_default_audio_sample_t, float>",
    "sizeof(jack_midi_event_t) == 24 && offsetof(jack_midi_event_t, size) == 8",
    "offsetof(jack_midi_event_t, buffer) == 16",
    "sizeof(jack_latency_range_t) == 8 && offsetof(jack_latency_range_t, max) == 4",
    "offsetof(input_event, type) == 16 && offsetof(input_event, code) == 18 && offsetof(input_event, value) == 20",
    "sizeof(snd_pcm_uframes_t) == 8 && sizeof(sched_param) == 4 && sizeof(time_t) == 8",
  ];
  assert.deepEqual(await falseAmong([...claims, ...wrongOnPurpose]), wrongOnPurpose);
});
