/** The instrument's values by OSC address. */
import { isShared, type ParameterValue } from "../../engine/parameters/row.ts";
import { type Parameter, parameter } from "../../engine/parameters/table.ts";
import type { CurrentMulti } from "../../instrument/sound/current_multi.ts";

export type Values = Map<string, ParameterValue>;

/** Part 1's addresses have no prefix. */
export function inPart(part: number, address: string): string {
  return part === 1 ? address : `/part/${part}${address}`;
}

export function parameterPath({ id }: Pick<Parameter, "id">): string {
  return `/param/${id.replace(".", "/")}`;
}

/** Where a change is reported. A value that all parts share is reported once. */
export function parameterAddress(row: Parameter, part: number): string {
  return inPart(isShared(row) ? 1 : part, parameterPath(row));
}

/** Finds what has changed since the last look. */
export class ValueWatch {
  readonly values: Values = new Map();
  /** The objects that were last read, which are replaced whenever one of their values changes. */
  private readonly seen: { parts: unknown[]; hall?: unknown } = { parts: [] };

  constructor(private readonly multi: CurrentMulti) {
    this.look();
  }

  look(): Values {
    const { values, seen, multi: { parts, hall } } = this;
    const changes: Values = new Map();
    const note = (address: string, value: ParameterValue): void => {
      if (values.get(address) !== value) changes.set(address, value);
      values.set(address, value);
    };
    parts.forEach(({ sound, sound: { playing } }, index) => {
      if (playing === seen.parts[index]) return;
      const part = index + 1;
      note(inPart(part, "/load"), playing.name);
      for (const [id, value] of Object.entries(playing.params)) note(parameterAddress(parameter(id), part), value);
      for (const [name, position] of Object.entries(sound.knobs)) note(inPart(part, `/knob/${name}`), position);
    });
    if (hall !== seen.hall) { for (const [id, value] of Object.entries(hall)) note(parameterPath({ id }), value); }
    seen.parts = parts.map(({ sound }) => sound.playing);
    seen.hall = hall;
    return changes;
  }
}
