import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { complain } from "../model/messages.ts";

interface Props {
  readonly label: string;
  readonly text: string;
  /** True replaces the text with the next key; false carries on after it. */
  readonly selected: boolean;
  /** It throws to refuse the text. */
  readonly onEnter: (text: string) => void;
  readonly onClose: (byKey: boolean) => void;
}

/** The box in which a knob's value is typed. Enter or leaving it applies the text, and Escape does not. */
export function ValueEntry({ label, text, selected, onEnter, onClose }: Props): VNode {
  const input = useRef<HTMLInputElement>(null);
  const closed = useRef(false);

  useLayoutEffect(() => {
    input.current!.focus();
    input.current!.setSelectionRange(selected ? 0 : text.length, text.length);
  }, []);

  function close(apply: boolean, byKey: boolean): void {
    // A box that is taken away, as when another part is chosen, is blurred after it has lost its ref.
    if (closed.current || !input.current) return;
    const typed = input.current.value;
    try {
      // The text as shown is rounded, so entering it unchanged must not round the value.
      if (apply && !(selected && typed === text)) onEnter(typed);
    } catch (error) {
      complain(error);
      if (byKey) return input.current.select();
    }
    closed.current = true;
    onClose(byKey);
  }

  return (
    <input
      ref={input}
      class="knob-entry"
      aria-label={`Value of ${label}`}
      defaultValue={text}
      autocomplete="off"
      spellcheck={false}
      onBlur={() => close(true, false)}
      onKeyDown={(event) => {
        if (event.key !== "Enter" && event.key !== "Escape") return;
        event.preventDefault();
        close(event.key === "Enter", true);
      }}
    />
  );
}
