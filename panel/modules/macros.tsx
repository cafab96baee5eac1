import type { VNode } from "preact";
import { groupTitle, parameter } from "../../engine/parameters/table.ts";
import { dialog } from "../controls/dialog.tsx";
import { IconButton } from "../controls/icon.tsx";
import { Knob } from "../controls/knob.tsx";
import { parameterDial } from "../model/dial.ts";
import { hasMacros, isMacroUsed, MACRO_GROUPS, macroName } from "../model/macros.ts";
import { selected } from "../model/selected.ts";
import { routes } from "../model/sound.ts";

function Macro({ group }: { readonly group: string }): VNode {
  const [name, title] = [macroName(group), groupTitle(group)];
  const dial = {
    ...parameterDial(parameter(`${group}.value`)),
    name: name || title,
    label: name ? `${title}, ${name}` : title,
  };
  return (
    <div class={selected(routes, () => isMacroUsed(group)) ? "macro" : "macro spare"} title={name || undefined}>
      <Knob dial={dial} />
    </div>
  );
}

/** It has two places: beside the face for a patch that has `used` one, and otherwise at the end of the rack. */
export function Macros({ used }: { readonly used: boolean }): VNode | false {
  return hasMacros.value === used && (
    <section id="macros" class="module" aria-labelledby="macros-title">
      <header>
        <h2 id="macros-title">Macros</h2>
        <span class="subtitle">{!used && "Sources for the matrix"}</span>
        <IconButton icon="rename" label="Name the macros" onClick={() => dialog.value = "macros"} />
      </header>
      <div class="module-body">
        <div class="knobs">{MACRO_GROUPS.map((group) => <Macro key={group} group={group} />)}</div>
      </div>
    </section>
  );
}
