/** Export for a DX7, which says what would be lost before anything is downloaded. */
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { BANK_VOICES } from "../../engine/dx7/dumps.ts";
import type { ExportChoice } from "../../routes/client/protocol.ts";
import { Dialog } from "../controls/dialog.tsx";
import { CHANNELS, Pick, Problems } from "../controls/fields.tsx";
import { useAnswer } from "../model/answer.ts";
import { type Bank, bank, banksShown, library, place } from "../model/banks.ts";
import { download } from "../model/library.ts";
import { attempt } from "../model/messages.ts";
import { chosenSound, client, roster } from "../model/service.ts";

interface Props {
  readonly noun: string;
  readonly name: string;
  readonly choice: ExportChoice;
  /** Changes when what would be exported does. */
  readonly content: unknown;
  readonly note?: string | false;
}

function Offer({ noun, name, choice, content, note }: Props): VNode {
  const trial = useAnswer(
    () =>
      client.exportDx7(choice).then(
        ({ warnings }) => ({ possible: true, problems: warnings }),
        (error: Error) => ({ possible: false, problems: [error.message] }),
      ),
    content,
  );
  const save = (): Promise<void> =>
    attempt(async () => {
      const file = await client.exportDx7(choice);
      download(file.name, new Blob([file.bytes]));
    });
  return (
    <section class="offer">
      <h3>The {noun}</h3>
      <div class="field">
        <b>{name}</b>
        <button type="button" class="primary" disabled={!trial?.possible} onClick={save}>Download the {noun}</button>
      </div>
      {trial?.problems.length === 0 && <small>A DX7 holds all of it.</small>}
      <Problems problems={trial?.problems ?? []} />
      {note && <p class="note">{note}</p>}
    </section>
  );
}

function BankOffer({ name, patches, channel }: Bank & { readonly channel: number }): VNode {
  const edited = place.value >= 0 && chosenSound.value.unsaved;
  const cut = patches.length > BANK_VOICES && `A bank has room for only the first ${BANK_VOICES}.`;
  return (
    <Offer
      key={name}
      noun="bank"
      name={name ?? "Single voices"}
      choice={{ channel, ...name === null ? { patches: patches.slice(0, BANK_VOICES) } : { bank: name } }}
      content={library.value}
      note={edited ? `It has "${patches[place.value]}" as it was saved. Save first to take your changes along.` : cut}
    />
  );
}

export function Export(): VNode {
  const [channel, setChannel] = useState(1);
  const { patch } = chosenSound.value;
  return (
    <Dialog title="Export for a DX7">
      <div class="dialog-body">
        {patch.params["dx.on"]
          ? <Offer noun="voice" name={patch.name} choice={{ part: roster.chosen.value, channel }} content={patch} />
          : <p class="note">"{patch.name}" plays three operators, which a DX7 voice cannot hold.</p>}
        {banksShown.value && bank.value && <BankOffer {...bank.value} channel={channel} />}
      </div>
      <footer>
        <Pick label="The DX7 receives on channel" value={channel} options={CHANNELS} onPick={setChannel} />
      </footer>
    </Dialog>
  );
}
