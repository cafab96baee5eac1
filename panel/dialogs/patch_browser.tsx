import type { TargetedKeyboardEvent, VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { Dialog } from "../controls/dialog.tsx";
import { FileButton } from "../controls/file_button.tsx";
import { exportPatch, importPatch, load, type Summary } from "../model/library.ts";
import { attempt, tell } from "../model/messages.ts";
import { client, useInstrument } from "../model/service.ts";
import { Recovery } from "./recovery.tsx";

/** The tag of every patch that is not the factory's. */
const OWN = "mine";

const tagsOf = ({ tags, factory }: Summary): readonly string[] => factory ? tags : [OWN, ...tags];

function matches(patch: Summary, search: string, tag: string | undefined): boolean {
  const text = [patch.name, patch.description, ...patch.tags].join(" ").toLowerCase();
  const words = search.toLowerCase().split(/\s+/);
  return (tag === undefined || tagsOf(patch).includes(tag)) && words.every((word) => text.includes(word));
}

function remove(name: string): Promise<void> {
  return attempt(async () => {
    await client.call("delete_patch", { name });
    tell(`Deleted "${name}"; it can be restored below the list`);
  });
}

export function PatchBrowser(): VNode {
  const patches = useInstrument(({ patches }) => patches);
  const current = useInstrument(({ patch }) => patch.name);
  const [search, setSearch] = useState("");
  const [tag, setTag] = useState<string>();
  const list = useRef<HTMLUListElement>(null);
  const found = patches.filter((patch) => matches(patch, search, tag));
  const stop = found.find(({ name }) => name === current) ?? found.at(0);
  const tags = [...new Set([...patches.flatMap(tagsOf), ...tag === undefined ? [] : [tag]])].sort();

  useEffect(() => void list.current!.querySelector("[aria-current=true]")?.scrollIntoView({ block: "center" }), []);

  /** The arrow keys audition one patch after another, from the one playing, and Enter in the search loads the first found. */
  function onKeyDown(event: TargetedKeyboardEvent<HTMLElement>): void {
    const buttons = [...list.current!.querySelectorAll("button")];
    const focused = buttons.indexOf(event.target as HTMLButtonElement);
    const at = focused < 0 && search === "" ? found.findIndex(({ name }) => name === current) : focused;
    const next = { ArrowDown: at + 1, ArrowUp: at - 1, Enter: focused < 0 ? Math.max(at, 0) : undefined }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    buttons[next]?.focus();
    buttons[next]?.click();
  }

  return (
    <Dialog title="Patches" playable>
      <div class="browser-filter">
        <input
          type="search"
          autofocus={!matchMedia("(pointer: coarse)").matches}
          aria-label="Search patches"
          placeholder="Search names, descriptions and tags"
          onInput={({ currentTarget }) => setSearch(currentTarget.value)}
          onKeyDown={onKeyDown}
        />
        <div class="tags" role="group" aria-label="Tags">
          {tags.map((name) => (
            <button
              type="button"
              aria-pressed={name === tag}
              onClick={() => setTag(name === tag ? undefined : name)}
            >
              {name}
            </button>
          ))}
        </div>
      </div>
      <div class="dialog-body">
        <ul ref={list} class="patches" aria-label="Patches" onKeyDown={onKeyDown}>
          {found.map((patch) => (
            <li key={patch.name}>
              <button
                type="button"
                tabIndex={patch === stop ? 0 : -1}
                aria-current={patch.name === current}
                onClick={() => load(patch.name)}
              >
                <span class="patch-program" title="Program number">{patch.programs.at(0)}</span>
                <b>{patch.name}</b>
                <span class="patch-description">{patch.description}</span>
                <span class="patch-tags">{tagsOf(patch).join(" · ")}</span>
              </button>
            </li>
          ))}
        </ul>
        {found.length === 0 && <p class="nothing">No patch matches.</p>}
        <Recovery />
      </div>
      <footer>
        <span role="status">{found.length} of {patches.length}</span>
        <button
          type="button"
          disabled={patches.find(({ name }) => name === current)?.factory !== false}
          onClick={() => remove(current)}
        >
          Delete
        </button>
        <FileButton accept=".json" onFile={importPatch}>Import</FileButton>
        <button type="button" onClick={exportPatch}>Export</button>
      </footer>
    </Dialog>
  );
}
