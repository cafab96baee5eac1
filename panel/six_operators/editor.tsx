/** The editor that takes the place of the three operators' modules. */
import type { ComponentChildren, VNode } from "preact";
import { OPERATOR_NUMBERS } from "../../engine/dx7/algorithms.ts";
import { Control } from "../controls/control.tsx";
import { dialog } from "../controls/dialog.tsx";
import { showBanks } from "../model/banks.ts";
import { AlgorithmChart } from "../pictures/algorithm_chart.tsx";
import { Details } from "./details.tsx";
import { OperatorCard } from "./operator_card.tsx";
import { SixOperatorSwitch } from "./switch.tsx";

function AlgorithmModule(): VNode {
  return (
    <section id="dx" class="module" aria-labelledby="dx-title">
      <header>
        <h2 id="dx-title">Algorithm</h2>
        <span class="subtitle" />
        <button type="button" onClick={showBanks}>Banks</button>
        <button type="button" aria-haspopup="dialog" onClick={() => dialog.value = "export"}>Export for a DX7</button>
      </header>
      <div class="module-body">
        <div class="algorithm-controls">
          <SixOperatorSwitch />
          <Control id="dx.algorithm" />
          <button type="button" aria-haspopup="dialog" onClick={() => dialog.value = "algorithms"}>Show all 32</button>
          <Control id="dx.feedback" />
        </div>
        <AlgorithmChart />
      </div>
    </section>
  );
}

/** The children are the modules that sound beside the operators. */
export function SixOperators({ children }: { readonly children: ComponentChildren }): VNode {
  return (
    <>
      <div class="row operators">
        <AlgorithmModule />
        <div class="operator-cards">
          {OPERATOR_NUMBERS.map((operator) => <OperatorCard key={operator} operator={operator} />)}
        </div>
      </div>
      <div class="row operators six-details">
        <Details />
        <div class="oscillators">{children}</div>
      </div>
    </>
  );
}
