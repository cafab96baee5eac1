import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { MAX_PROGRAMS } from "../../engine/events/events.ts";
import { firstFreeProgram, firstProgramOf } from "../model/bank_places.ts";
import { assignPrograms, library } from "../model/banks.ts";

interface Props {
  readonly name: string;
  readonly patches: readonly string[];
}

/** Puts a bank on program numbers. It offers free ones, so one click takes none from another patch. */
export function Programs({ name, patches }: Props): VNode {
  const [typed, setTyped] = useState<string>();
  const present = firstProgramOf(patches, library.value);
  const first = typed ?? String(present ?? firstFreeProgram(library.value));
  const done = first !== "" && Number(first) === present;
  return (
    <form
      class="bank-programs"
      onSubmit={(event) => {
        event.preventDefault();
        assignPrograms(name, Number(first));
      }}
    >
      <button type="submit" disabled={done}>{done ? "On programs" : "Put on programs"}</button>
      <input
        type="number"
        aria-label="First program"
        required
        min={0}
        max={MAX_PROGRAMS - patches.length}
        value={first}
        onInput={({ currentTarget }) => setTyped(currentTarget.value)}
      />
      <span>to {Number(first) + patches.length - 1}</span>
    </form>
  );
}
