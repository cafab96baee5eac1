/** A private JACK server with no sound card, and JACK's own tools pointed at it. */
import assert from "node:assert/strict";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { readWav } from "../../io/files/wav_reader.ts";
import { runProgram, spawnProgram, succeed } from "./cli.ts";
import { ScratchFolder } from "./scratch_folder.ts";
import { Background, type Service, threadsOf } from "./service.ts";
import { becomes, until } from "./until.ts";

export const JACK_PROGRAMS = [
  "jackd",
  "jack_bufsize",
  "jack_lsp",
  "jack_connect",
  "jack_disconnect",
  "jack_rec",
  "jack_midiseq",
  "jack_simple_client",
];

/** Held until this test file ends. */
const locks: Deno.FsFile[] = [];

/**
 * JACK knows at most eight servers, and frees the place of one that died only for another of its name. So this takes
 * the first name that no other test process has.
 */
function takeServerName(): string {
  for (let number = 1;; number++) {
    const name = `quadrature-test-${number}`;
    const lock = Deno.openSync(join(tmpdir(), `${name}-${Deno.uid()}.lock`), { create: true, write: true });
    if (lock.tryLockSync(true)) return (locks.push(lock), name);
    lock.close();
  }
}

const SERVER_NAME = takeServerName();

export class JackServer {
  /** The environment that makes a program its client. */
  readonly env = {
    JACK_DEFAULT_SERVER: SERVER_NAME,
    JACK_NO_START_SERVER: "1",
    JACK_NO_AUDIO_RESERVATION: "1",
  };
  server?: Background;
  private readonly programs: Background[] = [];

  /** A `patient` server waits for late clients, so that a loaded machine leaves no holes in a recording. */
  async start({ rate = 48_000, buffer = 1024, patient = true, ports = 256 } = {}): Promise<this> {
    const mode = patient ? ["--no-realtime", "--sync", "--timeout", "5000"] : ["--realtime"];
    const driver = ["-d", "dummy", "-r", `${rate}`, "-p", `${buffer}`, "-P", "4"];
    this.server = this.spawn(
      "jackd",
      "--name",
      this.env.JACK_DEFAULT_SERVER,
      "--port-max",
      `${ports}`,
      ...mode,
      ...driver,
    );
    await this.waitForPort("system:playback_1");
    return this;
  }

  /** What the server has complained of. */
  get log(): string {
    return this.server?.stderr ?? "";
  }

  /** Points this process's own clients at the server, until the result is disposed of. */
  joinFromThisProcess(): Disposable {
    const name = "JACK_DEFAULT_SERVER";
    const before = Deno.env.get(name);
    Deno.env.set(name, this.env[name]);
    return { [Symbol.dispose]: () => before === undefined ? Deno.env.delete(name) : Deno.env.set(name, before) };
  }

  /** What it starts is ended with the server. */
  spawn(program: string, ...args: string[]): Background {
    const started = new Background(spawnProgram(program, args, { env: this.env }));
    this.programs.push(started);
    return started;
  }

  async run(program: string, ...args: string[]): Promise<string> {
    const { code, stdout, stderr } = await runProgram(program, args, { env: this.env });
    assert.equal(code, 0, stderr);
    return stdout;
  }

  async waitForPort(port: string): Promise<void> {
    await until(async () => (await runProgram("jack_lsp", [], { env: this.env })).stdout.split("\n").includes(port));
  }

  /** Waits for both ports, and for their clients to be running. */
  async connect(from: string, to: string): Promise<void> {
    await until(async () => (await runProgram("jack_connect", [from, to], { env: this.env })).code === 0);
  }

  async peersOf(port: string): Promise<string[]> {
    return (await this.run("jack_lsp", "-c", port)).split("\n").filter((line) => /^\s/.test(line)).map((line) =>
      line.trim()
    ).sort();
  }

  async hasPeers(port: string, ...peers: string[]): Promise<void> {
    await becomes(() => this.peersOf(port), peers);
  }

  /**
   * Changes the buffer, and waits until a service that was given another `--buffer` remarks on it. It does so as it
   * looks at its cables, so it has then looked once more.
   */
  async resizeUnder(service: Service, frames: number): Promise<void> {
    await this.run("jack_bufsize", `${frames}`);
    await until(async () => (await service.get("/api/status")).audio.problems.join().includes(`set to ${frames};`));
  }

  /** One channel for each port. */
  async record(seconds: number, ...ports: string[]): Promise<Float32Array[]> {
    using folder = new ScratchFolder();
    const path = folder.file("jack.wav");
    await this.run("jack_rec", "-f", path, "-d", `${seconds}`, "-b", "32", "-B", "262144", ...ports);
    return (await readWav(path)).channels;
  }

  async stop(signal?: Deno.Signal): Promise<void> {
    await this.server?.stop(signal);
  }

  /** The server goes first: JACK's example clients can hang if they are told to leave, and hold it up. */
  async [Symbol.asyncDispose](): Promise<void> {
    await this.server?.[Symbol.asyncDispose]();
    await Promise.all(this.programs.map((program) => program.stop("SIGKILL")));
    // A client that is killed leaves its semaphore behind.
    const leftovers = Deno.build.os === "linux" ? [...Deno.readDirSync("/dev/shm")] : [];
    for (const { name } of leftovers) {
      if (name.includes(`_${this.env.JACK_DEFAULT_SERVER}_`)) Deno.removeSync(`/dev/shm/${name}`);
    }
  }
}

/** Gives the path of the program of `jack_timebase.c`. JACK's own `jack_transport` spins on a pipe, and drifts. */
export async function buildTimebase(folder: ScratchFolder): Promise<string> {
  const source = fileURLToPath(new URL("jack_timebase.c", import.meta.url));
  await succeed(folder.path, "gcc", source, "-o", "timebase", "-ljack", "-lm");
  return folder.file("timebase");
}

/** JACK's thread and the audio thread have one priority and one core, or neither is real-time. */
export async function assertPaired(service: Service): Promise<void> {
  const { backend, realtime } = (await service.get("/api/status")).audio;
  assert.equal(backend, "jack");
  // The MIDI thread, at 1, is left out.
  const raised = threadsOf(service).filter(({ priority }) => priority > 1);
  assert.equal(raised.length, realtime ? 2 : 0);
  assert.deepEqual(raised[0], raised[1]);
  for (const { cores } of raised) assert.match(cores, /^\d+$/);
}
