import type { VNode } from "preact";
import type { InputError } from "../../../engine/errors/input_error.ts";
import { endOf, rowOfTarget } from "../../../engine/mapping/target_range.ts";
import { ignoreSecondClick } from "../../controls/clicks.ts";
import { Pick, Typed } from "../../controls/fields.tsx";
import { belongsToPart, forget, type Mapping, targetName } from "../../model/controllers.ts";
import { type End, hasRange, invert, setEnd } from "../../model/mapping_range.ts";
import { useInstrument } from "../../model/service.ts";
import { formatValue, parseTyped } from "../../model/units.ts";

interface EndProps {
  readonly mapping: Mapping;
  readonly end: End;
  readonly label: string;
}

/** It takes what a knob takes when it is typed in. Emptied, it goes back to the usual end. */
function TypedEnd({ mapping, end, label }: EndProps): VNode {
  const [row, value] = [rowOfTarget(mapping.target)!, endOf(mapping, end)];

  function enter(typed: string): Promise<void> {
    try {
      return setEnd(mapping, end, typed === "" ? undefined : parseTyped(row, typed, value));
    } catch (error) {
      throw new Error(`${label} cannot be "${typed.slice(0, 40)}": it takes ${(error as InputError).details.allowed}`);
    }
  }

  return <Typed label={label} text={formatValue(row, value)} onEnter={enter} />;
}

function EndField({ mapping, end, label }: EndProps): VNode {
  const row = rowOfTarget(mapping.target)!;
  if (row.kind === "range") return <TypedEnd mapping={mapping} end={end} label={label} />;
  return (
    <Pick
      bare
      label={label}
      value={endOf(mapping, end)}
      options={row.choices.map((choice) => [choice, formatValue(row, choice)] as const)}
      onPick={(choice) => setEnd(mapping, end, choice)}
    />
  );
}

/** One target of a controller, with its range. `alone` is true if the controller has no other. */
export function MappedTarget({ mapping, alone }: { readonly mapping: Mapping; readonly alone: boolean }): VNode {
  const { controller, target, part = 1 } = mapping;
  const count = useInstrument(({ multi }) => multi.parts.length);
  const name = `${targetName(target)}${belongsToPart(target) && Math.max(part, count) > 1 ? `, part ${part}` : ""}`;
  const subject = alone ? `CC ${controller}` : `CC ${controller} for ${name}`;

  function remove(): void {
    ignoreSecondClick();
    forget(mapping);
  }

  return (
    <li>
      <span class="mapping-target">{name}{part > count && " (no such part now)"}</span>
      {hasRange(mapping) && (
        <>
          <EndField mapping={mapping} end="min" label={`Bottom of ${subject}`} />
          <span aria-hidden="true">to</span>
          <EndField mapping={mapping} end="max" label={`Top of ${subject}`} />
          <button type="button" aria-label={`Invert ${subject}`} onClick={() => invert(mapping)}>Invert</button>
        </>
      )}
      <button type="button" aria-label={`Forget ${subject}`} onClick={remove}>Forget</button>
    </li>
  );
}
