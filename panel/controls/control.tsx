/** From a row of the parameter table to its control. */
import type { VNode } from "preact";
import { type ChoiceParameter, parameter, PARAMETERS } from "../../engine/parameters/table.ts";
import { parameterDial } from "../model/dial.ts";
import { edit } from "../model/sound.ts";
import { fullName, printedName } from "../model/units.ts";
import { List, Segments, Switch } from "./choices.tsx";
import { isIconName } from "./icon.tsx";
import { Knob } from "./knob.tsx";
import { Learnable } from "./learnable.tsx";

const MOST_SEGMENTS = 4;

function widgetFor(row: ChoiceParameter): typeof List {
  if (row.kind === "switch") return Switch;
  return row.choices.length <= MOST_SEGMENTS || row.choices.every(isIconName) ? Segments : List;
}

export function Control({ id }: { readonly id: string }): VNode {
  const row = parameter(id);
  if (row.kind === "range") return <Knob dial={parameterDial(row)} />;
  const Widget = widgetFor(row);
  return (
    <Learnable
      class={row.kind}
      target={id}
      label={fullName(row)}
      row={row}
      onReset={() => edit({ [id]: row.init })}
    >
      {row.kind !== "switch" && <span class="choice-name" aria-hidden="true">{printedName(row)}</span>}
      <Widget row={row} />
    </Learnable>
  );
}

/** The last parts of a group's ids, in the table's order. */
export function keysOf(group: string): string[] {
  return PARAMETERS.filter((row) => row.group === group).map(({ id }) => id.slice(group.length + 1));
}

/** Some controls of a group: the knobs in a line, and the choices below them. */
export function Controls({ group, keys }: { readonly group: string; readonly keys: readonly string[] }): VNode {
  const kinds = Object.groupBy(keys, (key) => parameter(`${group}.${key}`).kind === "range" ? "knobs" : "choices");
  return (
    <>
      {(["knobs", "choices"] as const).map((kind) =>
        kinds[kind] && (
          <div key={kind} class={kind}>{kinds[kind].map((key) => <Control key={key} id={`${group}.${key}`} />)}</div>
        )
      )}
    </>
  );
}
