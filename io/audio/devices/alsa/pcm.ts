/** Finding ALSA's devices, and opening one for interleaved floats. */
import { addressesAt, cString, stringAt } from "../../thread/c_library.ts";
import type { DeviceListing, ListedDevice } from "../device.ts";
import { ACCESS_RW_INTERLEAVED, alsaLibrary, Failure, FORMAT_FLOAT_LE, OPEN_NONBLOCK, Stream } from "./library.ts";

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

/** Converters and surround layouts, which ALSA lists beside the devices. */
const NOT_DEVICES = /^(null|lavrate|samplerate|speex|speexrate|upmix|vdownmix|oss|jack|a52|usbstream|surround\d+)(:|$)/;

export async function listPcms(): Promise<DeviceListing> {
  const alsa = alsaLibrary();
  const list = new BigUint64Array(new ArrayBuffer(8));
  const listing = { outputs: [] as ListedDevice[], inputs: [] as ListedDevice[] };
  if (await alsa.snd_device_name_hint(-1, cString("pcm"), list) < 0) return listing;
  for (const hint of addressesAt(list[0])) {
    const [name, description, direction] = ["NAME", "DESC", "IOID"].map((field) => {
      const address = alsa.snd_device_name_get_hint(hint, cString(field));
      const text = stringAt(address);
      alsa.free(address);
      return text.replaceAll("\n", "; ");
    });
    if (NOT_DEVICES.test(name)) continue;
    if (direction !== "Input") listing.outputs.push({ name, description });
    if (direction !== "Output") listing.inputs.push({ name, description });
  }
  alsa.snd_device_name_free_hint(list[0]);
  return listing;
}

function check(code: number): void {
  if (code < 0) throw new PcmError(code);
}

async function configure(name: string, address: bigint, request: PcmRequest): Promise<Pcm> {
  const alsa = alsaLibrary();
  const { channels, stream } = request;
  const params = new Uint8Array(alsa.snd_pcm_hw_params_sizeof());
  const most = new Uint32Array(1);
  const rate = Uint32Array.of(request.rate);
  const period = BigUint64Array.of(BigInt(request.period));
  check(alsa.snd_pcm_hw_params_any(address, params));
  check(alsa.snd_pcm_hw_params_get_channels_max(params, most));
  if (channels > most[0]) throw new RangeError(`it has no channel ${channels}; choose from 1 to ${most[0]}`);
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
  return { name, address, channels, rate: rate[0], period: Number(period[0]), bufferFrames: Number(buffer[0]) };
}

async function openExactly(name: string, request: PcmRequest, converted = false): Promise<Pcm> {
  const alsa = alsaLibrary();
  const handle = new BigUint64Array(new ArrayBuffer(8));
  const path = converted ? `plug:${JSON.stringify(name)}` : name;
  check(await alsa.snd_pcm_open(handle, cString(path), request.stream, OPEN_NONBLOCK));
  try {
    return await configure(name, handle[0], request);
  } catch (error) {
    await alsa.snd_pcm_close(handle[0]);
    // Few cards take floats, so ALSA is asked to convert. Asking that first would hide how many channels there are.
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
    const { inputs, outputs } = await listPcms();
    const found = (request.stream === Stream.CAPTURE ? inputs : outputs)
      .find(({ name, description }) => `${name}\n${description}`.toLowerCase().includes(wanted.toLowerCase()));
    if (!found) throw error;
    return await openExactly(found.name, request);
  }
}

export async function closePcm({ address }: Pcm): Promise<void> {
  await alsaLibrary().snd_pcm_close(address);
}
