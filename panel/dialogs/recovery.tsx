import type { VNode } from "preact";
import { useAnswer } from "../model/answer.ts";
import { attempt } from "../model/messages.ts";
import { client, useInstrument } from "../model/service.ts";
import { replaceSound } from "../model/sound.ts";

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

async function versionsOf(name: string | undefined): Promise<{ name: string; version: number; replaced: string }[]> {
  return name === undefined ? [] : (await client.call("list_versions", { name })).map((kept) => ({ name, ...kept }));
}

/** It becomes the sound now playing, and replaces nothing until it is saved. */
function loadVersion(name: string, version: number): Promise<void> {
  return replaceSound(async () => client.call("put_patch", await client.call("read_version", { name, version })));
}

/** What was replaced before it was saved, saved over or deleted, with a way back. */
export function Recovery(): VNode | null {
  const displaced = useInstrument(({ displaced }) => displaced);
  const own = useInstrument(({ patch, patches }) =>
    patches.find(({ name, factory }) => name === patch.name && !factory)?.name
  );
  const versions = useAnswer(() => versionsOf(own), own) ?? [];
  const library = useAnswer(() => client.call("get_library"), useInstrument(({ patches }) => patches));
  const { deleted = [], skipped = [] } = library ?? {};
  if (displaced.length + versions.length + deleted.length + skipped.length === 0) return null;
  return (
    <details class="recovery">
      <summary>Unsaved, earlier, deleted and unreadable patches</summary>
      <ul class="lines">
        {displaced.map(({ number, displaced, patch }) => (
          <Lost
            name={patch.name}
            fate="unsaved"
            time={displaced}
            action="Bring back"
            onClick={() => replaceSound(() => client.call("load_displaced", { number }))}
          />
        ))}
        {versions.map(({ name, version, replaced }) => (
          <Lost
            name={name}
            fate={`version ${version}`}
            time={replaced}
            action="Bring back"
            onClick={() => loadVersion(name, version)}
          />
        ))}
        {deleted.map(({ name, version, replaced }) => (
          <Lost
            name={name}
            fate="deleted"
            time={replaced}
            action="Restore"
            onClick={() => attempt(() => client.call("restore_version", { name, version }))}
          />
        ))}
        {skipped.map(({ message }) => <li key={message} class="problem">{message}</li>)}
      </ul>
    </details>
  );
}
