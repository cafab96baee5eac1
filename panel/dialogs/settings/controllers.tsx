import type { VNode } from "preact";
import { FINE_OFFSET } from "../../../engine/midi/controllers.ts";
import type { MappingMode } from "../../../engine/mapping/mapping.ts";
import { KNOB_NAMES } from "../../../engine/parameters/knobs.ts";
import { changeMappings, learn, type Mapping, SET_LIST_TARGETS } from "../../model/controllers.ts";
import { useInstrument } from "../../model/service.ts";
import { Check, Pick } from "../../controls/fields.tsx";
import { MappedTarget } from "./mapped_target.tsx";
import { MidiOutSettings } from "./midi_out.tsx";

const MODES: Readonly<Record<MappingMode, string>> = {
  absolute: "Absolute",
  "14bit": "14-bit pair",
  relative: "Encoder: 1 and 127",
  relative_offset: "Encoder: 65 and 63",
  relative_signed: "Encoder: 1 and 65",
  toggle: "Toggle",
};

/** One controller, with all its targets. */
function LearnedController({ mappings }: { readonly mappings: readonly Mapping[] }): VNode {
  const [{ controller, channel, port, mode }] = mappings;
  const portAsks = useInstrument(({ settings }) => settings.feedback).includes(port ?? "");
  const modes = Object.entries(MODES) as [MappingMode, string][];
  return (
    <div class="mapping">
      <div class="mapping-controller">
        <span>
          <b>CC {controller}</b> <small>{port ?? "Any port"}, {channel ? `channel ${channel}` : "any channel"}</small>
        </span>
        {port !== undefined && (
          <Check
            label="Feedback"
            checked={mappings.some(({ feedback = portAsks }) => feedback)}
            onCheck={(on) => changeMappings(mappings, { feedback: on === portAsks ? null : on })}
          />
        )}
        <Pick
          bare
          label={`Mode of CC ${controller}`}
          value={mode}
          options={modes.filter(([mode]) => mode !== "14bit" || controller < FINE_OFFSET)}
          onPick={(mode) => changeMappings(mappings, { mode })}
        />
      </div>
      <ul>
        {mappings.map((mapping) => (
          <MappedTarget key={`${mapping.target} ${mapping.part}`} mapping={mapping} alone={mappings.length === 1} />
        ))}
      </ul>
    </div>
  );
}

export function ControllerSettings(): VNode {
  const mappings = useInstrument(({ mappings }) => mappings);
  const controllers = Map.groupBy(mappings, ({ controller, channel, port }) => `${controller} ${channel} ${port}`);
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
      {Array.from(controllers, ([key, own]) => <LearnedController key={key} mappings={own} />)}
      <MidiOutSettings />
    </>
  );
}
