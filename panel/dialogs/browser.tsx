/** The browser of patches, and of multis. */
import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Dialog, dialog } from "../controls/dialog.tsx";
import { FileButton } from "../controls/file_button.tsx";
import { showBanks } from "../model/banks.ts";
import { type Collection, MULTIS, PATCHES } from "../model/collections.ts";
import { importVoices } from "../model/imports.ts";
import { importMulti, importPatch } from "../model/library.ts";
import { attempt } from "../model/messages.ts";
import { useSearch } from "../model/search.ts";
import { client, roster, useInstrument } from "../model/service.ts";
import { BrowserChoice } from "./browser_choice.tsx";
import { BrowserList, OWN, pageAround, scrollToRow, useRowsInView } from "./browser_list.tsx";
import { RecoverButton } from "./recovery.tsx";

/** These say how a sound is made, and follow the tags that say what it is. */
const TRAITS = ["pll", "six operators", "dx7", "unpitched"];

function byKind(a: string, b: string): number {
  const rank = (tag: string): number => tag === OWN ? -2 : TRAITS.indexOf(tag);
  return rank(a) - rank(b) || a.localeCompare(b);
}

interface Props {
  readonly collection: Collection;
  readonly title: string;
  /** The buttons that bring sounds in. */
  readonly children: ComponentChildren;
}

function Browser({ collection, title, children }: Props): VNode {
  const size = useInstrument((state) => collection.described(state).size);
  const playing = useInstrument(collection.playing);
  const [text, setText] = useState("");
  const [tag, setTag] = useState<string>();
  const [box, scroller] = [useRef<HTMLInputElement>(null), useRef<HTMLDivElement>(null)];
  const rows = useRowsInView(scroller);
  const filter = { text, ...tag === OWN ? { factory: false } : { tag } };
  const found = useSearch(collection, { ...filter, ...pageAround(rows), name: playing });
  const hasOwn = Boolean(useSearch(collection, { factory: false, limit: 0 })?.total);
  const tags = [...new Set([...hasOwn ? [OWN] : [], ...found?.tags ?? [], ...tag ? [tag] : []])].sort(byKind);
  const steps = useRef<Promise<void>>(Promise.resolve());
  const waiting = useRef(0);
  /** The row that a key has chosen, until it is drawn and takes the focus. */
  const [stepped, setStepped] = useState<number>();

  const shownFilter = found && JSON.stringify([found.query.text, found.query.tag, found.query.factory]);
  // Not again when another is loaded, which would move the rows under the pointer.
  useLayoutEffect(() => scrollToRow(scroller.current!, found?.query.text ? 0 : found?.position ?? 0, "middle"), [
    shownFilter,
  ]);

  useLayoutEffect(() => {
    const button = scroller.current!.querySelector<HTMLElement>(`[data-row="${stepped}"]`);
    button?.focus({ preventScroll: true });
    if (button) setStepped(undefined);
  });

  /** From the one playing, or from before the first. It asks the service, since what is drawn may be a key behind. */
  async function step(by: number, fromPlaying: boolean): Promise<void> {
    const name = collection.playing(client.state);
    const from = fromPlaying ? (await collection.search({ ...filter, name, limit: 0 })).position : null;
    const offset = from === null ? (by < 0 ? -1 : 0) : from + by;
    const [next] = offset < 0 ? [] : (await collection.search({ ...filter, offset, limit: 1 })).items;
    if (!next) return;
    if (scroller.current) scrollToRow(scroller.current, offset, "nearest");
    setStepped(offset);
    await collection.load(next.name);
  }

  /** The arrow keys audition one after another, from the one playing, and Enter in the search loads the first found. */
  function onKeyDown(event: KeyboardEvent): void {
    const inBox = event.target === box.current;
    const by = { ArrowDown: 1, ArrowUp: -1, Enter: inBox ? 0 : undefined }[event.key];
    if (by === undefined) return;
    event.preventDefault();
    // A key that is held down must not run on after it is let go.
    if (event.repeat && waiting.current > 0) return;
    const fromPlaying = !inBox || text === "" || waiting.current > 0;
    waiting.current++;
    steps.current = steps.current.then(() => attempt(() => step(by, fromPlaying))).then(() => void waiting.current--);
  }

  return (
    <Dialog title={title} playable>
      <div class="browser-filter">
        <input
          ref={box}
          type="search"
          autofocus={!matchMedia("(pointer: coarse)").matches}
          aria-label={`Search ${collection.many}`}
          placeholder="Search names, descriptions and tags"
          onInput={({ currentTarget }) => setText(currentTarget.value)}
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
      <div ref={scroller} class="dialog-body">
        {found && <BrowserList {...{ collection, found, rows, playing, onKeyDown }} />}
        {found?.total === 0 && <p class="nothing">No {collection.one} matches.</p>}
      </div>
      <BrowserChoice
        collection={collection}
        item={found?.named?.name === playing && found.position !== null ? found.named : undefined}
        onDone={() => matchMedia("(pointer: coarse)").matches || box.current?.focus()}
      />
      <footer>
        <span role="status">
          {found && `${found.total} of ${size}`}
          {Boolean(found?.unread) && `; ${found!.unread} files are still being read`}
        </span>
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
