/** One thing that a client can ask for. Its HTTP route, socket message, OpenAPI entry and client type all come from it. */
import { z } from "zod";
import type { LiveInstrument } from "../../instrument/instrument.ts";
import { validate } from "../../io/validation.ts";

/** Who is asking. */
export interface Caller {
  readonly instrument: LiveInstrument;
  /** The sender's number for the synth. HTTP's is 0, and each socket has its own. */
  readonly source: number;
  /** Aborts when a socket closes. HTTP has none, because what a request sets outlasts it. */
  readonly connection?: AbortSignal;
  /** Aborts when an HTTP client stops waiting for the answer. */
  readonly waiting?: AbortSignal;
}

type DeepReadonly<T> = T extends object ? { readonly [Key in keyof T]: DeepReadonly<T[Key]> } : T;

interface Described<Input extends z.ZodObject> {
  /** Such as `PUT /api/patches/:name`. */
  readonly route: `${"GET" | "PUT" | "PATCH" | "POST" | "DELETE"} /${string}`;
  readonly summary: string;
  readonly description?: string;
  /**
   * Every field, as a socket message has them. Over HTTP those that the route names come from the path, and the rest
   * from the JSON body; or from the query, for GET, DELETE and an upload.
   */
  readonly input?: Input;
  /** A request's fields, for the reference. A test sends it. */
  readonly example?: z.input<Input>;
  /** The HTTP body is a file, which `run` gets as `file`. A socket message has it in base64. */
  readonly upload?: { readonly mediaType: string; readonly limit: number };
  /** True if `run` has sent its events before it first waits, so that a socket's next message need not wait for it. */
  readonly immediate?: boolean;
  /** Picks out the requests that are not immediate after all, because they read what the messages before them did. */
  waits?(input: z.output<Input>): boolean;
  /** The parameters that it sets, if that is all it does, so that a gesture's step takes in nobody else's changes. */
  sets?(input: z.output<Input>): string[];
  /** What it passes over in a request, for the `Quadrature-Warnings` header of an answer that has no field for that. */
  warnings?(input: z.output<Input>): string[];
}

type Run<Input extends z.ZodObject, Result> = {
  run(input: z.output<Input>, caller: Caller): Result | Promise<Result>;
};

type NoInput = z.ZodObject<Record<never, never>, z.core.$strict>;

export type JsonOperation<Input extends z.ZodObject = z.ZodObject, Result = unknown> =
  & Described<Input>
  & Run<Input, Result>
  & { readonly output: z.ZodType };

/** One that answers with a file, and so is for HTTP alone. */
export type Download<Input extends z.ZodObject = z.ZodObject> =
  & Described<Input>
  & Run<Input, Response>
  & { readonly mediaType: string };

export type Operation = JsonOperation | Download;

/** Ties `run` to the schemas. */
export function operation<
  Output extends z.ZodType,
  Result extends DeepReadonly<z.output<Output>>,
  Input extends z.ZodObject = NoInput,
>(definition: JsonOperation<Input, Result> & { readonly output: Output }): JsonOperation<Input, Result> {
  return definition;
}

export function download<Input extends z.ZodObject = NoInput>(definition: Download<Input>): Download<Input> {
  return definition;
}

/** A route's method, its path, and where each of its fields goes. */
export function layoutOf({ route, input, upload }: Operation): {
  method: string;
  path: string;
  inPath: string[];
  inQuery: string[];
  inBody: string[];
} {
  const [method, path] = route.split(" ");
  const inPath = Array.from(path.matchAll(/:(\w+)/g), ([, name]) => name);
  const rest = Object.keys(input?.shape ?? {}).filter((name) => !inPath.includes(name) && !(upload && name === "file"));
  const queried = method === "GET" || method === "DELETE" || upload !== undefined;
  return { method, path, inPath, inQuery: queried ? rest : [], inBody: queried ? [] : rest };
}

const NO_INPUT = z.strictObject({});

/** Checks a request's fields. */
export function inputOf(operation: Operation, fields: unknown): Record<string, unknown> {
  return validate(operation.input ?? NO_INPUT, fields);
}
