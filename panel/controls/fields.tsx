import type { VNode } from "preact";
import { useLayoutEffect, useReducer, useRef } from "preact/hooks";

/** The whole numbers from `low` to `high`, as the options of a `Pick`. */
export function numbered(low: number, high: number, text: (value: number) => string = String): [number, string][] {
  return Array.from({ length: high - low + 1 }, (_, index) => [low + index, text(low + index)]);
}

export const CHANNELS = numbered(1, 16);

/** Makes a change and then draws the field again, so that one which was refused shows what still holds. */
function useChange<T>(change: (value: T) => unknown): (value: T) => Promise<void> {
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);
  return async (value) => {
    await change(value);
    redraw();
  };
}

interface PickProps<T> {
  readonly label: string;
  readonly value: T;
  readonly options: readonly (readonly [value: T, text: string])[];
  readonly onPick: (value: T) => unknown;
  /** True where a table's heading shows the label. */
  readonly bare?: boolean;
}

/** A value that is not among the options, such as a port that is unplugged, is added to them. */
export function Pick<T>({ label, value, options, onPick, bare }: PickProps<T>): VNode {
  const all = options.some(([known]) => known === value) ? options : [...options, [value, String(value)] as const];
  const pick = useChange(onPick);
  const select = (
    <select
      aria-label={label}
      value={all.findIndex(([known]) => known === value)}
      onChange={({ currentTarget }) => pick(all[currentTarget.selectedIndex][0])}
    >
      {all.map(([, text], index) => <option key={index} value={index}>{text}</option>)}
    </select>
  );
  return bare ? select : (
    <label class="field">
      <span>{label}</span>
      {select}
    </label>
  );
}

interface CheckProps {
  readonly label: string;
  readonly detail?: string;
  readonly checked: boolean;
  readonly onCheck: (checked: boolean) => unknown;
}

export function Check({ label, detail, checked, onCheck }: CheckProps): VNode {
  const check = useChange(onCheck);
  return (
    <label class="field">
      <span>{label} {detail && <small>{detail}</small>}</span>
      <input type="checkbox" checked={checked} onChange={({ currentTarget }) => check(currentTarget.checked)} />
    </label>
  );
}

interface FigureProps {
  readonly label: string;
  readonly value: number | undefined;
  /** It gets nothing if the box has been emptied. */
  readonly onEnter: (value: number | undefined) => unknown;
}

/** A number, whose range the service checks. It is left alone while it is being typed. */
export function Figure({ label, value, onEnter }: FigureProps): VNode {
  const [entries, count] = useReducer<number, void>((count) => count + 1, 0);
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => void (input.current!.value = String(value ?? "")), [value, entries]);
  return (
    <input
      ref={input}
      type="number"
      step="any"
      aria-label={label}
      onChange={async ({ currentTarget }) => {
        await onEnter(currentTarget.value === "" ? undefined : currentTarget.valueAsNumber);
        count();
      }}
    />
  );
}

export function Problems({ problems }: { readonly problems: readonly string[] }): VNode {
  return <>{problems.map((problem) => <p key={problem} class="problem">{problem}</p>)}</>;
}
