import { keptFields, type StateMemory } from "../../../voices/state_memory.ts";
import { NoticeKind, type NoticeWriter } from "../../events/notices.ts";
import { Field, Kind } from "../../events/records.ts";
import type { TargetConverter } from "../../mapping/target_converter.ts";
import { isKnob, TARGETS_A_PART } from "../../mapping/targets.ts";
import type { Lineup } from "../../rack/lineup.ts";

/** For an edit that comes from no controller of its own, such as an NRPN. */
export const NO_CONTROLLER = -1;

/** While it is on, tells the main thread who makes each edit. A load or a morph is no edit. */
export class EditReporter extends keptFields({ on: false }) {
  /** Who is being served: the source, and its controller + 128 × channel (from 1). */
  source = 0;
  controller = NO_CONTROLLER;
  /** How many of a morph's `SET`s are still to come. */
  private morphing = 0;
  private readonly amount = new Float64Array(1);

  constructor(private readonly lineup: Lineup, private readonly notices: NoticeWriter, memory: StateMemory) {
    super(memory);
  }

  /** Call before the rack takes the record, since a `SET` that changes nothing is left out. */
  apply(records: Float64Array, at: number): void {
    const kind = records[at + Field.KIND];
    const a = records[at + Field.A] | 0;
    this.source = records[at + Field.SOURCE] | 0;
    this.controller = NO_CONTROLLER;
    if (kind === Kind.REPORT_EDITS) this.on = a > 0;
    if (kind === Kind.MORPH) this.morphing = records[at + Field.B] | 0;
    if (kind !== Kind.SET) return;
    if (this.morphing > 0) return void this.morphing--;
    const part = this.lineup.at(records[at + Field.D] | 0);
    if (!part || part.values.stored[a] === records[at + Field.B] && part.values.rampEnds[a] === 0) return;
    this.amount[0] = records[at + Field.C];
    this.post(NoticeKind.EDITED, part.index * TARGETS_A_PART + a);
  }

  /** For a parameter that has been set by its NRPN. */
  entered(target: number): void {
    this.amount[0] = 0;
    this.post(NoticeKind.EDITED, target);
  }

  /** For a target that has been turned. The converter must have found its new position. */
  turned(target: number, converter: TargetConverter): void {
    this.amount[0] = isKnob(target) ? converter.own.travel : 0;
    this.post(NoticeKind.EDITED, target);
    this.amount[0] = converter.position;
    if (this.controller !== NO_CONTROLLER) this.post(NoticeKind.CONTROLLER_MOVED, target);
  }

  private post(kind: number, target: number): void {
    if (this.on) this.notices.postEdit(kind, this.source, target, this.controller, this.amount);
  }
}
