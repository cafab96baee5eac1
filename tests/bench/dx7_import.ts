/** Imports an archive the size of a collector's, and times the library that it leaves. */
import { Api } from "../support/api.ts";
import { bankFile, madeVoice, seeded, zipOf } from "../support/dx7_files.ts";
import { ScratchFolder } from "../support/scratch_folder.ts";

const [FILES, VOICES] = [13_000, 40_000];

async function timed<T>(label: string, work: () => Promise<T>): Promise<T> {
  const [start, used] = [performance.now(), process.cpuUsage()];
  const result = await work();
  const { user, system } = process.cpuUsage(used);
  const [seconds, processor] = [(performance.now() - start) / 1e3, (user + system) / 1e6];
  console.log(`${label}: ${seconds.toFixed(2)} s, ${processor.toFixed(2)} s of processor time`);
  return result;
}

function archive(): Uint8Array {
  const random = seeded(1);
  const voices = Array.from({ length: VOICES }, (_, seed) => madeVoice(seed, `NAME ${seed % 9000}`));
  return zipOf(Array.from({ length: FILES }, (_, file) => ({
    path: `bank ${file}.syx`,
    bytes: bankFile(Array.from({ length: 32 }, (_, place) => voices[32 * file + place] ?? voices[random(VOICES)])),
  })));
}

using folder = new ScratchFolder();
{
  await using api = await Api.start({ data: folder.path });
  const [client, bytes] = [await api.client(), archive()];
  let drops = 0;
  client.on("connection", (connected) => drops += Number(!connected));
  const { added, existing } = await timed("import", () => client.importFile(bytes));
  console.log(`${added} added, ${existing} repeats; the socket dropped ${drops} times`);
}
await using api = await timed("start", () => Api.start({ data: folder.path }));
const client = await timed("connect", () => api.client());
await timed("load", () => client.call("load", { name: "NAME 77" }));
await timed("save", () => client.call("save", { name: "Mine" }));
await timed("list banks", () => client.call("list_banks"));
