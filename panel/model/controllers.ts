import { KNOB_NAMES } from "../../engine/parameters/knobs.ts";
import { parameter } from "../../engine/parameters/table.ts";
import type { State } from "../../routes/client/protocol.ts";
import { faceDial } from "./dial.ts";
import { attempt } from "./messages.ts";
import { client } from "./service.ts";
import { fullName } from "./units.ts";

export type Mapping = State["mappings"][number];

export function learn(targets: readonly string[]): void {
  attempt(() => client.call("learn", { targets: [...targets] }));
}

export function stopLearning(): void {
  attempt(() => client.call("stop_learning"));
}

export function forget({ mode: _mode, ...mapping }: Mapping): void {
  attempt(() => client.call("delete_mappings", mapping));
}

export function targetName(target: string): string {
  const knob = KNOB_NAMES.find((name) => name === target);
  if (knob) return faceDial(knob).label;
  return { "patch.next": "Next patch", "patch.previous": "Previous patch" }[target] ?? fullName(parameter(target));
}
