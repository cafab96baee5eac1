/**
 * Pipes an hour of audio through `quadrature process` and shows its memory every ten minutes. Linux only.
 *
 *     deno run -A tests/bench/process_memory.ts
 */
import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { encodeFrames, wavHeader } from "../../io/files/wav_encoding.ts";
import { entryPoint } from "../../io/package_files.ts";
import { sineWave } from "../support/spectrum.ts";
import { peakMegabytes } from "../support/service.ts";

const FORMAT = { rate: 48_000, channels: 2, bits: 24 } as const;
const tone = sineWave(110, 0.2, 1, FORMAT.rate);
const second = encodeFrames([tone, tone], FORMAT.bits);

const child = new Deno.Command(Deno.execPath(), {
  args: ["run", "-A", fileURLToPath(entryPoint("cli/main.ts")), "process", "-", "-o", "/dev/null", ...Deno.args],
  stdin: "piped",
}).spawn();
const input = child.stdin.getWriter();
await input.write(wavHeader(FORMAT));
for (let seconds = 1; seconds <= 3600; seconds++) {
  await input.write(second);
  if (seconds !== 60 && seconds % 600 !== 0) continue;
  console.log(`${seconds / 60} min: at most ${peakMegabytes(child.pid).toFixed(0)} MiB resident`);
}
await input.close();
assert.equal((await child.status).code, 0);
