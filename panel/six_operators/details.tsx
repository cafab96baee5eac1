/** One page at a time: an operator's details, or something that they all share. */
import type { VNode } from "preact";
import { OPERATOR_NUMBERS } from "../../engine/dx7/algorithms.ts";
import {
  chooseOperator,
  chosenOperator,
  copied,
  cutsRelease,
  OPEN_RELEASE,
  pasteOperator,
  voicePage,
} from "../model/six_operators.ts";
import { edit, useValue } from "../model/sound.ts";
import { formatSeconds } from "../model/units.ts";
import { STAGE_KEYS } from "./block.tsx";
import { roleClass } from "./operator_card.tsx";
import { OperatorPage } from "./operator_page.tsx";
import { VOICE_PAGES } from "./voice_pages.tsx";

function Tabs(): VNode {
  const tab = (text: string | number, label: string, checked: boolean, choose: () => unknown): VNode => (
    <label>
      <input type="radio" name="six-page" aria-label={label} checked={checked} onChange={choose} />
      {text}
    </label>
  );
  const page = voicePage.value;
  return (
    <div class="segments" role="radiogroup" aria-label="Details of">
      {OPERATOR_NUMBERS.map((operator) =>
        tab(
          operator,
          `Operator ${operator}`,
          !page && chosenOperator.value === operator,
          () => chooseOperator(operator),
        )
      )}
      {Object.keys(VOICE_PAGES).map((name) => tab(name, name, name === page, () => voicePage.value = name))}
    </div>
  );
}

function ReleaseNote(): VNode | false {
  const release = Number(useValue("amp.release"));
  return cutsRelease.value && (
    <p class="problem">
      The amp's release of {formatSeconds(release)} cuts the operators' own short.
      <button type="button" onClick={() => edit({ "amp.release": OPEN_RELEASE })}>Let them ring</button>
    </p>
  );
}

export function Details(): VNode {
  const [page, operator] = [voicePage.value, chosenOperator.value];
  const Page = page && VOICE_PAGES[page];
  const shown = page ?? `Operator ${operator}`;
  return (
    <section id="six-details" class={`module ${Page ? "" : roleClass(operator)}`} aria-labelledby="six-details-title">
      <header>
        <h2 id="six-details-title">{Page ? "All six" : shown}</h2>
        <Tabs />
        {!Page && copied.value && (
          <button
            type="button"
            title={`From ${copied.value.source}`}
            onClick={() => pasteOperator(operator, STAGE_KEYS)}
          >
            Paste envelope
          </button>
        )}
      </header>
      {/* With a key, a value that is being typed cannot land in another operator. */}
      <div key={shown} class="module-body" data-page={shown}>
        {Page ? <Page /> : <OperatorPage operator={operator} />}
      </div>
      <div role="status">
        <ReleaseNote />
      </div>
    </section>
  );
}
