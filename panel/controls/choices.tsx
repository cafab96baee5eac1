/** The controls for parameters that are not ranges. */
import type { VNode } from "preact";
import { type ChoiceParameter, groupTitle, parameter } from "../../engine/parameters/table.ts";
import { edit, useValue } from "../model/sound.ts";
import { formatValue, fullName } from "../model/units.ts";
import { Icon, isIconName } from "./icon.tsx";

interface Props {
  readonly row: ChoiceParameter;
}

export function Switch({ row }: Props): VNode {
  const on = useValue(row.id) === true;
  return (
    <button
      type="button"
      role="switch"
      aria-checked={on}
      aria-label={fullName(row)}
      onClick={() => edit({ [row.id]: !on })}
    >
      <span class="led" />
      <span class="switch-name">{row.name}</span>
    </button>
  );
}

/** A few choices side by side, as pictures where there is one for each. */
export function Segments({ row }: Props): VNode {
  const value = useValue(row.id);
  const pictured = row.choices.every(isIconName);
  return (
    <div class="segments" role="radiogroup" aria-label={fullName(row)}>
      {row.choices.map((choice) => (
        <label title={pictured ? formatValue(row, choice) : undefined}>
          <input
            type="radio"
            name={row.id}
            aria-label={formatValue(row, choice)}
            checked={choice === value}
            onChange={() => edit({ [row.id]: choice })}
          />
          {pictured && isIconName(choice) ? <Icon name={choice} /> : formatValue(row, choice)}
        </label>
      ))}
    </div>
  );
}

export function List({ row }: Props): VNode {
  const value = useValue(row.id);
  const options = (choices: typeof row.choices): VNode[] =>
    choices.map((choice) => <option key={choice} value={String(choice)}>{formatValue(row, choice)}</option>);
  const headings = Map.groupBy(
    row.choices,
    (choice) => row.kind === "target" && choice !== "none" ? groupTitle(parameter(String(choice)).group) : "",
  );
  return (
    <select
      class={value === "none" ? "unset" : undefined}
      aria-label={fullName(row)}
      value={String(value)}
      onChange={({ currentTarget }) => edit({ [row.id]: row.choices[currentTarget.selectedIndex] })}
    >
      {Array.from(headings, ([heading, choices]) =>
        heading ? <optgroup key={heading} label={heading}>{options(choices)}</optgroup> : options(choices))}
    </select>
  );
}
