import type { VNode } from "preact";
import { Check } from "../../controls/fields.tsx";
import { attempt } from "../../model/messages.ts";
import { client, useInstrument } from "../../model/service.ts";

export function MidiOutSettings(): VNode {
  const { send_knobs, feedback } = useInstrument(({ settings }) => settings);
  const inputs = useInstrument(({ status }) => status.midi.inputs).map(({ name }) => name);
  const ports = [...new Set([...inputs, ...feedback])];

  function switchFeedback(name: string, feedback: boolean): Promise<void> {
    return attempt(() => client.confirm("set_port_options", { name, feedback }));
  }

  return (
    <div class="columns">
      <section>
        <h3>Feedback for rings and motor faders</h3>
        {ports.length === 0 && <p class="note">The service has no MIDI inputs.</p>}
        {ports.map((port) => (
          <Check
            key={port}
            label={port}
            detail={inputs.includes(port) ? undefined : "not here"}
            checked={feedback.includes(port)}
            onCheck={(on) => switchFeedback(port, on)}
          />
        ))}
      </section>
      <section>
        <h3>For a DAW to record</h3>
        <Check
          label="Send knob moves"
          detail="as CC 102-109 and NRPN"
          checked={send_knobs}
          onCheck={(send_knobs) => attempt(() => client.call("set_settings", { send_knobs }))}
        />
      </section>
    </div>
  );
}
