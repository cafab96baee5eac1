import type { VNode } from "preact";
import { useRef } from "preact/hooks";

interface Props {
  readonly children: string;
  readonly accept: string;
  readonly onFile: (file: File) => void;
}

export function FileButton({ children, accept, onFile }: Props): VNode {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <button type="button" onClick={() => input.current!.click()}>{children}</button>
      <input
        ref={input}
        type="file"
        hidden
        accept={accept}
        onChange={({ currentTarget }) => {
          for (const file of currentTarget.files ?? []) onFile(file);
          // Or choosing the same file again would not count as a change.
          currentTarget.value = "";
        }}
      />
    </>
  );
}
