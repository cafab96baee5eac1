/** Saving the chosen part's patch, and saving the multi. */
import type { ComponentChildren, TargetedSubmitEvent, VNode } from "preact";
import { useState } from "preact/hooks";
import { MAX_PROGRAMS } from "../../engine/events/events.ts";
import { INIT } from "../../engine/patch/patch.ts";
import { Dialog, dialog } from "../controls/dialog.tsx";
import type { Listed } from "../model/collections.ts";
import type { Summary } from "../model/library.ts";
import { attempt, tell } from "../model/messages.ts";
import { chosenSound, client, roster, useInstrument } from "../model/service.ts";
import { numberNow } from "../model/sound.ts";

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

const KEPT = "The old version is kept.";

function findNamed<Item extends Listed>(items: readonly Item[], name: string): Item | undefined {
  return items.find((known) => known.name.toLowerCase() === name.trim().toLowerCase());
}

async function renumber(name: string, from: number | undefined, to: number | undefined): Promise<void> {
  if (from === to) return;
  if (to !== undefined) await client.call("assign_program", { program: to, name });
  if (from !== undefined) await client.call("clear_program", { program: from });
}

/** What saving does to other patches. */
function consequences(replaced: Summary | undefined, holder: Summary | undefined): string {
  if (replaced?.name === INIT.name) return "init never changes, so choose another name.";
  return [
    replaced?.factory ? "Hides the factory patch until you delete yours." : replaced && KEPT,
    holder && holder !== replaced && `Takes the number from "${holder.name}".`,
  ].filter(Boolean).join(" ");
}

function SaveForm(props: FormProps): VNode {
  const { title, name, replaces, refused, status, onName, onSave, children } = props;

  function save(event: TargetedSubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    const [description, tags] = ["description", "tags"].map((field) => String(form.get(field)).trim());
    attempt(async () => {
      const saved = await onSave({ name, description, tags: tags.split(/\s*,\s*/).filter(Boolean) });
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
  const patches = useInstrument(({ patches }) => patches);
  const replaced = findNamed(patches, name);
  const programText = typedProgram ?? String(replaced?.programs.at(-1) ?? "");
  const program = programText === "" ? undefined : Number(programText);
  const holder = patches.find(({ programs }) => programs.some((number) => number === program));
  const part = roster.ids.value.length > 1 && roster.numberOf(id);

  async function save(label: Label): Promise<string> {
    const saved = await client.call("save", { ...label, part: numberNow(id) });
    await renumber(saved.name, replaced?.programs.at(-1), program);
    return saved.name;
  }

  return (
    <SaveForm
      title={part ? `Save the patch of part ${part}` : "Save patch"}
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
    </SaveForm>
  );
}

export function SaveMulti(): VNode {
  const [multi] = useState(client.state.multi);
  const [name, setName] = useState(multi.name === "untitled" ? "" : multi.name);
  const replaced = findNamed(useInstrument(({ multis }) => multis), name);
  const outcome = replaced?.factory ? "Hides the factory multi until you delete yours." : replaced && KEPT;
  return (
    <SaveForm
      title="Save multi"
      name={name}
      description={multi.description}
      tags={multi.tags}
      replaces={replaced !== undefined}
      status={outcome ?? "It keeps its own copy of each part's patch."}
      onName={setName}
      onSave={async (label) => (await client.call("save_multi", label)).name}
    />
  );
}
