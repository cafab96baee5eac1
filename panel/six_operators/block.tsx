import type { ComponentChildren, VNode } from "preact";
import { STAGES } from "../model/stage_times.ts";

/** The keys of an envelope's knobs: the rates, and below them the levels. */
export const STAGE_KEYS: readonly string[] = ["rate", "level"].flatMap((key) =>
  STAGES.map((stage) => `${key}${stage + 1}`)
);

interface Props {
  readonly title: string;
  readonly class: string;
  readonly children: ComponentChildren;
}

/** A titled part of a page of details. */
export function Block({ title, class: kind, children }: Props): VNode {
  return (
    <div class={`detail ${kind}`}>
      <h3>{title}</h3>
      <div class="detail-body">{children}</div>
    </div>
  );
}
