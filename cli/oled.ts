import { openI2c } from "../io/oled/bridge/i2c.ts";
import { followInputDevice } from "../io/oled/bridge/input_device.ts";
import { Link } from "../io/oled/bridge/link.ts";
import { OledScreen } from "../io/oled/bridge/oled_screen.ts";
import type { Screen } from "../io/oled/bridge/screen.ts";
import { readKeys, TerminalScreen } from "../io/oled/bridge/terminal.ts";
import type { EncoderGesture } from "../io/oled/gesture.ts";
import { choiceOption, defineCommand } from "./command.ts";
import { readServiceOptions, SERVICE_OPTIONS } from "./service_options.ts";
import { warn } from "./terminal.ts";

const SIGNALS: readonly Deno.Signal[] = Deno.build.os === "windows" ? ["SIGINT"] : ["SIGINT", "SIGTERM", "SIGHUP"];

export const command = defineCommand({
  options: {
    ...SERVICE_OPTIONS,
    i2c: { value: "DEVICE", help: "drive an SSD1306 on this bus, such as /dev/i2c-1, in place of the terminal" },
    address: { value: "0x3c|0x3d", default: "0x3c", help: "the SSD1306's address" },
    flip: { help: "turn the SSD1306's picture upside down" },
    encoder: { value: "DEVICE", repeats: true, help: "a Linux input device with the encoder or its button; repeats" },
  },
  async run(options): Promise<void> {
    const { url, token } = readServiceOptions(options);
    const address = Number(choiceOption("address", options.address.toLowerCase(), ["0x3c", "0x3d"]));
    const stopping = new AbortController();
    const stop = stopping.signal;
    for (const signal of SIGNALS) Deno.addSignalListener(signal, () => stopping.abort());

    await using screen: Screen = options.i2c
      ? new OledScreen(await openI2c(options.i2c, address), { flipped: options.flip, warn })
      : new TerminalScreen();
    const link = new Link({ url, token, show: (picture) => screen.show(picture) });
    const emit = (gesture: EncoderGesture): void => link.send(gesture);
    using _keys = options.i2c && options.encoder.length > 0
      ? undefined
      : readKeys((key) => key === "quit" ? stopping.abort() : emit(key));
    const encoders = options.encoder.map((path) => followInputDevice(path, { emit, warn, stop }));
    // A device's read cannot be interrupted, so the link's end is the command's.
    await Promise.race([link.run(stop), ...encoders]).finally(() => stopping.abort());
  },
});
