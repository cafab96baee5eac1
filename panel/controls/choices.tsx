/** The controls for parameters that are not ranges. */
import type { VNode } from "preact";
import type { ParameterValue } from "../../engine/parameters/row.ts";
import { type ChoiceParameter, GROUPS, parameter } from "../../engine/parameters/table.ts";
import { isHeard } from "../../engine/parameters/values.ts";
import { choiceName } from "../model/macros.ts";
import { edit, useValue, values } from "../model/sound.ts";
import { formatValue, fullName } from "../model/units.ts";
import { Icon, isIconName } from "./icon.tsx";

interface Props {
  readonly row: ChoiceParameter;
}

interface SwitchProps extends Props {
  readonly name?: string;
  readonly label?: string;
  /** For a switch that takes other parameters with it. */
  readonly onSwitch?: (on: boolean) => void;
}

export function Switch(
  { row, name = row.name, label = fullName(row), onSwitch = (on) => edit({ [row.id]: on }) }: SwitchProps,
): VNode {
  const on = useValue(row.id) === true;
  return (
    <button
      type="button"
      role="switch"
      aria-checked={on}
      aria-label={label}
      onClick={() => onSwitch(!on)}
    >
      <span class="led" />
      <span class="switch-name">{name === "On" && !on ? "Off" : name}</span>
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

/** A target's choices under their groups' titles, without those of the operators that are not playing. */
function targetsByGroup(row: ChoiceParameter, chosen: ParameterValue): [string, ParameterValue[]][] {
  const byGroup = Map.groupBy(row.choices.slice(1), (choice) => parameter(String(choice)).group);
  return GROUPS.flatMap(({ id, title }): [string, ParameterValue[]][] => {
    const choices = byGroup.get(id) ?? [];
    if (isHeard(id, values.peek())) return choices.length > 0 ? [[title, choices]] : [];
    return choices.includes(chosen) ? [[`${title}, not playing`, [chosen]]] : [];
  });
}

export function List({ row }: Props): VNode {
  const value = useValue(row.id);
  // Which groups are shown follows this.
  useValue("dx.on");
  const options = (choices: typeof row.choices): VNode[] =>
    choices.map((choice) => <option key={choice} value={String(choice)}>{choiceName(row, choice)}</option>);
  return (
    <select
      class={value === "none" ? "unset" : undefined}
      aria-label={fullName(row)}
      value={String(value)}
      onChange={({ currentTarget }) =>
        edit({ [row.id]: row.choices.find((choice) => String(choice) === currentTarget.value)! })}
    >
      {options(row.kind === "target" ? ["none"] : row.choices)}
      {row.kind === "target" &&
        targetsByGroup(row, value).map(([title, choices]) => (
          <optgroup key={title} label={title}>{options(choices)}</optgroup>
        ))}
    </select>
  );
}
