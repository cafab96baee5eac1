import type { ComponentChildren, VNode } from "preact";
import { groupTitle } from "../../engine/parameters/table.ts";
import { isShown } from "../../engine/parameters/values.ts";
import { Control, Controls, keysOf } from "../controls/control.tsx";
import { selected } from "../model/selected.ts";
import { valueOf, values } from "../model/sound.ts";

interface Props {
  readonly group: string;
  /** A few words after the title. */
  readonly subtitle?: string;
  /** The keys of the controls that go in the title bar. */
  readonly heading?: readonly string[];
  /** What else goes there, before the title. */
  readonly lead?: ComponentChildren;
  /** The keys of the controls that the children show. */
  readonly placed?: readonly string[];
  readonly children?: ComponentChildren;
}

/** Whether a group has a switch, and it is off. */
export function isBypassed(group: string): boolean {
  const switched = keysOf(group).includes("on");
  return selected(values, () => switched && !valueOf(`${group}.on`));
}

export function isOnPanel(group: string): boolean {
  return selected(values, (all) => isShown(group, all));
}

/** One group of the parameter table. Whatever has been given no place follows the rest, so a new row shows by itself. */
export function Module({ group, subtitle, heading = [], lead, placed = [], children }: Props): VNode | null {
  if (!isOnPanel(group)) return null;
  const keys = keysOf(group);
  const rest = keys.filter((key) => key !== "on" && !heading.includes(key) && !placed.includes(key));
  return (
    <section id={group} class={isBypassed(group) ? "module bypassed" : "module"} aria-labelledby={`${group}-title`}>
      <header>
        {lead}
        {keys.includes("on") && <Control id={`${group}.on`} />}
        <h2 id={`${group}-title`}>{groupTitle(group)}</h2>
        <span class="subtitle">{subtitle}</span>
        {heading.map((key) => <Control key={key} id={`${group}.${key}`} />)}
      </header>
      <div class="module-body">
        {children}
        <Controls group={group} keys={rest} />
      </div>
    </section>
  );
}
