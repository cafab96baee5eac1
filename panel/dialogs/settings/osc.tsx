import type { VNode } from "preact";
import { Facts } from "../../controls/dialog.tsx";
import { useInstrument } from "../../model/service.ts";

export function OscStatus(): VNode {
  const osc = useInstrument(({ status }) => status.osc);
  const facts = osc && {
    Listening: `${osc.host}, UDP port ${osc.port}`,
    Senders: osc.allowed.join(", ") || "Any on this machine",
    Subscribers: osc.subscribers.join(", ") || "None",
    Packets: `${osc.received} received, ${osc.dropped} dropped`,
    "Last error": osc.last_error ?? "None",
  };
  return (
    <>
      <h3>OSC</h3>
      {facts ? <Facts facts={facts} /> : (
        <p class="note">
          Off. Start the service with <code>--osc PORT</code> to listen.
        </p>
      )}
    </>
  );
}
