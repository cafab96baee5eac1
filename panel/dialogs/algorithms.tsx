import type { VNode } from "preact";
import { ALGORITHMS } from "../../engine/dx7/algorithms.ts";
import { Dialog } from "../controls/dialog.tsx";
import { roster } from "../model/service.ts";
import { burst, edit, useValue } from "../model/sound.ts";
import { AlgorithmThumbnail, describeAlgorithm } from "../pictures/algorithm_chart.tsx";

/** All 32 side by side. It stays open, and the piano in reach, to try one after another. */
export function Algorithms(): VNode {
  const chosen = useValue("dx.algorithm");
  const choose = (number: number): void =>
    edit({ "dx.algorithm": number }, burst(`${roster.chosenId.value} dx.algorithm`));
  return (
    <Dialog title="Algorithms" playable initialFocus=":checked">
      <div class="dialog-body algorithms" role="radiogroup" aria-label="Algorithm">
        {ALGORITHMS.map((shown, index) => (
          <label key={index}>
            <input
              type="radio"
              name="algorithm"
              aria-label={`${index + 1}: ${describeAlgorithm(shown)}`}
              checked={chosen === index + 1}
              onChange={() => choose(index + 1)}
            />
            <b>{index + 1}</b>
            <AlgorithmThumbnail shown={shown} />
          </label>
        ))}
      </div>
    </Dialog>
  );
}
