import { signal } from "@preact/signals";
import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { IconButton } from "./icon.tsx";
import { Messages } from "./messages.tsx";

export type DialogName =
  | "patches"
  | "save"
  | "multis"
  | "save-multi"
  | "recover-patches"
  | "recover-multis"
  | "set-list"
  | "settings"
  | "help"
  | "macros"
  | "algorithms"
  | "export";

/** The one that is open. */
export const dialog = signal<DialogName | undefined>(undefined);

interface Props {
  readonly title: string;
  /** True leaves the piano in reach, to try sounds with. */
  readonly playable?: boolean;
  /** A selector for what takes the focus as it opens. */
  readonly initialFocus?: string;
  readonly children: ComponentChildren;
}

/** The browser's own dialog, which takes the focus and gives it back afterwards. */
export function Dialog({ title, playable, initialFocus, children }: Props): VNode {
  const element = useRef<HTMLDialogElement>(null);
  const name = useRef(dialog.peek()).current;

  function close(): void {
    if (dialog.value === name) dialog.value = undefined;
  }

  useLayoutEffect(() => {
    const opened = element.current!;
    const closed = new AbortController();
    opened[playable ? "show" : "showModal"]();
    if (initialFocus) opened.querySelector<HTMLElement>(initialFocus)?.focus();
    // A press on a modal dialog's backdrop has the dialog itself as its target.
    addEventListener("pointerdown", ({ target }) => {
      if (target === opened || (target as Element).closest("main")) close();
    }, closed);
    addEventListener(
      "keydown",
      ({ key, defaultPrevented }) => key === "Escape" && !defaultPrevented && close(),
      closed,
    );
    return () => {
      closed.abort();
      opened.close();
    };
  }, []);

  return (
    <dialog
      ref={element}
      class={`dialog-${name}${playable ? " playable" : ""}`}
      aria-labelledby="dialog-title"
      onClose={close}
    >
      <header>
        <h2 id="dialog-title">{title}</h2>
        <IconButton icon="close" label="Close" onClick={close} />
      </header>
      {children}
      <Messages />
    </dialog>
  );
}

export function Facts({ facts }: { readonly facts: Readonly<Record<string, string | number>> }): VNode {
  return (
    <dl>
      {Object.entries(facts).map(([name, fact]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{fact}</dd>
        </div>
      ))}
    </dl>
  );
}
