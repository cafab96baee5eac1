/** Messages between two processes: one line of JSON each, with any field called `bytes` as a list of numbers. */

const encoder = new TextEncoder();

export function encodeLine(message: object): Uint8Array {
  return encoder.encode(
    JSON.stringify(message, (_, value) => value instanceof Uint8Array ? Array.from(value) : value) + "\n",
  );
}

/** Skips other lines, which a driver may print. */
export async function* decodeLines<Message>(stream: ReadableStream<Uint8Array<ArrayBuffer>>): AsyncGenerator<Message> {
  let unfinished = "";
  for await (const text of stream.pipeThrough(new TextDecoderStream())) {
    const lines = (unfinished + text).split("\n");
    unfinished = lines.pop()!;
    for (const line of lines) {
      if (line.startsWith('{"')) {
        yield JSON.parse(
          line,
          (key, value) => key === "bytes" && Array.isArray(value) ? Uint8Array.from(value) : value,
        );
      }
    }
  }
}
