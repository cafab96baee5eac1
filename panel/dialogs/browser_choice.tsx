/** Under the browser's list: the row that is playing, in full, with Rename and Delete. */
import type { TargetedSubmitEvent, VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { attemptOnce } from "../controls/clicks.ts";
import type { Collection, Listed } from "../model/collections.ts";
import { attempt, tell } from "../model/messages.ts";

/** In characters. A longer name gets more lines on a phone, where its row cuts it short. */
const LONG_NAME = 40;

interface RenameProps {
  readonly collection: Collection;
  readonly name: string;
  readonly onEnd: () => void;
}

function RenameForm({ collection, name, onEnd }: RenameProps): VNode {
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    input.current!.focus();
    input.current!.select();
  }, []);

  function rename(event: TargetedSubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    attempt(async () => {
      const to = input.current!.value.trim();
      if (to !== name) tell(`Renamed "${name}" to "${(await collection.rename(name, to)).name}"`);
      onEnd();
    });
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== "Escape") return;
    // The browser stays open.
    event.preventDefault();
    onEnd();
  }

  return (
    <form class="browser-choice" onSubmit={rename} onKeyDown={onKeyDown}>
      <input ref={input} required autocomplete="off" aria-label={`New name for ${name}`} defaultValue={name} />
      <button type="submit" class="primary">Rename</button>
      <button type="button" onClick={onEnd}>Cancel</button>
    </form>
  );
}

interface Props {
  readonly collection: Collection;
  /** Nothing unless the one playing is among those that the search shows. */
  readonly item: Listed | undefined;
  /** Called when the control that had the focus has gone. */
  readonly onDone: () => void;
}

export function BrowserChoice({ collection, item, onDone }: Props): VNode {
  // The name is kept, so that a program change while it is typed does not rename another.
  const [renamed, setRenamed] = useState<string>();
  const own = item?.factory === false ? item.name : undefined;
  const why = item?.factory ? `A factory ${collection.one} stays as it is` : undefined;

  function endRenaming(): void {
    setRenamed(undefined);
    onDone();
  }

  function remove(): void {
    attemptOnce(async () => {
      await collection.delete(own!);
      tell(`Deleted "${own}"; Undo or Recover brings it back`);
      onDone();
    });
  }

  if (renamed !== undefined) return <RenameForm collection={collection} name={renamed} onEnd={endRenaming} />;
  return (
    <div class="browser-choice">
      <p class={item && item.name.length > LONG_NAME ? "long-name" : undefined} tabIndex={item && 0}>
        <b>{item?.name}</b> {item ? item.description : `Choose a ${collection.one} to play it.`}
      </p>
      <button type="button" title={why} disabled={own === undefined} onClick={() => setRenamed(own)}>Rename</button>
      <button type="button" title={why} disabled={own === undefined} onClick={remove}>Delete</button>
    </div>
  );
}
