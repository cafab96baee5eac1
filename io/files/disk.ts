import { InputError } from "../../engine/errors/input_error.ts";

export const MEBIBYTE = 1024 * 1024;

/** The most that a patch, setup or Scala file may hold. */
export const TEXT_FILE_LIMIT = MEBIBYTE;

/** The device names count too, because Deno opens them only for a program that has every permission. */
export const isStandardInput = (path: string): boolean => path === "-" || path === "/dev/stdin";
export const isStandardOutput = (path: string): boolean => path === "-" || path === "/dev/stdout";

/** What to call an input in a message. */
export const inputName = (path: string): string => isStandardInput(path) ? "standard input" : path;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder; check the path",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EISDIR: "it is a folder; name a file",
  ENOTDIR: "part of the path is not a folder; check the path",
  EEXIST: "the file exists already; choose another name",
  ENOSPC: "the disk is full; free some space",
  EDQUOT: "the disk quota is used up; free some space",
  EROFS: "the disk is read-only; choose another folder",
  EFBIG: "the file is too large for this disk",
  EPIPE: "the program that was reading it has stopped",
  ENAMETOOLONG: "the name is too long",
};

/** Words an operating system's refusal for the user. An `InputError` passes through as it is. */
export function fileError(error: unknown, action: "read" | "write", path: string): InputError {
  if (error instanceof InputError) return error;
  const { code = "", message } = error as Error & { code?: string };
  const cause = typeof Deno === "undefined"
    ? "the functions that read or write files need Deno"
    : CAUSES[code] ?? message.replace(/ \(os error.*/s, "");
  const name = action === "read" ? inputName(path) : isStandardOutput(path) ? "standard output" : path;
  return new InputError(`cannot ${action} ${name}: ${cause}`);
}

/** Like `existsSync`, whose module would add 25 ms to the start of every command. */
export function exists(path: string): boolean {
  try {
    Deno.statSync(path);
    return true;
  } catch {
    return false;
  }
}

export function tooLarge(path: string, limit: number): InputError {
  return new InputError(`${inputName(path)} is larger than ${limit / MEBIBYTE} MiB, the limit for its kind`);
}

/** Reads a whole file, or standard input for `-`, giving up as soon as it passes `limit` bytes. */
export async function readSmallFile(path: string, limit: number = TEXT_FILE_LIMIT): Promise<Uint8Array> {
  try {
    const chunks: Uint8Array<ArrayBuffer>[] = [];
    let size = 0;
    for await (const chunk of (isStandardInput(path) ? Deno.stdin : await Deno.open(path)).readable) {
      size += chunk.length;
      if (size > limit) throw tooLarge(path, limit);
      chunks.push(chunk);
    }
    return await new Blob(chunks).bytes();
  } catch (error) {
    throw fileError(error, "read", path);
  }
}
