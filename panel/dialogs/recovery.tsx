/** The ways back to what was replaced before it was saved, saved over, or deleted. */
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { attemptOnce } from "../controls/clicks.ts";
import { Dialog, dialog } from "../controls/dialog.tsx";
import { useAnswer } from "../model/answer.ts";
import { type Collection, MULTIS, PATCHES } from "../model/collections.ts";
import { tell } from "../model/messages.ts";
import { client, useInstrument } from "../model/service.ts";
import { inPanelWords } from "../model/wording.ts";

interface Lost {
  readonly name: string;
  readonly time: string;
  readonly version?: number;
  bringBack(): unknown;
}

interface ListProps {
  readonly title: string;
  /** What bringing one back does, and what to say if there are none. */
  readonly note: string;
  readonly none: string;
  readonly lost: readonly Lost[];
}

function LostList({ title, note, none, lost }: ListProps): VNode {
  return (
    <section aria-label={title}>
      <h3>{title}</h3>
      <p class="note">{lost.length > 0 ? note : none}</p>
      <ul class="lines">
        {lost.map(({ name, time, version, bringBack }) => (
          <li key={`${name} ${version} ${time}`}>
            <span>
              {name}{" "}
              <small>
                {version && `version ${version}, `}
                {new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" })}
              </small>
            </span>
            <button type="button" onClick={() => attemptOnce(bringBack)}>Bring back</button>
          </li>
        ))}
      </ul>
    </section>
  );
}

function Recovery({ collection }: { readonly collection: Collection }): VNode {
  const { one, many } = collection;
  const displaced = useInstrument(collection.displaced);
  const revision = useInstrument((state) => collection.described(state).revision);
  // As at the opening, so that a program change does not put another's versions under the pointer.
  const [playing] = useState(() => collection.playing(client.state));
  // A name that was never saved has no versions, which the service says by refusing.
  const versions = useAnswer(() => collection.versions(playing).catch(() => []), playing) ?? [];
  const folder = useAnswer(() => client.call("get_library").then(collection.folder), revision);
  const { deleted = [], skipped = [] } = folder ?? {};

  /** It is stored again, and plays. */
  async function restore(name: string, version: number): Promise<void> {
    await collection.restoreVersion(name, version);
    await collection.load(name);
    dialog.value = undefined;
    tell(`"${name}" is back, and saved`);
  }

  async function play(number: number): Promise<void> {
    await collection.loadDisplaced(number);
    dialog.value = undefined;
  }

  return (
    <Dialog title={`Recover ${many}`}>
      <div class="dialog-body recovery">
        <LostList
          title="Deleted"
          note="It goes back into the library, and plays."
          none={`No ${one} has been deleted.`}
          lost={deleted.map(({ name, version, replaced }) => (
            { name, time: replaced, bringBack: () => restore(name, version) }
          ))}
        />
        <LostList
          title={`Earlier versions of ${playing}`}
          note="It is saved in place of the present one, which is kept as a version."
          none={`It has not been saved over. Load another ${one} to see its versions.`}
          lost={versions.map(({ version, replaced }) => (
            { name: playing, version, time: replaced, bringBack: () => restore(playing, version) }
          ))}
        />
        <LostList
          title="Replaced before they were saved"
          note="It plays, and is yours to save."
          none={`No unsaved ${one} has been replaced.`}
          lost={displaced.map(({ number, displaced, ...lost }) => (
            { name: ("patch" in lost ? lost.patch : lost.multi).name, time: displaced, bringBack: () => play(number) }
          ))}
        />
        {skipped.length > 0 && (
          <section>
            <h3>Files that cannot be read</h3>
            <ul class="lines">
              {skipped.map(({ message }) => <li key={message} class="problem">{inPanelWords(message)}</li>)}
            </ul>
          </section>
        )}
      </div>
    </Dialog>
  );
}

export function RecoverButton({ collection }: { readonly collection: Collection }): VNode {
  return (
    <button
      type="button"
      title={`Deleted ${collection.many}, earlier versions and unsaved edits`}
      onClick={() => dialog.value = collection === MULTIS ? "recover-multis" : "recover-patches"}
    >
      Recover
    </button>
  );
}

export function RecoverPatches(): VNode {
  return <Recovery collection={PATCHES} />;
}

export function RecoverMultis(): VNode {
  return <Recovery collection={MULTIS} />;
}
