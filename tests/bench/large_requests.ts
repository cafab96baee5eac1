/**
 * What the largest requests cost everybody else: the service's peak memory, and the longest that a small request waits
 * meanwhile. Beside the wait is the processor time that the main thread used during it, which a busy machine does not
 * change. Each request gets a service of its own. Linux only.
 *
 *     deno run -A tests/bench/large_requests.ts [PATTERN]
 */
import { setTimeout as sleep } from "node:timers/promises";
import { LARGEST_MIDI_FILE } from "../../io/files/midi_file.ts";
import { BODIES } from "../support/large_bodies.ts";
import { largeSong, SHAPES } from "../support/large_songs.ts";
import { denoPidOf, peakMegabytes, type Service, startService } from "../support/service.ts";
import { until } from "../support/until.ts";

const PATTERN = new RegExp(Deno.args[0] ?? "");
/** How long a song is left to play, in milliseconds. */
const PLAYING = 2000;

/** Gives a few words on the answer. */
type Send = (service: Service) => Promise<string>;

function http(route: string, body: BodyInit, linger = 0): Send {
  const [method, path] = route.split(" ");
  return async ({ url }) => {
    const response = await fetch(url + path, { method, body });
    const answer = response.ok ? await response.body!.pipeTo(new WritableStream()) : (await response.json()).detail;
    await sleep(linger);
    return `${response.status} ${answer ?? ""}`;
  };
}

function socket(message: string | Uint8Array<ArrayBuffer>): Send {
  return async ({ url }) => {
    const socket = new WebSocket(`${url.replace("http", "ws")}/ws`);
    const answers: { type: string; id?: string; problem?: { detail: string } }[] = [];
    socket.onmessage = ({ data }) => typeof data === "string" && answers.push(JSON.parse(data));
    await until(() => socket.readyState === WebSocket.OPEN);
    socket.send(message);
    socket.send(JSON.stringify({ type: "ping", id: "last" }));
    await until(() => answers.some(({ id }) => id === "last"), 120);
    socket.close();
    return answers.find(({ problem }) => problem)?.problem?.detail ?? "taken";
  };
}

function* cases(): Generator<[name: string, prepare: () => Send]> {
  const song = (shape: keyof typeof SHAPES) => largeSong(SHAPES[shape], LARGEST_MIDI_FILE);
  yield ["nothing", () => () => sleep(PLAYING, "")];
  for (const shape of Object.keys(SHAPES) as (keyof typeof SHAPES)[]) {
    yield [`play ${shape}`, () => http("POST /api/play", song(shape), PLAYING)];
    yield [`render ${shape}`, () => http("POST /api/render?patch=init&rate=8000", song(shape))];
  }
  yield ["play a loop", () => http("POST /api/play?loop", song("notes"), PLAYING)];
  yield ["play three in turn", () => {
    const send = http("POST /api/play", song("notes"), PLAYING);
    return async (service) => [await send(service), await send(service), await send(service)].join("");
  }];
  yield ["play a form", () => {
    const form = new FormData();
    form.set("file", new File([largeSong(SHAPES.notes, LARGEST_MIDI_FILE - 1000)], "notes.mid"));
    return http("POST /api/play", form, PLAYING);
  }];
  for (const [name, [route, body]] of Object.entries(BODIES)) yield [name, () => http(route, body())];
  yield ["socket, JSON", () => socket(`{"type":"midi",${BODIES["MIDI, running status"][1]().slice(1)}`)];
  yield ["socket, MIDI", () => socket(new Uint8Array(2 ** 20).fill(1).with(0, 0xd0))];
  yield ["socket, sysex", () => socket(new Uint8Array(2 ** 20).fill(1).with(0, 0xf0).with(-1, 0xf7))];
  yield [
    "socket, song",
    () => socket(JSON.stringify({ type: "play", file: largeSong(SHAPES.notes, 780_000).toBase64() })),
  ];
  yield ["import, a song", () => http("POST /api/import", song("notes"))];
  yield ["import, sysex", () => http("POST /api/import", song("short sysex"))];
  yield ["import, text", () => http("POST /api/import", new Uint8Array(LARGEST_MIDI_FILE).fill(0x41))];
}

async function measure(send: Send): Promise<string> {
  await using service = await startService([], { launched: true }, 120);
  const pid = denoPidOf(service);
  const worked = () => parseInt(Deno.readTextFileSync(`/proc/${pid}/task/${pid}/schedstat`)) / 1e6;
  await service.get("/api/clock");

  const start = performance.now();
  let [wait, work, isDone] = [0, 0, false];
  const answer = send(service).finally(() => isDone = true);
  while (!isDone) {
    const [asked, before] = [performance.now(), worked()];
    await sleep(2);
    await service.get("/api/clock");
    [wait, work] = [Math.max(wait, performance.now() - asked), Math.max(work, worked() - before)];
  }
  const peak = peakMegabytes(pid);
  const columns = [peak, wait, work, (performance.now() - start) / 1000].map((value) => value.toFixed(0).padStart(8));
  return `${columns.join("")}  ${(await answer).slice(0, 70)}`;
}

console.log(`${"".padEnd(28)} peak MB wait ms work ms   all s  answer`);
for (const [name, prepare] of cases()) if (PATTERN.test(name)) console.log(name.padEnd(28) + await measure(prepare()));
