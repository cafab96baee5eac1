import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { State } from "../../routes/client/protocol.ts";
import { ignoreSecondClick } from "../controls/clicks.ts";
import { Dialog } from "../controls/dialog.tsx";
import { CHANNELS, Pick } from "../controls/fields.tsx";
import { IconButton } from "../controls/icon.tsx";
import { type Collection, MULTIS, PATCHES } from "../model/collections.ts";
import { learn, SET_LIST_TARGETS } from "../model/controllers.ts";
import { useSearch } from "../model/search.ts";
import { useInstrument } from "../model/service.ts";
import { addEntry, type Entry, entryName, loadEntry, moveEntry, removeEntry, setChannel } from "../model/set_list.ts";

interface RowProps {
  readonly list: State["set_list"];
  readonly index: number;
  /** Keeps the focus on a row's button while the row changes its place. */
  readonly refocus: (row: string, label: string) => void;
}

function Row({ list: { entries, position }, index, refocus }: RowProps): VNode {
  const entry = entries[index];
  const number = index + 1;

  function move(way: "up" | "down", to: number): VNode {
    function onClick(): void {
      refocus(entry.row, way);
      moveEntry(entry.row, to - index);
    }
    return <IconButton icon={way} label={`Move entry ${number} ${way}`} disabled={!entries[to]} onClick={onClick} />;
  }

  function remove(): void {
    ignoreSecondClick();
    removeEntry(entry.row);
  }

  return (
    <li>
      <button type="button" class="entry" aria-current={number === position} onClick={() => loadEntry(entry.row)}>
        <span class="entry-number">{number}</span>
        <b title={entryName(entry)}>{entryName(entry)}</b>
        <small>{"patch" in entry ? "patch" : "multi"}</small>
        {entry.missing && <small class="trouble">missing</small>}
      </button>
      {move("up", index - 1)}
      {move("down", index + 1)}
      <IconButton icon="close" label={`Remove entry ${number}`} onClick={remove} />
    </li>
  );
}

/** A longer list is slow to draw and no help, so a search comes before it. */
const MOST_OPTIONS = 200;

function Adder({ kind, collection }: { readonly kind: "patch" | "multi"; readonly collection: Collection }): VNode {
  const [picked, pick] = useState<string>();
  const [text, setText] = useState("");
  const isLong = useInstrument((state) => collection.described(state).size > MOST_OPTIONS);
  const names = useSearch(collection, { text, limit: MOST_OPTIONS })?.items.map(({ name }) => name) ?? [];
  const name = names.find((known) => known === picked) ?? names.at(0);
  return (
    <div class="adder">
      {(isLong || text !== "") && (
        <input
          type="search"
          aria-label={`Search ${collection.many}`}
          placeholder="Search"
          onInput={({ currentTarget }) => setText(currentTarget.value)}
        />
      )}
      <Pick
        bare
        label={`The ${kind} to add`}
        value={name}
        options={name === undefined ? [[name, "None is found"]] : names.map((known) => [known, known])}
        onPick={pick}
      />
      <button type="button" disabled={name === undefined} onClick={() => addEntry({ [kind]: name } as Entry)}>
        Add {kind}
      </button>
    </div>
  );
}

export function SetList(): VNode {
  const list = useInstrument(({ set_list }) => set_list);
  const rows = useRef<HTMLOListElement>(null);
  const [focus, setFocus] = useState<{ row: string; label: string }>();
  const { entries, position, channel } = list;
  const place = entries.findIndex(({ row }) => row === focus?.row);

  useLayoutEffect(() => {
    // A button loses the focus when its row is moved, and the keyboard when it is disabled.
    if (!document.activeElement?.matches("body, dialog, :disabled")) return;
    const row = rows.current!.children.item(place);
    const again = row?.querySelector<HTMLElement>(`[aria-label$="${focus?.label}"]:enabled`);
    (again ?? row?.querySelector("button"))?.focus();
  }, [place]);

  return (
    <Dialog title="Set list" playable>
      <div class="dialog-body">
        <div class="columns">
          <Adder kind="patch" collection={PATCHES} />
          <Adder kind="multi" collection={MULTIS} />
        </div>
        <Pick<typeof channel>
          label="Program changes choose an entry on"
          value={channel}
          options={[[null, "No channel"], ...CHANNELS.map(([number]) => [number, `Channel ${number}`] as const)]}
          onPick={setChannel}
        />
        <ol ref={rows} class="set-list" aria-label="Entries">
          {entries.map(({ row }, index) => (
            <Row
              key={row}
              list={list}
              index={index}
              refocus={(row, label) => setFocus({ row, label })}
            />
          ))}
        </ol>
        {entries.length === 0 && <p class="nothing">Add patches and multis in the order that you play them.</p>}
      </div>
      <footer>
        <span role="status">{position === null ? "Not started" : `At ${position} of ${entries.length}`}</span>
        <button type="button" onClick={() => learn(SET_LIST_TARGETS)}>Learn previous and next</button>
      </footer>
    </Dialog>
  );
}
