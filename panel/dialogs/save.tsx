import type { TargetedSubmitEvent, VNode } from "preact";
import { useState } from "preact/hooks";
import { MAX_PROGRAMS } from "../../engine/events/events.ts";
import { INIT } from "../../engine/patch/patch.ts";
import { Dialog, dialog } from "../controls/dialog.tsx";
import type { Summary } from "../model/library.ts";
import { attempt, tell } from "../model/messages.ts";
import { client, useInstrument } from "../model/service.ts";

async function renumber(name: string, from: number | undefined, to: number | undefined): Promise<void> {
  if (from === to) return;
  if (to !== undefined) await client.call("assign_program", { program: to, name });
  if (from !== undefined) await client.call("clear_program", { program: from });
}

/** What saving does to other patches. */
function consequences(replaced: Summary | undefined, holder: Summary | undefined): string {
  if (replaced?.name === INIT.name) return "init never changes, so choose another name.";
  return [
    replaced?.factory ? "Hides the factory patch until you delete yours." : replaced && "The old version is kept.",
    holder && holder !== replaced && `Takes the number from "${holder.name}".`,
  ].filter(Boolean).join(" ");
}

export function Save(): VNode {
  const [patch] = useState(client.state.patch);
  const [name, setName] = useState(patch.name === INIT.name ? "" : patch.name);
  const [typedProgram, setTypedProgram] = useState<string>();
  const patches = useInstrument(({ patches }) => patches);
  const replaced = patches.find((known) => known.name.toLowerCase() === name.trim().toLowerCase());
  const programText = typedProgram ?? String(replaced?.programs.at(-1) ?? "");
  const program = programText === "" ? undefined : Number(programText);
  const holder = patches.find(({ programs }) => programs.some((number) => number === program));

  function save(event: TargetedSubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    const [description, tags] = ["description", "tags"].map((field) => String(form.get(field)).trim());
    attempt(async () => {
      const saved = await client.call("save", { name, description, tags: tags.split(/\s*,\s*/).filter(Boolean) });
      await renumber(saved.name, replaced?.programs.at(-1), program);
      dialog.value = undefined;
      tell(`Saved "${saved.name}"`);
    });
  }

  return (
    <Dialog title="Save patch">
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
              onInput={({ currentTarget }) => setName(currentTarget.value)}
            />
          </label>
          <label>
            Description
            <textarea
              name="description"
              rows={3}
              defaultValue={patch.description === INIT.description ? "" : patch.description}
            />
          </label>
          <label>
            Tags, with commas between
            <input name="tags" autocomplete="off" defaultValue={patch.tags?.join(", ")} />
          </label>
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
        </div>
        <footer>
          <span role="status">{consequences(replaced, holder)}</span>
          <button type="submit" class="primary" disabled={replaced?.name === INIT.name}>
            {replaced ? "Replace" : "Save"}
          </button>
        </footer>
      </form>
    </Dialog>
  );
}
