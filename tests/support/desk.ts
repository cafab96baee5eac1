import { takeNotices } from "../../engine/events/notices.ts";
import { RecordRing } from "../../engine/events/ring.ts";
import { type Mapping, Synth, type SynthEvent } from "../../engine/mod.ts";
import { type Action, control } from "./playing.ts";

/** A synth whose controls are turned with no sound rendered. */
export class Desk {
  readonly ring = RecordRing.create(4096);
  readonly synth = new Synth({ notices: this.ring });

  constructor(...events: SynthEvent[]) {
    this.synth.send(events);
  }

  do(...actions: (Action | Action[])[]) {
    this.synth.send(actions.flat().map(({ event }) => event));
    return this;
  }

  turn(controller: number, ...values: number[]) {
    return this.do(values.map((value) => control(0, controller, value)));
  }

  get(id: string) {
    return this.synth.get(id) as number;
  }

  notices<Type extends string>(type: Type) {
    return takeNotices(this.ring).filter((notice): notice is typeof notice & { type: Type } => notice.type === type);
  }
}

export const mapped = (...mappings: Mapping[]) => new Desk({ type: "mappings", mappings });
