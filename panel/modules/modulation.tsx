import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ignoreSecondClick } from "../controls/clicks.ts";
import { Control, keysOf } from "../controls/control.tsx";
import { IconButton } from "../controls/icon.tsx";
import { isEmpty, MATRIX_GROUPS, routing } from "../model/matrix.ts";
import { selected } from "../model/selected.ts";
import { edit, routes, useValue } from "../model/sound.ts";
import { Envelope } from "../pictures/envelope.tsx";
import { WaveShape } from "../pictures/wave_shape.tsx";
import { Module } from "./module.tsx";

const LFOS = ["lfo1", "lfo2"];
const ENVELOPES = ["env1", "env2"];
const ROUTE_ORDER = ["source", "via", "amount", "target"];

export const MODULATION_GROUPS = [...LFOS, ...ENVELOPES, ...MATRIX_GROUPS];

function Route(
  { index, empty, spare }: { readonly index: number; readonly empty: boolean; readonly spare: boolean },
): VNode | false {
  // A row that is emptied stays for as long as it is being worked on.
  const [focused, setFocused] = useState(false);
  const group = MATRIX_GROUPS[index];

  function clear({ currentTarget }: Event): void {
    ignoreSecondClick();
    (currentTarget as Element).parentElement!.querySelector<HTMLElement>("[role=slider]")!.focus();
    edit(routing(group));
  }

  return (!empty || spare || focused) && (
    <li
      class={empty ? "route empty" : "route"}
      onFocusIn={() => setFocused(true)}
      onFocusOut={({ currentTarget, relatedTarget }) => setFocused(currentTarget.contains(relatedTarget as Node))}
    >
      <span class="route-number" aria-hidden="true">{index + 1}</span>
      {[...new Set([...ROUTE_ORDER, ...keysOf(group)])].map((key) => <Control key={key} id={`${group}.${key}`} />)}
      <IconButton icon="close" label={`Clear row ${index + 1}`} disabled={empty} onClick={clear} />
    </li>
  );
}

/** The rows that are in use, and the first that is not. */
function Matrix(): VNode {
  const empty = MATRIX_GROUPS.map((_, index) => selected(routes, (all) => isEmpty(all[index])));
  return (
    <section id="matrix" class="module" aria-labelledby="matrix-title">
      <header>
        <h2 id="matrix-title">Matrix</h2>
        <span class="subtitle">A source, times another if you like, moves a target</span>
        <small>{empty.filter((is) => !is).length} of {empty.length} rows</small>
      </header>
      <ol class="routes">
        {empty.map((is, index) => <Route key={index} index={index} empty={is} spare={index === empty.indexOf(true)} />)}
      </ol>
    </section>
  );
}

export function Modulation(): VNode {
  return (
    <div class="row modulation">
      {LFOS.map((group) => (
        <Module group={group} heading={["wave"]}>
          <WaveShape group={group} speed={useValue(`${group}.sync`) === "off" ? "rate" : "sync"} />
        </Module>
      ))}
      {ENVELOPES.map((group) => (
        <Module group={group} subtitle="For the pitch and the matrix" heading={["loop"]}>
          <Envelope group={group} free />
        </Module>
      ))}
      <Matrix />
    </div>
  );
}
