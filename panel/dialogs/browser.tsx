/** The browser of patches, and of multis. */
import type { ComponentChildren, TargetedKeyboardEvent, VNode } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { clamp } from "../../engine/parameters/values.ts";
import { Dialog, dialog } from "../controls/dialog.tsx";
import { FileButton } from "../controls/file_button.tsx";
import { showBanks } from "../model/banks.ts";
import { type Collection, type Listed, MULTIS, PATCHES } from "../model/collections.ts";
import { importVoices } from "../model/imports.ts";
import { importMulti, importPatch } from "../model/library.ts";
import { attempt, tell } from "../model/messages.ts";
import { roster, useInstrument } from "../model/service.ts";
import { RecoverButton } from "./recovery.tsx";

/** The tag of every patch that is not the factory's. */
const OWN = "mine";
/** These say how a sound is made, and follow the tags that say what it is. */
const TRAITS = ["pll", "six operators", "dx7", "unpitched"];
/** An imported archive has tens of thousands, which would take many seconds to draw. */
const MOST_ROWS = 500;

const tagsOf = ({ tags, factory }: Listed): readonly string[] => factory === false ? [OWN, ...tags] : tags;

function byKind(a: string, b: string): number {
  const rank = (tag: string): number => tag === OWN ? -2 : TRAITS.indexOf(tag);
  return rank(a) - rank(b) || a.localeCompare(b);
}

function matches(item: Listed, search: string, tag: string | undefined): boolean {
  const text = [item.name, item.description, ...item.tags].join(" ").toLowerCase();
  const words = search.toLowerCase().split(/\s+/);
  return (tag === undefined || tagsOf(item).includes(tag)) && words.every((word) => text.includes(word));
}

function remove(collection: Collection, name: string): Promise<void> {
  return attempt(async () => {
    await collection.delete(name);
    tell(`Deleted "${name}"; Undo or Recover brings it back`);
  });
}

interface Props {
  readonly collection: Collection;
  readonly title: string;
  /** The buttons that bring sounds in. */
  readonly children: ComponentChildren;
}

function Browser({ collection, title, children }: Props): VNode {
  const items = useInstrument(collection.list);
  const current = useInstrument(collection.playing);
  const [search, setSearch] = useState("");
  const [tag, setTag] = useState<string>();
  const list = useRef<HTMLUListElement>(null);
  const matching = useMemo(() => items.filter((item) => matches(item, search, tag)), [items, search, tag]);
  // Not again when another is loaded, which would move the rows under the pointer.
  const start = useMemo(() => matching.findIndex(({ name }) => name === current) - MOST_ROWS / 2, [search, tag]);
  const first = clamp(start, 0, Math.max(0, matching.length - MOST_ROWS));
  const found = matching.slice(first, first + MOST_ROWS);
  const stop = found.find(({ name }) => name === current) ?? found.at(0);
  const tags = [...new Set([...items.flatMap(tagsOf), ...tag === undefined ? [] : [tag]])].sort(byKind);

  useEffect(() => void list.current!.querySelector("[aria-current=true]")?.scrollIntoView({ block: "center" }), []);

  /** The arrow keys audition one after another, from the one playing, and Enter in the search loads the first found. */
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
    <Dialog title={title} playable>
      <div class="browser-filter">
        <input
          type="search"
          autofocus={!matchMedia("(pointer: coarse)").matches}
          aria-label={`Search ${collection.many}`}
          placeholder="Search names, descriptions and tags"
          onInput={({ currentTarget }) => setSearch(currentTarget.value)}
          onKeyDown={onKeyDown}
        />
        <div class="tags" role="group" aria-label="Tags">
          {tags.map((name) => (
            <button
              type="button"
              class={TRAITS.includes(name) ? "trait" : undefined}
              aria-pressed={name === tag}
              onClick={() => setTag(name === tag ? undefined : name)}
            >
              {name}
            </button>
          ))}
        </div>
      </div>
      <div class="dialog-body">
        <ul ref={list} class="patches" aria-label={collection.title} onKeyDown={onKeyDown}>
          {found.map((item) => (
            <li key={item.name}>
              <button
                type="button"
                tabIndex={item === stop ? 0 : -1}
                aria-current={item.name === current}
                onClick={() => collection.load(item.name)}
              >
                {item.parts === undefined
                  ? <span class="patch-program" title="Program number">{item.programs?.at(0)}</span>
                  : <span class="part-count">{item.parts} {item.parts === 1 ? "part" : "parts"}</span>}
                <b>{item.name}</b>
                <span class="patch-description">{item.description}</span>
                <span class="patch-tags">{tagsOf(item).join(" · ")}</span>
              </button>
            </li>
          ))}
        </ul>
        {found.length === 0 && (
          <p class="nothing">No {collection.one} {items.length > 0 ? "matches" : "has been saved"}.</p>
        )}
      </div>
      <footer>
        <span role="status">
          {found.length} of {items.length}
          {found.length < matching.length && "; search for the rest"}
        </span>
        <button
          type="button"
          disabled={!items.some(({ name, factory }) => name === current && !factory)}
          onClick={() => remove(collection, current)}
        >
          Delete
        </button>
        <RecoverButton collection={collection} />
        {children}
        <button type="button" onClick={collection.export}>Export</button>
      </footer>
    </Dialog>
  );
}

function openBanks(): void {
  dialog.value = undefined;
  showBanks();
}

/** One patch only plays. Anything else goes into the library, and the browser makes way for its bank. */
function importFiles(files: File[]): void {
  if (files.length === 1 && /\.json$/i.test(files[0].name)) return void importPatch(files[0]);
  dialog.value = undefined;
  importVoices(files);
}

export function PatchBrowser(): VNode {
  const title = roster.ids.value.length > 1 ? `Patches for part ${roster.chosen.value}` : PATCHES.title;
  return (
    <Browser collection={PATCHES} title={title}>
      <button type="button" onClick={openBanks}>Banks</button>
      <FileButton onFiles={importFiles}>Import</FileButton>
    </Browser>
  );
}

export function MultiBrowser(): VNode {
  return (
    <Browser collection={MULTIS} title={MULTIS.title}>
      <FileButton accept=".json" onFile={importMulti}>Import</FileButton>
    </Browser>
  );
}
