import type { VNode } from "preact";
import { FINE_OFFSET } from "../../../engine/midi/controllers.ts";
import type { MappingMode } from "../../../engine/midi/mapping.ts";
import { KNOB_NAMES } from "../../../engine/parameters/knobs.ts";
import { belongsToPart, forget, learn, type Mapping, SET_LIST_TARGETS, targetName } from "../../model/controllers.ts";
import { attempt } from "../../model/messages.ts";
import { client, useInstrument } from "../../model/service.ts";
import { Pick } from "../../controls/fields.tsx";

const MODES: Readonly<Record<MappingMode, string>> = {
  absolute: "Absolute",
  "14bit": "14-bit pair",
  relative: "Encoder: 1 and 127",
  relative_offset: "Encoder: 65 and 63",
  relative_signed: "Encoder: 1 and 65",
  toggle: "Toggle",
};

function MappingRow({ mapping }: { readonly mapping: Mapping }): VNode {
  const { controller, channel, port, target, mode, part = 1 } = mapping;
  const count = useInstrument(({ multi }) => multi.parts.length);
  const modes = Object.entries(MODES) as [MappingMode, string][];
  return (
    <tr>
      <td>CC {controller}</td>
      <td>
        {targetName(target)}
        {belongsToPart(target) && Math.max(part, count) > 1 && `, part ${part}`}
        {part > count && " (no such part now)"}
      </td>
      <td>{port ?? "Any port"}, {channel ? `channel ${channel}` : "any channel"}</td>
      <td>
        <Pick
          bare
          label={`Mode of CC ${controller}`}
          value={mode}
          options={modes.filter(([mode]) => mode !== "14bit" || controller < FINE_OFFSET)}
          onPick={(mode) => attempt(() => client.call("add_mapping", { ...mapping, mode }))}
        />
      </td>
      <td>
        <button type="button" aria-label={`Forget CC ${controller}`} onClick={() => forget(mapping)}>Forget</button>
      </td>
    </tr>
  );
}

export function ControllerSettings(): VNode {
  const mappings = useInstrument(({ mappings }) => mappings);
  return (
    <>
      <p class="note">
        To give any control to a MIDI controller, right-click it, choose MIDI learn and move the controller. CC 102 to
        109 turn the module's eight knobs already.
      </p>
      <div class="actions">
        <button type="button" onClick={() => learn(KNOB_NAMES)}>Learn the eight knobs</button>
        <button type="button" onClick={() => learn(["patch.previous", "patch.next"])}>
          Learn previous and next patch
        </button>
        <button type="button" onClick={() => learn(SET_LIST_TARGETS)}>Learn the set list's previous and next</button>
      </div>
      <h3>Learned</h3>
      {mappings.length === 0 && <p class="nothing">No controller has been learned.</p>}
      <table class="mappings">
        <tbody>
          {mappings.map((mapping) => (
            <MappingRow key={`${mapping.controller} ${mapping.channel} ${mapping.port}`} mapping={mapping} />
          ))}
        </tbody>
      </table>
    </>
  );
}
