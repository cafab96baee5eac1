import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { noteName } from "../../../engine/midi/note_name.ts";
import type { Pitches } from "../../../engine/state/midi_state.ts";
import { semitonesOf } from "../../../voices/tuning.ts";
import { attemptOnce } from "../../controls/clicks.ts";
import { FileButton } from "../../controls/file_button.tsx";
import { importTuning } from "../../model/library.ts";
import { attempt } from "../../model/messages.ts";
import { client, roster, useInstrument } from "../../model/service.ts";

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

interface LayerProps {
  readonly title: string;
  readonly text: string;
  readonly onRemove: () => Promise<void>;
}

/** One of the things that the tuning is made of. */
function Layer({ title, text, onRemove }: LayerProps): VNode {
  return (
    <li>
      <span>
        <b>{title}</b> {text}
      </span>
      <button type="button" aria-label={`Remove the ${title.toLowerCase()}`} onClick={() => attemptOnce(onRemove)}>
        Remove
      </button>
    </li>
  );
}

const removeFile = (kind: "scl" | "kbm"): Promise<void> => client.confirm("delete_tuning_file", { kind });
const undoSysex = (): Promise<void> => client.confirm("reset_pitches");

export function TuningSettings(): VNode {
  const { description, scl, reference, frequencies: stored } = useInstrument(({ tuning }) => tuning);
  const [pitches, setPitches] = useState<Pitches>();
  const part = roster.chosen.value;
  useEffect(() => client.subscribe("pitches", setPitches, part), [part]);
  const { frequencies, retuned } = pitches ?? { frequencies: stored, retuned: false };
  const scale = description || "A scale with no name";
  const changes = [reference && "a keyboard mapping", retuned && "retuning by sysex"].filter(Boolean).join(" and ");
  return (
    <>
      <h3>
        {scl !== undefined ? scale : changes ? "Twelve equal steps" : description}
        {changes && `, with ${changes}`}
      </h3>
      <ul class="lines">
        {scl !== undefined && <Layer title="Scale" text={scale} onRemove={() => removeFile("scl")} />}
        {reference && (
          <Layer
            title="Keyboard mapping"
            text={`puts ${noteName(reference.note)} at ${reference.hz} Hz, and stays when another scale is loaded`}
            onRemove={() => removeFile("kbm")}
          />
        )}
        {retuned && <Layer title="Retuning by sysex" text="came by MIDI, and is not stored" onRemove={undoSysex} />}
      </ul>
      <div class="actions">
        <FileButton accept=".scl" onFile={(file) => importTuning(file, "scl")}>Load a Scala scale</FileButton>
        <FileButton accept=".kbm" onFile={(file) => importTuning(file, "kbm")}>Load a keyboard mapping</FileButton>
        <button
          type="button"
          disabled={scl === undefined && !changes}
          onClick={() => attempt(() => Promise.all([client.confirm("delete_tuning"), undoSysex()]))}
        >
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
