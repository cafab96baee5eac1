import { Field } from "../events/records.ts";
import type { Lineup } from "../rack/lineup.ts";

/** Takes a `Kind.SILENCE`: a panic for one part and the old sounds that ring on from it, or for all of them. */
export function silence(lineup: Lineup, records: Float64Array, at: number): void {
  const { all, total, tails, tailCount } = lineup;
  const index = records[at + Field.D] | 0;
  if (index < 0) {
    for (let place = 0; place < total; place++) all[place].panic();
    return;
  }
  const part = lineup.at(index);
  if (!part) return;
  part.panic();
  for (let place = 0; place < tailCount; place++) if (tails[place].owner === part) tails[place].part.panic();
}
