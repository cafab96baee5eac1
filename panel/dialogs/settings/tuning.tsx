import type { VNode } from "preact";
import { noteName } from "../../../engine/midi/note_name.ts";
import { semitonesOf } from "../../../voices/tuning.ts";
import { FileButton } from "../../controls/file_button.tsx";
import { importTuning } from "../../model/library.ts";
import { attempt } from "../../model/messages.ts";
import { client, useInstrument } from "../../model/service.ts";

const NOTES_SHOWN = Array.from({ length: 13 }, (_, index) => 60 + index);

function KeyRow({ note, hertz }: { readonly note: number; readonly hertz: number }): VNode {
  const cents = Math.round(1000 * (semitonesOf(hertz) - note)) / 10;
  return (
    <tr>
      <td>{noteName(note)}</td>
      <td>{hertz > 0 ? `${hertz.toFixed(2)} Hz` : "silent"}</td>
      <td>{hertz > 0 && `${cents > 0 ? "+" : cents < 0 ? "−" : ""}${Math.abs(cents)} cents`}</td>
    </tr>
  );
}

export function TuningSettings(): VNode {
  const { description, scl, kbm, frequencies } = useInstrument(({ tuning }) => tuning);
  return (
    <>
      <h3>{description || "A scale with no name"}{kbm !== undefined && ", with a keyboard mapping"}</h3>
      <div class="actions">
        <FileButton accept=".scl" onFile={importTuning}>Load a Scala scale</FileButton>
        <FileButton accept=".kbm" onFile={importTuning}>Load a keyboard mapping</FileButton>
        <button type="button" disabled={!(scl ?? kbm)} onClick={() => attempt(() => client.call("delete_tuning"))}>
          Back to equal temperament
        </button>
      </div>
      <table>
        <thead>
          <tr>{["Key", "Frequency", "From equal temperament"].map((heading) => <th key={heading}>{heading}</th>)}</tr>
        </thead>
        <tbody>{NOTES_SHOWN.map((note) => <KeyRow key={note} note={note} hertz={frequencies[note]} />)}</tbody>
      </table>
    </>
  );
}
