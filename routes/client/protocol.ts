/** The types of all that passes over `/ws`. They come from the server's own tables, and none of its code comes along. */
import type { z } from "zod";
import type { Params } from "../../engine/patch/patch.ts";
import type { OPERATIONS } from "../api/mod.ts";
import type { Problem } from "../protocol/problem.ts";
import type { ClockReading, PartSound, State } from "../protocol/state.ts";
import type { TopicName, TopicValues } from "../socket/topics.ts";

export type { PartSound, Problem, State, TopicName, TopicValues };

type Operations = typeof OPERATIONS;

/** The `type` of each message that a client can send. */
export type RequestType = { [Type in keyof Operations]: "output" extends keyof Operations[Type] ? Type : never }[
  keyof Operations
];

/** A request's fields. */
export type RequestFields<Type extends RequestType> = z.input<NonNullable<Operations[Type]["input"]>>;

/** What a request answers with. */
export type RequestResult<Type extends RequestType> = Awaited<ReturnType<Operations[Type]["run"]>>;

export type ImportOptions = Omit<RequestFields<"import_file">, "file">;
export type ImportReport = RequestResult<"import_file">;
export type ExportChoice = z.input<NonNullable<Operations["export_dx7"]["input"]>>;

export interface ExportedFile {
  /** A name for the file, such as `Glass.syx`. */
  readonly name: string;
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** What a DX7 cannot hold, in a sentence for each patch. */
  readonly warnings: readonly string[];
}

/** What comes once a second, whether or not anything has changed. */
export interface Heartbeat {
  readonly clock: ClockReading;
  readonly load: number;
  readonly xruns: number;
}

/** The values that have changed in a part other than the first, with what follows from them. */
export interface PartParams extends Omit<PartSound, "patch"> {
  readonly part: number;
  readonly params: Params;
}

type Named<Values> = { [Name in keyof Values]: { type: Name } & Pick<Values, Name> }[keyof Values];

/** Any text message from the service. */
export type ServerMessage =
  | { type: "state" } & State
  | { type: "params"; params: Params }
  | { type: "part_params" } & PartParams
  | Named<State>
  | Named<TopicValues> & { part?: number }
  | { type: "heartbeat" } & Heartbeat
  /** `result` is `undefined` for a request that was `quiet`. */
  | { type: "reply"; id: string | number; result: unknown }
  | { type: "error"; id?: string | number; problem: Problem };
