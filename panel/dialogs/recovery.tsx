import type { VNode } from "preact";
import { useAnswer } from "../model/answer.ts";
import type { Collection } from "../model/collections.ts";
import { attempt } from "../model/messages.ts";
import { client, useInstrument } from "../model/service.ts";

interface LostProps {
  readonly name: string;
  readonly fate: string;
  readonly time: string;
  readonly action: string;
  readonly onClick: () => unknown;
}

function Lost({ name, fate, time, action, onClick }: LostProps): VNode {
  return (
    <li>
      <span>
        {name} <small>{fate}, {new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" })}</small>
      </span>
      <button type="button" onClick={onClick}>{action}</button>
    </li>
  );
}

async function versionsOf(
  collection: Collection,
  name: string | undefined,
): Promise<{ name: string; version: number; replaced: string }[]> {
  return name === undefined ? [] : (await collection.versions(name)).map((kept) => ({ name, ...kept }));
}

/** What was replaced before it was saved, saved over or deleted, with a way back. */
export function Recovery({ collection }: { readonly collection: Collection }): VNode | null {
  const displaced = useInstrument(collection.displaced);
  const [items, playing] = [useInstrument(collection.list), useInstrument(collection.playing)];
  const own = items.find(({ name, factory }) => name === playing && !factory)?.name;
  const versions = useAnswer(() => versionsOf(collection, own), own) ?? [];
  const folder = useAnswer(() => client.call("get_library").then(collection.folder), items);
  const { deleted = [], skipped = [] } = folder ?? {};
  if (displaced.length + versions.length + deleted.length + skipped.length === 0) return null;
  return (
    <details class="recovery">
      <summary>Unsaved, earlier, deleted and unreadable {collection.many}</summary>
      <ul class="lines">
        {displaced.map(({ number, displaced, ...lost }) => (
          <Lost
            name={("patch" in lost ? lost.patch : lost.multi).name}
            fate="unsaved"
            time={displaced}
            action="Bring back"
            onClick={() => collection.loadDisplaced(number)}
          />
        ))}
        {versions.map(({ name, version, replaced }) => (
          <Lost
            name={name}
            fate={`version ${version}`}
            time={replaced}
            action="Bring back"
            onClick={() => collection.loadVersion(name, version)}
          />
        ))}
        {deleted.map(({ name, version, replaced }) => (
          <Lost
            name={name}
            fate="deleted"
            time={replaced}
            action="Restore"
            onClick={() => attempt(() => collection.restoreVersion(name, version))}
          />
        ))}
        {skipped.map(({ message }) => <li key={message} class="problem">{message}</li>)}
      </ul>
    </details>
  );
}
