/** Saving the chosen part's patch, and saving the multi. */
import type { ComponentChildren, TargetedSubmitEvent, VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { MAX_PROGRAMS } from "../../engine/events/events.ts";
import { compactMulti, type Multi, playAlike } from "../../engine/multi/multi.ts";
import { INIT, patchesAlike, withoutInitValues } from "../../engine/patch/patch.ts";
import { soundOf } from "../../routes/client/mirror.ts";
import type { RequestFields } from "../../routes/client/protocol.ts";
import { Dialog, dialog } from "../controls/dialog.tsx";
import { useAnswer } from "../model/answer.ts";
import { type Listed, MULTIS, PATCHES } from "../model/collections.ts";
import { attempt, tell } from "../model/messages.ts";
import { useNamed } from "../model/search.ts";
import { chosenSound, client, multiOf, roster, useInstrument } from "../model/service.ts";

interface Label {
  readonly name: string;
  readonly description: string;
  readonly tags: string[];
}

interface FormProps {
  readonly title: string;
  readonly name: string;
  readonly description?: string;
  readonly tags?: readonly string[];
  readonly replaces: boolean;
  readonly refused?: boolean;
  /** What saving will do. */
  readonly status: string;
  readonly onName: (name: string) => void;
  /** Gives the name that it was saved under. */
  readonly onSave: (label: Label) => Promise<string>;
  readonly children?: ComponentChildren;
}

interface ChangedProps {
  readonly what: string;
  readonly ticked: boolean;
  readonly onTick: (ticked: boolean) => void;
}

const KEPT = "The old version is kept.";

/** What was playing when the dialog opened is what it saves, unless the player ticks this. */
function ChangedSince({ what, ticked, onTick }: ChangedProps): VNode {
  return (
    <label class="changed-since">
      <input type="checkbox" checked={ticked} onChange={({ currentTarget }) => onTick(currentTarget.checked)} />
      The {what} has changed since this opened. Save it as it is now, not as it was
    </label>
  );
}

/** As the panel had it when the dialog opened, and then as the service did, with the edits that were on their way. */
function useAtOpening<T>(known: T, ask: () => Promise<T>): T {
  const [value, setValue] = useState(known);
  useLayoutEffect(() => void ask().then(setValue, () => {}), []);
  return value;
}

/** What saving does to other patches. */
function consequences(replaced: Listed | undefined, holder: { name: string } | undefined): string {
  if (replaced?.name === INIT.name) return "init never changes, so choose another name.";
  return [
    replaced?.factory ? "Hides the factory patch until you delete yours." : replaced && KEPT,
    holder && holder.name !== replaced?.name && `Takes the number from "${holder.name}".`,
  ].filter(Boolean).join(" ");
}

function SaveForm(props: FormProps): VNode {
  const { title, name, replaces, refused, status, onName, onSave, children } = props;

  function save(event: TargetedSubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    const [description, tags] = ["description", "tags"].map((field) => String(form.get(field)).trim());
    attempt(async () => {
      const distinct = new Map(tags.split(/\s*,\s*/).filter(Boolean).map((tag) => [tag.toLowerCase(), tag]));
      const saved = await onSave({ name, description, tags: [...distinct.values()] });
      dialog.value = undefined;
      tell(`Saved "${saved}"`);
    });
  }

  return (
    <Dialog title={title}>
      <form onSubmit={save}>
        <div class="dialog-body fields">
          <label>
            Name
            <input
              required
              autofocus
              autocomplete="off"
              value={name}
              onFocus={({ currentTarget }) => currentTarget.select()}
              onInput={({ currentTarget }) => onName(currentTarget.value)}
            />
          </label>
          <label>
            Description
            <textarea
              name="description"
              rows={3}
              defaultValue={props.description}
            />
          </label>
          <label>
            Tags, with commas between
            <input name="tags" autocomplete="off" defaultValue={props.tags?.join(", ")} />
          </label>
          {children}
        </div>
        <footer>
          <span role="status">{status}</span>
          <button type="submit" class="primary" disabled={refused}>
            {replaces ? "Replace" : "Save"}
          </button>
        </footer>
      </form>
    </Dialog>
  );
}

export function SavePatch(): VNode {
  const [{ patch, id }] = useState({ patch: chosenSound.peek().patch, id: roster.chosenId.peek() });
  const [name, setName] = useState(patch.name === INIT.name ? "" : patch.name);
  const [typedProgram, setTypedProgram] = useState<string>();
  const replaced = useNamed(PATCHES, name);
  const numbers = useAnswer(
    () => client.call("list_programs"),
    useInstrument(({ library }) => library.patches.revision),
  );
  const programText = typedProgram ?? String(replaced?.programs?.at(-1) ?? "");
  const program = programText === "" ? undefined : Number(programText);
  const holder = numbers?.find((number) => number.program === program && !number.missing);
  const part = roster.numberOf(id);
  const opened = useAtOpening(patch, () => client.call("get_patch", { part }));
  const current = useInstrument((state) => soundOf(state, part ?? roster.chosen.value).patch);
  const [takesCurrent, setTakesCurrent] = useState(false);

  async function save(label: Label): Promise<string> {
    const { name, params, macros } = takesCurrent ? current : opened;
    const saved = await client.call("save", {
      ...label,
      macros,
      params: withoutInitValues(params),
      part: part ?? roster.chosen.value,
      taken_from: name,
      // A patch that has several numbers keeps them unless the field is edited.
      program: typedProgram === undefined ? undefined : program ?? null,
    });
    return saved.name;
  }

  return (
    <SaveForm
      title={part && roster.ids.value.length > 1 ? `Save the patch of part ${part}` : "Save patch"}
      name={name}
      description={patch.description === INIT.description ? "" : patch.description}
      tags={patch.tags}
      replaces={replaced !== undefined}
      refused={replaced?.name === INIT.name}
      status={consequences(replaced, holder)}
      onName={setName}
      onSave={save}
    >
      <label>
        MIDI program number, from 0
        <input
          type="number"
          min={0}
          max={MAX_PROGRAMS - 1}
          placeholder="None"
          value={programText}
          onInput={({ currentTarget }) => setTypedProgram(currentTarget.value)}
        />
      </label>
      {!patchesAlike(opened, current) && <ChangedSince what="sound" ticked={takesCurrent} onTick={setTakesCurrent} />}
    </SaveForm>
  );
}

export function SaveMulti(): VNode {
  const current = multiOf(useInstrument((state) => state));
  const multi = useAtOpening<Multi>(current, () => client.call("get_multi"));
  const [takesCurrent, setTakesCurrent] = useState(false);
  const [name, setName] = useState(multi.name === "untitled" ? "" : multi.name);
  const replaced = useNamed(MULTIS, name);
  const outcome = replaced?.factory ? "Hides the factory multi until you delete yours." : replaced && KEPT;

  async function save(label: Label): Promise<string> {
    const taken = takesCurrent ? current : multi;
    const fields = { ...compactMulti(taken), ...label, taken_from: taken.name };
    return (await client.call("save_multi", fields as RequestFields<"save_multi">)).name;
  }

  return (
    <SaveForm
      title="Save multi"
      name={name}
      description={multi.description}
      tags={multi.tags}
      replaces={replaced !== undefined}
      status={outcome ?? "It keeps its own copy of each part's patch."}
      onName={setName}
      onSave={save}
    >
      {!playAlike(multi, current) && <ChangedSince what="multi" ticked={takesCurrent} onTick={setTakesCurrent} />}
    </SaveForm>
  );
}
