import type { TargetedSubmitEvent, VNode } from "preact";
import { useState } from "preact/hooks";
import { groupTitle, parameter } from "../../engine/parameters/table.ts";
import { LONGEST_MACRO_NAME } from "../../engine/patch/patch.ts";
import { Dialog, dialog } from "../controls/dialog.tsx";
import { MACRO_GROUPS, macroName, nameMacros } from "../model/macros.ts";
import { roster } from "../model/service.ts";
import { routes } from "../model/sound.ts";
import { fullName } from "../model/units.ts";

/** What a macro does, which is what it will be named after. */
function effectOf(group: string): string {
  const moved = routes.peek().filter(({ source, via, target }) => [source, via].includes(group) && target !== "none");
  return [...new Set(moved.map(({ target }) => fullName(parameter(target))))].join(", ") || "nothing yet";
}

export function MacroNames(): VNode {
  const [{ id, macros }] = useState(() => ({
    id: roster.chosenId.peek(),
    macros: MACRO_GROUPS.map((group) => ({ group, name: macroName(group), moves: effectOf(group) })),
  }));

  async function rename(event: TargetedSubmitEvent<HTMLFormElement>): Promise<void> {
    event.preventDefault();
    // A name that was not touched here may have been changed elsewhere since the dialog opened.
    const names = new FormData(event.currentTarget).getAll("name").map((typed, index) => ({
      macro: index + 1,
      name: String(typed),
    })).filter(({ name }, index) => name !== macros[index].name);
    dialog.value = undefined;
    await nameMacros(id, names);
    // The first name takes the module up to the face, and with it the button that had the focus.
    requestAnimationFrame(() => {
      if (document.activeElement === document.body) document.querySelector<HTMLElement>("#macros button")?.focus();
    });
  }

  return (
    <Dialog title="Name the macros">
      <form onSubmit={rename}>
        <div class="dialog-body fields">
          {macros.map(({ group, name, moves }, index) => (
            <label key={group}>
              {groupTitle(group)} moves {moves}
              <input
                name="name"
                autofocus={index === 0}
                autocomplete="off"
                maxLength={LONGEST_MACRO_NAME}
                defaultValue={name}
              />
            </label>
          ))}
        </div>
        <footer>
          <span>The names are saved with the patch.</span>
          <button type="submit" class="primary">Rename</button>
        </footer>
      </form>
    </Dialog>
  );
}
