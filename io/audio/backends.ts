/** The real back ends. Each is loaded only if it is tried. */
import type { AudioOptions, DeviceListing, DeviceOpener } from "./devices/device.ts";
import { noneDevice } from "./devices/none/device.ts";
import type { Openers } from "./recovery/device_keeper.ts";

export interface SystemBackend {
  systemOpener(options: AudioOptions): DeviceOpener;
  listSystem(): Promise<DeviceListing>;
}

/** With QUADRATURE_WEB_AUDIO set, Linux takes the path of macOS and Windows, which is how that path is tested. */
export function systemBackend(): Promise<SystemBackend> {
  const alsa = Deno.build.os === "linux" && !Deno.env.get("QUADRATURE_WEB_AUDIO");
  return alsa ? import("./devices/alsa/device.ts") : import("./devices/web_audio/device.ts");
}

export function deviceOpeners(options: AudioOptions): Openers {
  let jack: DeviceOpener | undefined;
  let system: DeviceOpener | undefined;
  return {
    jack: async () => (jack ??= (await import("./devices/jack/device.ts")).jackOpener(options))(),
    system: async () => (system ??= (await systemBackend()).systemOpener(options))(),
    none: () => Promise.resolve(noneDevice(options)),
  };
}
