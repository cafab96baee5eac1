import type { VNode } from "preact";
import type { MessageKind } from "../../../engine/midi/message_kinds.ts";
import { Check } from "../../controls/fields.tsx";
import { attempt } from "../../model/messages.ts";
import { client, useInstrument } from "../../model/service.ts";

const KIND_NAMES: Readonly<Record<MessageKind, string>> = {
  notes: "notes",
  controllers: "controllers",
  bend: "pitch bend",
  pressure: "pressure",
  programs: "program changes",
  all_notes_off: "All Notes Off",
  clock: "clock",
  sysex: "sysex",
};

/** The kinds of message that one input ignores. */
export function MidiFilter({ port }: { readonly port: string }): VNode {
  const all = useInstrument(({ settings }) => settings.ignore);
  const ignored = Object.hasOwn(all, port) ? all[port] : [];
  const change = (kind: MessageKind, on: boolean): Promise<void> =>
    attempt(() => client.confirm("set_port_options", { name: port, ignore: { [kind]: on } }));
  return (
    <details class="midi-filter">
      <summary>Ignores {ignored.map((kind) => KIND_NAMES[kind]).join(", ") || "nothing"}</summary>
      <div role="group" aria-label={`What ${port} ignores`}>
        {(Object.entries(KIND_NAMES) as [MessageKind, string][]).map(([kind, name]) => (
          <Check
            key={kind}
            label={`Ignore ${name}`}
            checked={ignored.includes(kind)}
            onCheck={(on) => change(kind, on)}
          />
        ))}
      </div>
    </details>
  );
}
