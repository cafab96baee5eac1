/** Opens one of ALSA's devices for interleaved floats. */
import { cString, stringAt } from "../../thread/c_library.ts";
import { noSuchChannel } from "../device.ts";
import {
  ACCESS_RW_INTERLEAVED,
  alsaLibrary,
  Failure,
  FORMAT_FLOAT_LE,
  OPEN_NO_AUTO_CHANNELS,
  OPEN_NONBLOCK,
  Stream,
} from "./library.ts";
import { namesMatching } from "./names.ts";

export interface PcmRequest {
  readonly stream: Stream;
  readonly channels: number;
  /** For playback the device's nearest is taken. Capture has to match it, and is resampled if need be. */
  readonly rate: number;
  readonly period: number;
  /** The length of the device's whole buffer. */
  readonly periods: number;
}

/** An open device, as it can be posted to the audio thread. */
export interface Pcm {
  readonly name: string;
  readonly address: bigint;
  readonly channels: number;
  readonly rate: number;
  readonly period: number;
  readonly bufferFrames: number;
}

export class PcmError extends Error {
  constructor(readonly code: number, message = stringAt(alsaLibrary().snd_strerror(code))) {
    super(message);
  }
}

function check(code: number): void {
  if (code < 0) throw new PcmError(code);
}

/** Left alone, ALSA starts at the first block, both at the outset and after a dropout, with none in reserve. */
function startWhenQueued(address: bigint, frames: bigint): void {
  const alsa = alsaLibrary();
  const params = new Uint8Array(alsa.snd_pcm_sw_params_sizeof());
  check(alsa.snd_pcm_sw_params_current(address, params));
  check(alsa.snd_pcm_sw_params_set_start_threshold(address, params, frames));
  check(alsa.snd_pcm_sw_params(address, params));
}

async function configure(name: string, address: bigint, request: PcmRequest): Promise<Pcm> {
  const alsa = alsaLibrary();
  const { channels, stream } = request;
  const params = new Uint8Array(alsa.snd_pcm_hw_params_sizeof());
  const rate = Uint32Array.of(request.rate);
  const period = BigUint64Array.of(BigInt(request.period));
  check(alsa.snd_pcm_hw_params_any(address, params));
  check(alsa.snd_pcm_hw_params_set_access(address, params, ACCESS_RW_INTERLEAVED));
  check(alsa.snd_pcm_hw_params_set_format(address, params, FORMAT_FLOAT_LE));
  check(alsa.snd_pcm_hw_params_set_channels(address, params, channels));
  if (stream === Stream.CAPTURE) check(alsa.snd_pcm_hw_params_set_rate(address, params, request.rate, 0));
  else {
    check(alsa.snd_pcm_hw_params_set_rate_resample(address, params, 0));
    check(alsa.snd_pcm_hw_params_set_rate_near(address, params, rate, null));
  }
  check(alsa.snd_pcm_hw_params_set_period_size_near(address, params, period, null));
  const buffer = BigUint64Array.of(period[0] * BigInt(request.periods));
  check(alsa.snd_pcm_hw_params_set_buffer_size_near(address, params, buffer));
  check(await alsa.snd_pcm_hw_params(address, params));
  if (stream === Stream.PLAYBACK) startWhenQueued(address, buffer[0] - buffer[0] % period[0]);
  return { name, address, channels, rate: rate[0], period: Number(period[0]), bufferFrames: Number(buffer[0]) };
}

async function openHandle(path: string, stream: Stream, mode = 0): Promise<bigint> {
  const handle = new BigUint64Array(new ArrayBuffer(8));
  check(await alsaLibrary().snd_pcm_open(handle, cString(path), stream, OPEN_NONBLOCK | mode));
  return handle[0];
}

/**
 * A name such as `plughw:` would accept any number of channels, unless it is opened so as not to convert them. That
 * handle is only asked, since libasound can abort when it is set up.
 */
async function checkChannels(name: string, { stream, channels }: PcmRequest): Promise<void> {
  // A mono output, such as a headset, gets the mean of the two sides.
  const fewest = stream === Stream.PLAYBACK ? 2 : 1;
  if (channels <= fewest) return;
  const alsa = alsaLibrary();
  const address = await openHandle(name, stream, OPEN_NO_AUTO_CHANNELS);
  const params = new Uint8Array(alsa.snd_pcm_hw_params_sizeof());
  const most = Uint32Array.of(channels);
  if (alsa.snd_pcm_hw_params_any(address, params) >= 0) alsa.snd_pcm_hw_params_get_channels_max(params, most);
  await alsa.snd_pcm_close(address);
  if (channels > most[0]) throw new RangeError(noSuchChannel(channels, Math.max(fewest, most[0])));
}

async function openExactly(name: string, request: PcmRequest, converted = false): Promise<Pcm> {
  if (!converted) await checkChannels(name, request);
  const address = await openHandle(converted ? `plug:${JSON.stringify(name)}` : name, request.stream);
  try {
    return await configure(name, address, request);
  } catch (error) {
    await alsaLibrary().snd_pcm_close(address);
    // Few cards take floats, so ALSA is asked to convert.
    if (converted || !(error instanceof PcmError)) throw error;
    return await openExactly(name, request, true);
  }
}

/** Opens the device that ALSA calls `wanted`, or else the first with that in its name or description. */
export async function openPcm(wanted: string, request: PcmRequest): Promise<Pcm> {
  try {
    return await openExactly(wanted, request);
  } catch (error) {
    // ALSA decides only once whether the default is a sound server, unless it is told to forget.
    alsaLibrary().snd_config_update_free_global();
    if (wanted === "default" || !(error instanceof PcmError) || error.code !== Failure.NO_ENTRY) throw error;
    const [best, shared] = await namesMatching(wanted, request.stream);
    if (!best) throw error;
    return await openExactly(best, request).catch((error) => {
      // Other programs may be mixing into the card.
      if (shared && error instanceof PcmError) return openExactly(shared, request);
      throw error;
    });
  }
}

/** Opens an input with at least `request.channels`. */
export async function openCapture(wanted: string, request: Omit<PcmRequest, "stream">): Promise<Pcm> {
  const open = (channels: number): Promise<Pcm> => openPcm(wanted, { ...request, stream: Stream.CAPTURE, channels });
  // Asked for one channel, ALSA or a sound server would mix all of them into it.
  return request.channels > 1 ? await open(request.channels) : await open(2).catch(() => open(1));
}

export async function closePcm({ address }: Pcm): Promise<void> {
  await alsaLibrary().snd_pcm_close(address);
}
