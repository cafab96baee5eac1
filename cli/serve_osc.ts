/** The OSC options of `serve`. */
import type { LiveInstrument } from "../instrument/instrument.ts";
import { isLoopback } from "../routes/http/access.ts";
import { numberOption, type Options, type OptionValues, UsageError } from "./command.ts";
import { warn } from "./terminal.ts";

/** As long as a WebSocket client may be silent. */
const USUAL_TIMEOUT = "30";

export const OSC_OPTIONS = {
  osc: { value: "PORT", help: "listen for OSC on this UDP port; 0 picks a free one" },
  "osc-host": { value: "ADDRESS", help: "where OSC listens (127.0.0.1); any but loopback needs --osc-allow" },
  "osc-allow": { value: "ADDRESS,...", repeats: true, help: "who may send OSC: addresses, or networks as 10.0.0.0/24" },
  "osc-timeout": {
    value: "SECONDS",
    help: `lift the keys of an OSC sender that is silent this long (${USUAL_TIMEOUT})`,
  },
} as const satisfies Options;

export interface PendingOsc extends Disposable {
  serve(instrument: LiveInstrument): Promise<Disposable>;
}

/** Takes the port, if one is asked for, so that the command can give up before it opens any device. */
export async function openOsc(values: OptionValues<typeof OSC_OPTIONS>): Promise<PendingOsc | undefined> {
  const { osc, "osc-host": host, "osc-allow": lists, "osc-timeout": seconds = USUAL_TIMEOUT } = values;
  if (osc === undefined) {
    const needy = (["osc-host", "osc-allow", "osc-timeout"] as const).find((option) => values[option]?.length);
    if (needy) throw new UsageError(`--${needy} needs --osc PORT`);
    return undefined;
  }
  const allowed = lists.flatMap((list) => list.split(/, */));
  if (host !== undefined && allowed.length === 0 && !isLoopback(host)) {
    throw new UsageError(`--osc-host ${host} lets other machines in, so it needs --osc-allow with their addresses`);
  }
  const timeout = numberOption("osc-timeout", seconds, { min: 0.1, max: 86_400 });
  const { nameOf, UdpPort } = await import("../routes/osc/udp_port.ts");
  const port = new UdpPort({ port: numberOption("osc", osc, { min: 0, max: 65535, whole: true }), host, allowed });
  return {
    async serve(instrument): Promise<Disposable> {
      const { OscServer } = await import("../routes/osc/server.ts");
      const server = new OscServer(instrument, port, timeout);
      warn(`OSC: listening on UDP ${nameOf(port)}${allowed.length > 0 ? `, to ${allowed.join(", ")}` : ""}`);
      return server;
    },
    [Symbol.dispose]: () => port[Symbol.dispose](),
  };
}
