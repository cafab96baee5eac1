import type { VNode } from "preact";

/** Strokes on a grid of 16. Those named after a parameter's choice stand for it. */
const STROKES = {
  sine: "M1 8C3 1 5.5 1 8 8S13 15 15 8",
  triangle: "M1 8l3.5-5 7 10L15 8",
  saw: "M1 8l7-5v10l7-5",
  square: "M1.5 8V3H8v10h6.5V8",
  sample_hold: "M1 10h3.5V3H8v10h3.5V7H15",
  saw_up: "M1 8l7-5v10l7-5",
  saw_down: "M1 8l7 5V3l7 5",
  down_linear: "M2 3l12 10",
  down_exponential: "M2 3c7 0 10 2 12 10",
  up_exponential: "M2 13c7 0 10-2 12-10",
  up_linear: "M2 13L14 3",
  lowpass: "M1 5h7c3 0 4 3 6 8",
  bandpass: "M1.5 13C5 10 5.5 4 8 4s3 6 6.5 9",
  highpass: "M15 5H8C5 5 4 8 2 13",
  previous: "M10 3L5 8l5 5",
  next: "M6 3l5 5-5 5",
  up: "M3 10l5-5 5 5",
  down: "M3 6l5 5 5-5",
  undo: "M5.5 2.5L2.5 5.5l3 3M3 5.5h6.5a4 4 0 010 8H6",
  redo: "M10.5 2.5l3 3-3 3M13 5.5H6.5a4 4 0 000 8H10",
  listen: "M2 13V8a6 6 0 0112 0v5h-2.5V9.5H14M2 13h2.5V9.5H2",
  settings: "M2 4h7m3 0h2M2 12h2m3 0h7M9 2v4h3V2zM4 10v4h3v-4z",
  copy: "M5.5 5.5h8v8h-8zM2.5 10.5v-8h8",
  paste: "M5.5 3.5H3v11h10v-11h-2.5M5.5 2h5v3h-5z",
  grip: "M6 3.5v.1M10 3.5v.1M6 8v.1M10 8v.1M6 12.5v.1M10 12.5v.1",
  rename: "M2.5 13.5l1-3.5 7.5-7.5 2.5 2.5L6 12.5zM9.5 4l2.5 2.5",
  play: "M4.5 2.5v11l9-5.5z",
  stop: "M3.5 3.5h9v9h-9z",
  close: "M3.5 3.5l9 9m0-9l-9 9",
  minus: "M3.5 8h9",
  plus: "M3.5 8h9M8 3.5v9",
  panic: "M5.5 1.5h5l4 4v5l-4 4h-5l-4-4v-5zM8 4.5v4M8 11v.3",
  help: "M5 5.5a3 3 0 114.3 2.7C8.4 8.7 8 9.2 8 10.2M8 13v.3",
};

export type IconName = keyof typeof STROKES;

export function isIconName(name: unknown): name is IconName {
  return Object.hasOwn(STROKES, String(name));
}

export function Icon({ name }: { readonly name: IconName }): VNode {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={STROKES[name]} />
    </svg>
  );
}

interface ButtonProps {
  readonly icon: IconName;
  readonly label: string;
  /** Without it, the label. */
  readonly title?: string;
  readonly disabled?: boolean;
  readonly onClick: (event: MouseEvent) => void;
}

export function IconButton({ icon, label, ...rest }: ButtonProps): VNode {
  return (
    <button type="button" class="icon-button" aria-label={label} title={label} {...rest}>
      <Icon name={icon} />
    </button>
  );
}
