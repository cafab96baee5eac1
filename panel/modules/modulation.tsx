import type { VNode } from "preact";
import { Control, keysOf } from "../controls/control.tsx";
import { MATRIX_GROUPS } from "../model/matrix.ts";
import { WaveShape } from "../pictures/wave_shape.tsx";
import { isOnPanel, Module } from "./module.tsx";

const LFOS = ["lfo1", "lfo2"];
const ROUTE_ORDER = ["source", "via", "amount", "target"];

export const MODULATION_GROUPS = [...LFOS, ...MATRIX_GROUPS];

function Route({ group, number }: { readonly group: string; readonly number: number }): VNode | null {
  if (!isOnPanel(group)) return null;
  return (
    <li class="route">
      <span class="route-number" aria-hidden="true">{number}</span>
      {[...new Set([...ROUTE_ORDER, ...keysOf(group)])].map((key) => <Control key={key} id={`${group}.${key}`} />)}
    </li>
  );
}

export function Modulation(): VNode {
  return (
    <div class="row modulation">
      {LFOS.map((group) => (
        <Module group={group} heading={["wave"]}>
          <WaveShape group={group} speed="rate" />
        </Module>
      ))}
      <section id="matrix" class="module" aria-labelledby="matrix-title">
        <header>
          <h2 id="matrix-title">Matrix</h2>
          <span class="subtitle">A source, times another if you like, moves a target</span>
        </header>
        <ol class="routes">
          {MATRIX_GROUPS.map((group, index) => <Route key={group} group={group} number={index + 1} />)}
        </ol>
      </section>
    </div>
  );
}
