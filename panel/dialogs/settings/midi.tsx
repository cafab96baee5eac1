import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { MAX_CLOCK_LEAD } from "../../../engine/events/events.ts";
import type { RequestFields, TopicValues } from "../../../routes/client/protocol.ts";
import { attempt } from "../../model/messages.ts";
import { client, useInstrument } from "../../model/service.ts";
import { switchWebMidi, webMidiInputs, webMidiWanted } from "../../playing/web_midi.ts";
import { CHANNELS, Check, Figure, Pick, Problems } from "../../controls/fields.tsx";
import { MidiFilter } from "./midi_filter.tsx";
import { OscStatus } from "./osc.tsx";

const ENTRIES_SHOWN = 60;

const named = (names: readonly string[]): [string, string][] => names.map((name) => [name, name]);
const hex = (bytes: readonly number[]): string => bytes.map((byte) => byte.toString(16).padStart(2, "0")).join(" ");

function changeSettings(change: RequestFields<"set_settings">): Promise<void> {
  return attempt(() => client.call("set_settings", change));
}

function Monitor(): VNode {
  const [entries, setEntries] = useState<TopicValues["monitor"]>([]);
  useEffect(() => {
    attempt(async () => setEntries(await client.call("get_monitor")));
    return client.subscribe("monitor", (fresh) => setEntries((old) => [...old, ...fresh].slice(-ENTRIES_SHOWN)));
  }, []);
  return (
    <div class="monitor" role="group" aria-label="MIDI monitor" tabIndex={0}>
      {entries.length === 0 && <p class="nothing">Nothing has come in yet.</p>}
      <table>
        <tbody>
          {entries.slice(-ENTRIES_SHOWN).reverse().map(({ time, source, bytes, text, ignored }) => (
            <tr>
              <td>{time.toFixed(3)}</td>
              <td>{source}</td>
              <td>{hex(bytes.slice(0, 6))}</td>
              <td>{text} {ignored && <small class="ignored">ignored: {ignored}</small>}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Clock(): VNode {
  const { clock, clock_lead } = useInstrument(({ settings }) => settings);
  const { audio, midi } = useInstrument(({ status }) => status);
  const jack = audio.backend === "jack" || clock === "jack" ? [["jack", "JACK's transport"] as const] : [];
  return (
    <>
      <h3>Clock</h3>
      <Pick<string>
        label="Follow the clock of"
        value={clock}
        options={[
          ["auto", "The first to send one"],
          ["none", "Nothing"],
          ...jack,
          ...named(midi.inputs.map(({ name }) => name)),
        ]}
        onPick={(clock) => changeSettings({ clock })}
      />
      <label class="field">
        <span>
          Play ahead of it by <small>ms</small>
        </span>
        <Figure
          label="Play ahead of it by, in ms"
          value={Number((1000 * clock_lead).toFixed(3))}
          units={{ ms: 1, s: 1000 }}
          onEnter={(ms = 0) =>
            changeSettings({ clock_lead: Math.max(-MAX_CLOCK_LEAD, Math.min(ms / 1000, MAX_CLOCK_LEAD)) })}
        />
      </label>
    </>
  );
}

export function MidiSettings(): VNode {
  const { channel, thru, output, held_notes, send_notes, send_clock } = useInstrument(({ settings }) => settings);
  const { inputs, outputs, problems } = useInstrument(({ status }) => status.midi);
  const webMidi = webMidiWanted.value;
  const browserInputs = webMidiInputs.value;
  return (
    <>
      <Problems problems={problems} />
      <div class="columns">
        <section>
          <h3>Inputs</h3>
          {inputs.length === 0 && <p class="note">The service has no MIDI inputs.</p>}
          {inputs.map(({ name, kind, enabled }) => (
            <div key={name}>
              <Check
                label={name}
                detail={kind}
                checked={enabled}
                onCheck={(enabled) => attempt(() => client.call("set_port", { name, enabled }))}
              />
              {enabled && <MidiFilter port={name} />}
            </div>
          ))}
          <Check
            label="Web MIDI"
            detail={webMidi ? browserInputs.join(", ") || "no inputs" : "for keyboards that the service cannot see"}
            checked={webMidi}
            onCheck={switchWebMidi}
          />
          <h3>At a change of patch</h3>
          <Pick<typeof held_notes>
            label="Held keys"
            value={held_notes}
            options={[["follow", "Follow the new sound"], ["keep", "Keep the old sound"]]}
            onPick={(held_notes) => changeSettings({ held_notes })}
          />
        </section>
        <section>
          <h3>Routing</h3>
          <Pick<typeof channel>
            label="Channel"
            value={channel}
            options={[["all", "All"], ...CHANNELS]}
            onPick={(channel) => changeSettings({ channel })}
          />
          <Clock />
          <h3>Output</h3>
          <Pick
            label="Also send to"
            value={output}
            options={[[null, "Nothing"], ...named(outputs)]}
            onPick={(output) => changeSettings({ output })}
          />
          <Check
            label="Thru"
            detail="copy input to output"
            checked={thru}
            onCheck={(thru) => changeSettings({ thru })}
          />
          <Check
            label="Send the arpeggio"
            checked={send_notes}
            onCheck={(send_notes) => changeSettings({ send_notes })}
          />
          <Check label="Send clock" checked={send_clock} onCheck={(send_clock) => changeSettings({ send_clock })} />
        </section>
      </div>
      <h3>Monitor</h3>
      <Monitor />
      <OscStatus />
    </>
  );
}
