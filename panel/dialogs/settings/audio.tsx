import type { VNode } from "preact";
import { Facts } from "../../controls/dialog.tsx";
import { useInstrument } from "../../model/service.ts";
import { Problems } from "../../controls/fields.tsx";

export function AudioSettings(): VNode {
  const { name, version, audio, warnings } = useInstrument(({ status }) => status);
  const facts = {
    Instrument: `${name}, version ${version}`,
    Output: audio.backend === "none" ? "No device" : `${audio.backend}: ${audio.device ?? "the default device"}`,
    Input: audio.input ?? "None",
    Rate: `${audio.rate} Hz`,
    Buffer: `${audio.buffer} frames`,
    Latency: `${(1000 * audio.latency).toFixed(1)} ms`,
    Priority: audio.realtime ? "Real-time" : "Ordinary",
    Load: `${Math.round(100 * audio.load)}%`,
    Dropouts: audio.xruns,
    Restarts: audio.restarts,
  };
  return (
    <>
      <Problems problems={[...audio.problems, ...warnings]} />
      <Facts facts={facts} />
      <p class="note">
        The device is chosen when the service starts, with <code>--audio</code>, <code>--device</code>,{" "}
        <code>--buffer</code> and <code>--input</code>.
      </p>
    </>
  );
}
