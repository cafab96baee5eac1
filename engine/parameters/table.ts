/** The one table of parameters, from which schemas, NRPNs, kernel slots, the panel and the reference derive. */
import { InputError } from "../errors/input_error.ts";
import { nearest } from "../errors/nearest.ts";
import { EFFECT_GROUPS, HALL_GROUP } from "./effect_rows.ts";
import { MODULATION_GROUPS } from "./modulation_rows.ts";
import { type ChoiceRow, type Group, isShared, type RangeRow, type Row, type TargetRow } from "./row.ts";
import { VOICE_GROUPS } from "./voice_rows.ts";

interface Place {
  readonly id: string;
  /** The id's prefix, such as `pll`. */
  readonly group: string;
  /** Stable for ever, and also the parameter's NRPN. */
  readonly number: number;
  /** Index in the arrays of values. It is never stored or sent to a client. */
  readonly slot: number;
}

export type RangeParameter = RangeRow & Place;
export type ChoiceParameter = ChoiceRow & Place;
export type Parameter = RangeParameter | ChoiceParameter;

const SOUND_GROUPS = [...VOICE_GROUPS, ...EFFECT_GROUPS, ...MODULATION_GROUPS];
const ALL_GROUPS = [...SOUND_GROUPS, HALL_GROUP];

/** The groups of a part's parameters, in the order of the signal path. */
export const GROUPS: readonly Omit<Group, "number" | "rows">[] = SOUND_GROUPS.map(({ number: _, rows: __, ...group }) =>
  group
);

/** Gives each row its id, number and slot, and lists them by slot. */
export function placeRows(groups: readonly Group[]): (Row & Place)[] {
  const rows = groups.flatMap(({ id, number, rows }) =>
    Object.entries(rows).map(([key, row], position) => ({
      id: `${id}.${key}`,
      group: id,
      number: number * 128 + position,
      ...row,
    }))
  );
  return rows.sort((a, b) => (a.since ?? 1) - (b.since ?? 1)).map((row, slot) => ({ ...row, slot }));
}

const placed = placeRows(ALL_GROUPS);

function withTargets({ reach, ...row }: TargetRow & Place): ChoiceParameter {
  const targets = placed.filter((other) =>
    reach === "modulation" ? other.kind === "range" && other.modulates : other.kind !== "target" && !isShared(other)
  );
  return {
    ...row,
    choices: ["none", ...targets.map((target) => target.id)],
    amounts: [-1, ...targets.map((target) => target.slot)],
  };
}

/** Every parameter, indexed by slot. */
export const PARAMETERS: readonly Parameter[] = placed.map((row) => "reach" in row ? withTargets(row) : row);

/** By slot: whether all parts have the same value, which is the player's or the multi's. */
export const SHARED: readonly boolean[] = PARAMETERS.map(isShared);
/** Those that belong to the multi. */
export const HALL_PARAMETERS: readonly Parameter[] = PARAMETERS.filter((row) => row.multi);

const BY_ID = new Map(PARAMETERS.map((row) => [row.id, row]));
const BY_NUMBER = new Map(PARAMETERS.map((row) => [row.number, row]));

/** Looks a parameter up by id, and names the nearest one if there is none. */
export function parameter(id: string): Parameter {
  const found = BY_ID.get(id);
  if (found) return found;
  const suggestion = nearest(id, BY_ID.keys());
  const shown = JSON.stringify(id.slice(0, 80));
  throw new InputError(
    `unknown parameter ${shown}; did you mean "${suggestion}"? (quadrature params lists them all)`,
    { field: id, suggestion },
  );
}

export function parameterByNumber(number: number): Parameter | undefined {
  return BY_NUMBER.get(number);
}

export function slotOf(id: string): number {
  return parameter(id).slot;
}

/** A parameter as `GET /api/params` and `quadrature params --json` give it. */
export type ParameterInfo =
  & { readonly id: string; readonly group: string; readonly number: number; readonly player: boolean }
  & (Omit<RangeRow, "player" | "multi" | "since"> | Omit<ChoiceRow, "player" | "multi" | "since" | "amounts">);

/** The parameters of a part or those of the multi, without what is private to the engine. */
export function describeParameters(of: "part" | "multi" = "part"): ParameterInfo[] {
  const rows = PARAMETERS.filter(({ multi = false }) => multi === (of === "multi"));
  return rows.map(({ slot: _slot, since: _since, multi: _multi, player = false, ...row }) => {
    if (row.kind === "range") return { ...row, player };
    const { amounts: _amounts, ...shown } = row;
    return { ...shown, player };
  });
}

/** Such as "Filter" for `filter`. */
export function groupTitle(group: string): string {
  return ALL_GROUPS.find(({ id }) => id === group)?.title ?? group;
}
