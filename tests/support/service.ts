/** Programs that keep running while a test talks to them: `quadrature serve`, and the servers around it. */
import assert from "node:assert/strict";
import { type RunOptions, spawnCli } from "./cli.ts";
import { ScratchFolder } from "./scratch_folder.ts";
import { until } from "./until.ts";

export class Background {
  stdout = "";
  stderr = "";
  ended = false;
  /** Resolves once it has ended and all its output is in. */
  readonly status: Promise<Deno.CommandStatus>;

  constructor(readonly child: Deno.ChildProcess) {
    const collect = async (stream: "stdout" | "stderr") => {
      for await (const text of child[stream].pipeThrough(new TextDecoderStream())) this[stream] += text;
    };
    child.status.then(() => this.ended = true);
    this.status = Promise.all([child.status, collect("stdout"), collect("stderr")]).then(([status]) => status);
  }

  stop(signal: Deno.Signal = "SIGTERM"): Promise<Deno.CommandStatus> {
    try {
      this.child.kill(signal);
    } catch (error) {
      // Deno knows that it has ended a moment before `status` says so.
      if (!/already terminated/.test(`${error}`)) throw error;
    }
    return this.status;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    const impatience = setTimeout(() => this.stop("SIGKILL"), 10_000);
    await this.stop();
    clearTimeout(impatience);
  }
}

export class Service extends Background {
  /** Its `--data`, unless the test gave one, and a place for the test's own files. */
  folder!: ScratchFolder;

  get url(): string {
    return this.stdout.match(/(http:.*?)\/?\n/)?.[1] ?? "";
  }

  // deno-lint-ignore no-explicit-any -- a test looks into whatever JSON comes back
  async request(method: string, path: string, body?: unknown): Promise<any> {
    const headers = { "content-type": "application/json" };
    const response = await fetch(this.url + path, { method, headers, body: JSON.stringify(body) });
    const text = await response.text();
    assert.ok(response.ok, `${method} ${path}: ${text}`);
    return text && JSON.parse(text);
  }

  get = (path: string) => this.request("GET", path);
  post = (path: string, body: unknown = {}) => this.request("POST", path, body);
  patch = (path: string, body: unknown) => this.request("PATCH", path, body);

  /** The notes of the voices whose keys are down, lowest first. */
  async heldNotes(): Promise<number[]> {
    const voices: { note: number; state: string }[] = await this.get("/api/voices");
    return voices.filter(({ state }) => state === "held").map(({ note }) => note).sort((a, b) => a - b);
  }

  override async [Symbol.asyncDispose](): Promise<void> {
    await super[Symbol.asyncDispose]();
    this.folder[Symbol.dispose]();
  }
}

/** Starts `quadrature serve` on a free port, with no devices and no stored state unless `args` say otherwise. */
export async function startService(
  args: readonly string[] = [],
  options?: RunOptions,
  seconds?: number,
): Promise<Service> {
  const folder = new ScratchFolder();
  const defaults = ["--port", "0", "--audio", "none", "--midi", "none", "--data", folder.path];
  const service = Object.assign(new Service(spawnCli(["serve", ...defaults, ...args], options)), { folder });
  try {
    await until(() => service.url || service.ended, seconds);
    assert.ok(!service.ended, service.stderr);
    return service;
  } catch (error) {
    await service[Symbol.asyncDispose]();
    throw error;
  }
}

/** The id of a `launched` service's Deno. Before Node 22.15 the launcher stays, and that is its child. Linux only. */
export function denoPidOf({ child: { pid } }: Background): number {
  return Number(Deno.readTextFileSync(`/proc/${pid}/task/${pid}/children`)) || pid;
}

/** The most that a process has had resident. Linux only. */
export function peakMegabytes(pid: number): number {
  return Number(Deno.readTextFileSync(`/proc/${pid}/status`).match(/VmHWM:\s+(\d+)/)![1]) / 1024;
}

/** A process's resident memory on Linux, with segments that it shares with a server counted apart. */
export function residentMegabytes({ child }: { child: { pid: number } }): { own: number; shared: number } {
  const status = Deno.readTextFileSync(`/proc/${child.pid}/status`);
  const [all, shared] = ["VmRSS", "RssShmem"].map((field) => Number(status.match(`${field}:\\s+(\\d+)`)![1]) / 1024);
  return { own: Math.round(all - shared), shared: Math.round(shared) };
}

/** Each thread's real-time priority, or 0, and the cores that it may run on. Linux only. */
export function threadsOf({ child }: Background): { priority: number; cores: string }[] {
  return Array.from(Deno.readDirSync(`/proc/${child.pid}/task`)).flatMap(({ name }) => {
    const read = (file: string) => Deno.readTextFileSync(`/proc/${child.pid}/task/${name}/${file}`);
    try {
      const priority = Number(read("stat").split(") ").at(-1)!.split(" ")[37]);
      return { priority, cores: read("status").match(/Cpus_allowed_list:\s+(\S+)/)![1] };
    } catch {
      // It has just ended.
      return [];
    }
  });
}

/** How many event loops it has open, on Linux. A worker that has ended should leave none behind. */
export function eventLoopsOf({ child }: Background): number {
  const folder = `/proc/${child.pid}/fd`;
  return Array.from(Deno.readDirSync(folder)).filter(({ name }) => {
    try {
      return Deno.readLinkSync(`${folder}/${name}`).includes("eventpoll");
    } catch {
      // It has just been closed.
      return false;
    }
  }).length;
}
