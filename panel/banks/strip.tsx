/** The strip of a bank's voices, with what can be done with the bank above it. */
import type { VNode } from "preact";
import { useEffect, useMemo, useRef } from "preact/hooks";
import { dialog } from "../controls/dialog.tsx";
import { Pick } from "../controls/fields.tsx";
import { FileButton } from "../controls/file_button.tsx";
import { IconButton } from "../controls/icon.tsx";
import {
  type Bank,
  bank,
  banks,
  banksShown,
  chosenBankName,
  library,
  loadPlace,
  place,
  stepThroughBank,
} from "../model/banks.ts";
import { importReport, importVoices } from "../model/imports.ts";
import { roster } from "../model/service.ts";
import { ImportSummary } from "./import_report.tsx";
import { Programs } from "./programs.tsx";

const STEPS: Readonly<Record<string, 1 | -1>> = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

function Voices({ patches }: { readonly patches: Bank["patches"] }): VNode {
  const list = useRef<HTMLOListElement>(null);
  const current = place.value;
  const stop = current >= 0 ? current : patches.findIndex((name) => library.value.has(name));

  useEffect(() => {
    const own = list.current!;
    const button = own.querySelector<HTMLElement>("[aria-current=true]");
    if (!button) return;
    if (own.contains(document.activeElement)) button.focus({ preventScroll: true });
    // Only the list moves: `scrollIntoView` would pull the page away from what is being edited.
    own.scrollTop = button.offsetTop - (own.clientHeight - button.offsetHeight) / 2;
  }, [current, patches[0]]);

  function onKeyDown(event: KeyboardEvent): void {
    if (!STEPS[event.key] || event.altKey || event.metaKey) return;
    event.preventDefault();
    stepThroughBank(STEPS[event.key]);
  }

  return (
    <ol ref={list} class="bank-voices" aria-label="Voices of the bank" onKeyDown={onKeyDown}>
      {patches.map((name, at) => (
        <li key={at}>
          <button
            type="button"
            tabIndex={at === stop ? 0 : -1}
            title={library.value.has(name) ? name : `${name} has been deleted`}
            disabled={!library.value.has(name)}
            aria-current={at === current}
            onClick={() => loadPlace(patches, at)}
          >
            <small>{at + 1}</small>
            <span>{name}</span>
          </button>
        </li>
      ))}
    </ol>
  );
}

function BankPick(): VNode {
  const all = banks.value;
  const options = useMemo(() => all.map(({ name }) => [name, name ?? "Single voices"] as const), [all]);
  const pick = (name: string | null): unknown => chosenBankName.value = name;
  return <Pick bare label="Bank" value={bank.value?.name ?? null} options={options} onPick={pick} />;
}

function close(): void {
  banksShown.value = false;
  importReport.value = undefined;
}

export function BankStrip(): VNode | false {
  if (!banksShown.value) return false;
  const [shown, report] = [bank.value, importReport.value];
  return (
    <section id="bank" class="module" aria-labelledby="bank-title">
      <header>
        <h2 id="bank-title">Bank{roster.ids.value.length > 1 && ` for part ${roster.chosen.value}`}</h2>
        {shown && (
          <div class="bank-steps">
            <BankPick />
            <IconButton icon="previous" label="Previous voice, or [" onClick={() => stepThroughBank(-1)} />
            <IconButton icon="next" label="Next voice, or ]" onClick={() => stepThroughBank(1)} />
          </div>
        )}
        <div class="bank-actions">
          {shown?.name && <Programs key={shown.name} name={shown.name} patches={shown.patches} />}
          <FileButton onFiles={importVoices}>Import</FileButton>
          {shown && (
            <button type="button" aria-haspopup="dialog" onClick={() => dialog.value = "export"}>
              Export
            </button>
          )}
        </div>
        <IconButton icon="close" label="Close the bank" onClick={close} />
      </header>
      <div class="module-body">
        {shown
          ? <Voices patches={shown.patches} />
          : <p>No bank yet. Drop DX7 files, a folder or a zip archive anywhere on the page, or import them.</p>}
        <div class="import-report" role="status">{report && <ImportSummary report={report} />}</div>
      </div>
    </section>
  );
}
