/** Gathers an operation's fields from an HTTP request's path, query and body. */
import { Buffer } from "node:buffer";
import type { HonoRequest } from "hono";
import { z } from "zod";
import { isObject } from "../../engine/errors/checks.ts";
import { InputError } from "../../engine/errors/input_error.ts";
import { MEBIBYTE } from "../../io/files/disk.ts";
import { parseJsonNotVoices } from "../../io/files/dx7/mistaken_for_json.ts";
import { readAtMost } from "../../io/large_buffers.ts";
import { Pacer } from "../../io/pacer.ts";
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
    const size = declared === null || request.headers.has("Transfer-Encoding") ? undefined : Number(declared);
    // Deno's own way is quicker for a small body, but takes four times the memory of a large one.
    if ((size !== undefined && size <= LARGEST_MESSAGE) || !request.body) return await request.bytes();
    const bytes = await readAtMost(request.body, limit, size);
    if (!bytes) throw tooLarge();
    return bytes;
  } catch (error) {
    throw error instanceof Refusal ? error : new InputError("the request body was cut off");
  }
}

/** Whatever the content type says, since `curl -d` calls everything a form. */
async function readJsonBody(request: Request): Promise<Readonly<Record<string, unknown>>> {
  const bytes = await readBody(request, LARGEST_MESSAGE);
  const pacer = new Pacer();
  const json = bytes.length === 0 ? {} : parseJsonNotVoices(bytes, "the request body", "send it to POST /api/import");
  await pacer.pause();
  if (!isObject(json)) throw new InputError("the request body must be a JSON object, in braces");
  return json;
}

/** Takes the content of a form's first field out of it, since `formData` is slow, and would copy that several times. */
function splitForm(bytes: Uint8Array, type: string): { content: Uint8Array; rest: Uint8Array } {
  const form = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const [, quoted, bare] = /boundary=(?:"([^"]*)"|([^;\s]*))/i.exec(type)!;
  const boundary = `--${quoted ?? bare}`;
  const start = form.indexOf("\r\n\r\n", form.indexOf(boundary)) + 4;
  const end = Math.max(form.indexOf(`\r\n${boundary}`, start), start);
  return { content: bytes.subarray(start, end), rest: Buffer.concat([form.subarray(0, start), form.subarray(end)]) };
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
  const { content, rest } = splitForm(bytes, type);
  const form = await new Response(rest as BodyInit, { headers: { "Content-Type": type } }).formData().catch(() => []);
  const [[, file] = [], ...others] = form;
  if (!(file instanceof File) || others.length > 0) {
    throw new InputError("a form must hold one file and nothing else; other fields go in the URL", { field: "file" });
  }
  return { file: content, ...named && file.name && { name: file.name } };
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
  if (fromUrl.length === 0) return body;
  return { ...body, ...Object.fromEntries(fromUrl) };
}
