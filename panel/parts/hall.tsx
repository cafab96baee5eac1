/** The reverb that the parts share. */
import type { VNode } from "preact";
import { HALL_PARAMETERS } from "../../engine/parameters/table.ts";
import { Control } from "../controls/control.tsx";
import { parts } from "../model/parts.ts";
import { selected } from "../model/selected.ts";
import { useValue } from "../model/sound.ts";

export function Hall(): VNode {
  const fed = selected(parts, (all) => all.some(({ send }) => send > 0));
  return (
    <div class={useValue("hall.on") && fed ? "hall" : "hall unheard"} role="group" aria-labelledby="hall-title">
      <h3 id="hall-title" title={fed ? undefined : "Turn up a part's Send to hear it"}>Hall</h3>
      {HALL_PARAMETERS.map(({ id }) => <Control key={id} id={id} />)}
    </div>
  );
}
