import { entryPoint } from "../../../package_files.ts";
import { AudioWorker } from "../../thread/audio_worker.ts";
import { type AudioDevice, type AudioOptions, DEFAULT_BUFFER, DEFAULT_RATE } from "../device.ts";
import type { NoneSetup } from "./worker.ts";

/** Keeps real time with no sound card. It also stands in for a device that is away. */
export function noneDevice({ rate = DEFAULT_RATE, buffer = DEFAULT_BUFFER }: AudioOptions): AudioDevice {
  let worker: AudioWorker<NoneSetup> | undefined;
  return {
    backend: "none",
    name: null,
    rate,
    input: null,
    problems: [],
    start(link): Promise<void> {
      worker = new AudioWorker(entryPoint("io/audio/devices/none/worker.ts"), link, { memory: link.memory, buffer });
      return worker.ready;
    },
    check: () => Promise.resolve(undefined),
    close: () => Promise.resolve(worker?.terminate()),
  };
}
