/** Times the service and the commands with 30,000 imported voices, beside an empty library. */
import { setTimeout as sleep } from "node:timers/promises";
import { Client } from "../../routes/client/client.ts";
import { runCli } from "../support/cli.ts";
import { bankFile, madeVoice, zipOf } from "../support/dx7_files.ts";
import { ScratchFolder } from "../support/scratch_folder.ts";
import { denoPidOf, peakMegabytes, startService } from "../support/service.ts";
import { until } from "../support/until.ts";

const VOICES = 30_000;
const REPEATS = 21;
const PATIENCE_SECONDS = 900;

async function millisecondsOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

async function median(work: (turn: number) => Promise<unknown>): Promise<number> {
  const times: number[] = [];
  for (let turn = 0; turn < REPEATS; turn++) times.push(await millisecondsOf(() => work(turn)));
  return times.sort((a, b) => a - b)[REPEATS >> 1];
}

async function command(data: string, ...args: string[]): Promise<void> {
  const { code, stderr } = await runCli([...args, "--data", data]);
  if (code !== 0) throw new Error(stderr);
}

async function serve(data: string, voice: (turn: number) => string): Promise<Record<string, number>> {
  const start = performance.now();
  await using service = await startService(["--data", data], { launched: true }, PATIENCE_SECONDS);
  await service.post("/api/notes", { notes: [{ note: 60, duration: 1 }] });
  await until(async () => (await service.heldNotes()).length > 0);
  const sound = performance.now() - start;
  using client = await Client.connect(service.url, { lists: false });
  const message = JSON.stringify(client.state).length / 1000;
  // About as often as somebody types. The panel by itself asks once a second.
  while ((await client.call("search_patches", { limit: 0 })).unread > 0) await sleep(200);
  const listed = performance.now() - start;
  // This waits for the look at every file that follows a start.
  await client.call("get_library");
  await sleep(1000);
  const search = (turn: number) => client.call("search_patches", { text: `name ${turn}` });
  return {
    "first sound, ms": sound,
    "all listed, ms": listed,
    "first message, kB": message,
    "load a factory patch, ms": await median((turn) => client.call("load", { name: turn % 2 ? "Flute" : "Warm pad" })),
    "save, ms": await median((turn) => client.call("save", { name: `Mine ${turn}`, description: `${start}` })),
    "load a file, ms": await median((turn) => client.call("load", { name: voice(turn) })),
    "search, ms": await median(search),
    "save and search, ms": await median((turn) =>
      client.call("save", { name: "Mine", tags: [`${turn}`] }).then(() => search(turn))
    ),
    ...Deno.build.os === "linux" && { "most memory, MB": peakMegabytes(denoPidOf(service)) },
  };
}

async function measure(data: string, voice: (turn: number) => string): Promise<Record<string, number>> {
  const forgetIndex = () => Deno.remove(`${data}/cache`, { recursive: true }).catch(() => {});
  const commands = async (): Promise<Record<string, number>> => ({
    "quadrature patches, ms": await millisecondsOf(() => command(data, "patches")),
    "import one bank, ms": await millisecondsOf(() => command(data, "import", files.file("one.syx", bankFile()))),
    "export one voice, ms": await millisecondsOf(() =>
      command(data, "export", "VOICE 1", "-o", files.file(`${crypto.randomUUID()}.syx`))
    ),
  });
  const figures = await serve(data, voice);
  await forgetIndex();
  const cold = await serve(data, voice);
  const withoutIndex = ["first sound, ms", "all listed, ms", "most memory, MB"].map((
    row,
  ) => [`no index: ${row}`, cold[row]]);
  return { ...figures, ...Object.fromEntries(withoutIndex), ...await commands() };
}

using files = new ScratchFolder();
using empty = new ScratchFolder();
using large = new ScratchFolder();
const archive = zipOf(Array.from({ length: Math.ceil(VOICES / 32) }, (_, bank) => ({
  path: `bank ${bank}.syx`,
  bytes: bankFile(
    Array.from({ length: 32 }, (_, place) => madeVoice(100 + 32 * bank + place, `NAME ${32 * bank + place}`)),
  ),
})));
const importing = await millisecondsOf(() => command(large.path, "import", files.file("all.zip", archive)));
console.log(`importing ${VOICES} voices took ${(importing / 1000).toFixed(1)} s`);
const few = await measure(empty.path, (turn) => `Mine ${turn}`);
const many = await measure(large.path, (turn) => `NAME ${1000 * turn}`);
const rounded = (figure: number): number => Number(figure?.toPrecision(3));
console.table(
  Object.fromEntries(Object.keys(few).map((row) => [row, { empty: rounded(few[row]), large: rounded(many[row]) }])),
);
