import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { switchSixOperators } from "../../engine/dx7/switching.ts";
import { type ChoiceParameter, parameter, PARAMETERS } from "../../engine/parameters/table.ts";
import { Switch } from "../controls/choices.tsx";
import { Learnable } from "../controls/learnable.tsx";
import { edit, valueOf } from "../model/sound.ts";

const ROW = parameter("dx.on") as ChoiceParameter;
const NAME = "Six operators";

/** Switching replaces the module that the switch is in, and the focus must pass to the new one's. */
let hadFocus = false;

function onSwitch(on: boolean): void {
  edit(switchSixOperators(on, Object.fromEntries(PARAMETERS.map(({ id }) => [id, valueOf(id)]))));
}

export function SixOperatorSwitch(): VNode {
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const own = element.current!;
    if (hadFocus) own.querySelector("button")!.focus({ preventScroll: true });
    hadFocus = false;
    return () => void (hadFocus = own.contains(document.activeElement));
  }, []);
  return (
    <div ref={element} class="six-switch">
      <Learnable class="switch" target={ROW.id} label={NAME} row={ROW} onReset={() => onSwitch(false)}>
        <Switch row={ROW} name={NAME} label={NAME} onSwitch={onSwitch} />
      </Learnable>
    </div>
  );
}
