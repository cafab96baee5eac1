import { Field, Kind } from "../events/records.ts";
import { DEFAULT_PACKED, PACKED_SIZE } from "../multi/packed_part.ts";
import { MAX_PARTS } from "../multi/part_settings.ts";

/** Where a sound or a multi is put together from its records, for the record that ends them to take. */
export class Stage {
  /** Packed. */
  readonly part: Float64Array = new Float64Array(PACKED_SIZE);
  readonly multi: Float64Array = new Float64Array(MAX_PARTS * PACKED_SIZE);

  apply(records: Float64Array, at: number): void {
    const kind = records[at + Field.KIND];
    if (kind === Kind.STAGE_BEGIN) this.part.set(DEFAULT_PACKED);
    else if (kind === Kind.STAGE_VALUE) this.part[records[at + Field.A]] = records[at + Field.B];
    else if (kind === Kind.STAGE_PART) this.multi.set(this.part, records[at + Field.D] * PACKED_SIZE);
  }
}
