import type { VNode } from "preact";
import { useLayoutEffect, useReducer, useRef } from "preact/hooks";
import type { InputError } from "../../../engine/errors/input_error.ts";
import { rowOfTarget } from "../../../engine/mapping/target_range.ts";
import { Pick } from "../../controls/fields.tsx";
import { belongsToPart, forget, type Mapping, targetName } from "../../model/controllers.ts";
import { type End, endOf, hasRange, invert, setEnd } from "../../model/mapping_range.ts";
import { complain } from "../../model/messages.ts";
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
  const text = formatValue(row, value);
  const [entries, count] = useReducer<number, void>((count) => count + 1, 0);
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => void (input.current!.value = text), [text, entries]);

  async function enter(typed: string): Promise<void> {
    try {
      await setEnd(mapping, end, typed.trim() === "" ? undefined : parseTyped(row, typed, value));
    } catch (error) {
      complain(
        new Error(`${label} cannot be "${typed.slice(0, 40)}": it takes ${(error as InputError).details.allowed}`),
      );
    }
    count();
  }

  return (
    <input
      ref={input}
      aria-label={label}
      spellcheck={false}
      onChange={({ currentTarget }) => enter(currentTarget.value)}
    />
  );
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
      <button type="button" aria-label={`Forget ${subject}`} onClick={() => forget(mapping)}>Forget</button>
    </li>
  );
}
