import type { VNode } from "preact";
import { useLayoutEffect, useReducer, useRef } from "preact/hooks";
import { attempt } from "../model/messages.ts";
import { readNumber } from "../model/numbers.ts";
import { inPanelWords } from "../model/wording.ts";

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

interface TypedProps {
  readonly label: string;
  readonly text: string;
  readonly class?: string;
  /** It throws or rejects to refuse what was typed. */
  readonly onEnter: (typed: string) => unknown;
}

/** A box that shows what holds, and is left alone while it is being typed in or waits for its answer. */
export function Typed({ label, text, class: kind, onEnter }: TypedProps): VNode {
  const enter = useChange((typed: string) => attempt(() => onEnter(typed)).then(() => busy.current.waiting--));
  const input = useRef<HTMLInputElement>(null);
  const busy = useRef({ typing: false, waiting: 0 });
  useLayoutEffect(() => {
    if (!busy.current.typing && busy.current.waiting === 0 && input.current!.value !== text) {
      input.current!.value = text;
    }
  });
  return (
    <input
      ref={input}
      class={kind}
      aria-label={label}
      autocomplete="off"
      spellcheck={false}
      onInput={() => busy.current.typing = true}
      onBlur={() => busy.current.typing = false}
      onKeyDown={(event) => {
        if (event.key !== "Escape" || !busy.current.typing) return;
        // Closing the dialog would enter what has been typed so far.
        event.preventDefault();
        busy.current.typing = false;
        event.currentTarget.value = text;
      }}
      onChange={({ currentTarget }) => {
        busy.current = { typing: false, waiting: busy.current.waiting + 1 };
        enter(currentTarget.value.trim());
      }}
    />
  );
}

interface FigureProps {
  readonly label: string;
  readonly value: number | undefined;
  /** What may be typed after the number, and how much of the value each is. */
  readonly units?: Readonly<Record<string, number>>;
  /** It gets nothing if the box has been emptied. */
  readonly onEnter: (value: number | undefined) => unknown;
}

/** A number, whose range the service checks. */
export function Figure({ label, value, units = {}, onEnter }: FigureProps): VNode {
  function enter(typed: string): unknown {
    if (typed === "") return onEnter(undefined);
    // None of these goes into the thousands, so a comma is a decimal one.
    const { values = [], unit = "" } = readNumber(typed) ?? {};
    const number = Number(values.at(-1)) * (unit === "" ? 1 : units[unit]);
    if (Number.isNaN(number)) throw new Error(`${label} cannot be "${typed.slice(0, 40)}": it takes a number`);
    return onEnter(Number(number.toPrecision(12)));
  }
  return <Typed class="figure" label={label} text={String(value ?? "")} onEnter={enter} />;
}

export function Problems({ problems }: { readonly problems: readonly string[] }): VNode {
  return <>{problems.map((problem) => <p key={problem} class="problem">{inPanelWords(problem)}</p>)}</>;
}
