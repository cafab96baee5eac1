/** Gathers an operation's fields from an HTTP request's path, query and body. */
import type { HonoRequest } from "hono";
import { z } from "zod";
import { isObject } from "../../engine/errors/checks.ts";
import { InputError } from "../../engine/errors/input_error.ts";
import { MEBIBYTE } from "../../io/files/disk.ts";
import { parseJsonNotVoices } from "../../io/files/dx7/mistaken_for_json.ts";
import { Refusal } from "../../io/refusal.ts";
import { coreOf } from "../../io/validation.ts";
import { layoutOf, type Operation } from "./operation.ts";

/** The most that a JSON body or a socket message may hold. */
export const LARGEST_MESSAGE = MEBIBYTE;

async function readBody(request: Request, limit: number): Promise<Uint8Array> {
  const tooLarge = (): Refusal =>
    new Refusal("too_large", `the request body is larger than ${limit / MEBIBYTE} MiB, the limit`);
  const declared = request.headers.get("Content-Length");
  if (Number(declared) > limit) throw tooLarge();
  try {
    if (declared !== null && !request.headers.has("Transfer-Encoding")) return await request.bytes();
    const chunks: Uint8Array<ArrayBuffer>[] = [];
    let size = 0;
    for await (const chunk of request.body?.values({ preventCancel: true }) ?? []) {
      if ((size += chunk.length) > limit) throw tooLarge();
      chunks.push(chunk);
    }
    return await new Blob(chunks).bytes();
  } catch (error) {
    throw error instanceof Refusal ? error : new InputError("the request body was cut off");
  }
}

/** Whatever the content type says, since `curl -d` calls everything a form. */
async function readJsonBody(request: Request): Promise<Readonly<Record<string, unknown>>> {
  const bytes = await readBody(request, LARGEST_MESSAGE);
  const json = bytes.length === 0 ? {} : parseJsonNotVoices(bytes, "the request body", "send it to POST /api/import");
  if (!isObject(json)) throw new InputError("the request body must be a JSON object, in braces");
  return json;
}

/** The body as it is, or the file in it if it is a form, as `curl -F` sends. */
async function readUpload(
  request: Request,
  limit: number,
  named: boolean,
): Promise<{ file: Uint8Array; name?: string }> {
  const bytes = await readBody(request, limit);
  const type = request.headers.get("Content-Type") ?? "";
  if (!/^multipart\/form-data;.*boundary=/i.test(type)) return { file: bytes };
  const form = await new Response(bytes as BodyInit, { headers: { "Content-Type": type } }).formData().catch(() => []);
  const [[, file] = [], ...others] = form;
  if (!(file instanceof File) || others.length > 0) {
    throw new InputError("a form must hold one file and nothing else; other fields go in the URL", { field: "file" });
  }
  return { file: await file.bytes(), ...named && file.name && { name: file.name } };
}

const SWITCH_WORDS = new Map([["", true], ["true", true], ["1", true], ["false", false], ["0", false]]);

/** A URL holds only text. What does not look like its field's type is left for the schema to refuse. */
function fromText(text: string, schema: z.core.$ZodType | undefined): unknown {
  const core = schema && coreOf(schema);
  if (core instanceof z.ZodString) return text;
  if (core instanceof z.ZodBoolean) return SWITCH_WORDS.get(text.toLowerCase()) ?? text;
  return /^-?(\d+(?:\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : text;
}

export async function fieldsOf(request: HonoRequest, operation: Operation): Promise<unknown> {
  const { inBody, inQuery } = layoutOf(operation);
  const { token: _token, ...query } = request.query();
  // A patch file can be sent as it is, with its part in the URL.
  const misplaced = inBody.find((name) => name in query && name !== "part");
  if (misplaced) throw new InputError(`"${misplaced}" goes in the JSON body, not the URL`, { field: misplaced });
  // A route with no fields ignores its query, where a browser or a scraper may add what it likes.
  const texts = Object.entries({ ...(operation.input && query), ...request.param() as Record<string, string> });
  const body = operation.upload
    ? await readUpload(request.raw, operation.upload.limit, inQuery.includes("name"))
    : await readJsonBody(request.raw);
  const fromUrl = texts.map(([name, text]) => [name, fromText(text, operation.input?.shape[name])]);
  return { ...body, ...Object.fromEntries(fromUrl) };
}
