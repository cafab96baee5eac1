import type { VNode } from "preact";
import { useRef } from "preact/hooks";

interface Props {
  readonly children: string;
  readonly accept?: string;
  readonly onFile?: (file: File) => void;
  /** In place of `onFile`, to let several be chosen. */
  readonly onFiles?: (files: File[]) => void;
}

export function FileButton({ children, accept, onFile, onFiles }: Props): VNode {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <button type="button" onClick={() => input.current!.click()}>{children}</button>
      <input
        ref={input}
        type="file"
        hidden
        accept={accept}
        multiple={onFiles !== undefined}
        onChange={({ currentTarget }) => {
          const files = [...currentTarget.files ?? []];
          if (files.length === 0) return;
          onFile?.(files[0]);
          onFiles?.(files);
          // Or choosing the same file again would not count as a change.
          currentTarget.value = "";
        }}
      />
    </>
  );
}
