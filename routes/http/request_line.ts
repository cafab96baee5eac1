/** curl sends a query such as `?patch=Café` as it was typed, which Node's parser refuses. */
import { Buffer } from "node:buffer";

/** Percent-encodes the bytes that are not ASCII in the first line of a request. */
export function escapeRequestLine(start: Buffer): Buffer {
  const lineEnd = start.indexOf("\n");
  const line = start.toString("latin1", 0, lineEnd < 0 ? start.length : lineEnd);
  const escaped = line.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`);
  return escaped === line ? start : Buffer.concat([Buffer.from(escaped), start.subarray(line.length)]);
}
