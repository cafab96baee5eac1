import { didYouMean, likelyMeant } from "../engine/errors/nearest.ts";
import manifest from "../package.json" with { type: "json" };
import { parseCommandLine, type Subcommand, UsageError } from "./command.ts";
import { formatColumns, guardConsole, warn } from "./terminal.ts";

interface Listing {
  readonly summary: string;
  /** Imported on demand, so that a quick command does not wait for the server's code. */
  readonly load: () => Promise<{ command: Subcommand }>;
}

const COMMANDS: Readonly<Record<string, Listing>> = {
  serve: { summary: "Run the live instrument", load: () => import("./serve.ts") },
  render: { summary: "Play a MIDI file, or with none the demo, into a WAV file", load: () => import("./render.ts") },
  process: {
    summary: "Send a WAV, AIFF, FLAC, MP3 or Ogg file through the effects",
    load: () => import("./process.ts"),
  },
  devices: { summary: "List the audio devices and MIDI ports", load: () => import("./devices.ts") },
  oled: { summary: "Show a running synth's display, and work its menu", load: () => import("./oled.ts") },
  patches: { summary: "List the patches in the library", load: () => import("./patches.ts") },
  multis: { summary: "List the multis in the library", load: () => import("./multis.ts") },
  import: { summary: "Add DX7 files, folders and zip archives to the library", load: () => import("./import.ts") },
  export: { summary: "Write patches as a DX7 voice or bank", load: () => import("./export.ts") },
  banks: { summary: "List the banks that were imported", load: () => import("./banks.ts") },
  calibrate: { summary: "Calibrate the CV channels of a running service", load: () => import("./calibrate.ts") },
  params: { summary: "List the parameters with their ranges", load: () => import("./params.ts") },
};

const DEFAULT_COMMAND = "serve";

function programHelp(): string {
  const commands = Object.entries(COMMANDS).map(([name, { summary }]) => [name, summary]);
  return [
    `${manifest.description}.`,
    "Usage: quadrature [COMMAND] [OPTIONS]",
    `Commands:\n${formatColumns(commands, "  ")}`,
    `With no command, it runs ${DEFAULT_COMMAND}. "quadrature COMMAND --help" lists a command's options.`,
  ].join("\n\n");
}

function commandHelp(name: string, { operands = [], options }: Subcommand): string {
  const rows = Object.entries(options).map(([flag, option]) => [
    [option.short && `-${option.short},`, `--${flag}`, option.value].filter(Boolean).join(" "),
    option.help + (option.default ? ` (default: ${option.default})` : ""),
  ]);
  return [
    `${COMMANDS[name].summary}.`,
    ["Usage: quadrature", name, ...operands, "[OPTIONS]"].join(" "),
    `Options:\n${formatColumns([...rows, ["-h, --help", "show this help"]], "  ")}`,
  ].join("\n\n");
}

async function run(name: string, args: readonly string[]): Promise<void> {
  if (!Object.hasOwn(COMMANDS, name)) {
    throw new UsageError(`unknown command "${name}"${didYouMean(likelyMeant(name, Object.keys(COMMANDS)))}`);
  }
  const { command } = await COMMANDS[name].load();
  if (args.includes("--help") || args.includes("-h")) return console.log(commandHelp(name, command));
  const { options, operands } = parseCommandLine(command, args);
  await command.run(options, operands);
}

/** Runs a command line and returns the exit status: 0, 1 for bad input or a failure, 2 for bad usage. */
async function main(args: readonly string[]): Promise<number> {
  const [first = "", ...rest] = args;
  const named = first !== "" && !first.startsWith("-");
  const name = named ? first : DEFAULT_COMMAND;
  try {
    if (first === "--version" || first === "-V") console.log(`quadrature ${manifest.version}`);
    else if (first === "help" && rest.length > 0) await run(rest[0], ["--help"]);
    else if (["help", "--help", "-h"].includes(first)) console.log(programHelp());
    else await run(name, named ? rest : args);
    return 0;
  } catch (error) {
    warn(error instanceof Error ? error.message : String(error));
    if (Deno.env.get("QUADRATURE_DEBUG")) console.error(error);
    if (!(error instanceof UsageError)) return 1;
    const late = named ? undefined : args.find((arg) => Object.hasOwn(COMMANDS, arg));
    if (late) console.error(`A command goes before its options: "quadrature ${late} …".`);
    else console.error(`See "quadrature ${Object.hasOwn(COMMANDS, name) ? `${name} ` : ""}--help".`);
    return 2;
  }
}

/** The launcher passes on every signal but SIGKILL, which would leave an instrument behind that nobody can see. */
function endWithLauncher(): void {
  const launcher = Number(Deno.env.get("QUADRATURE_LAUNCHER"));
  if (launcher !== Deno.ppid || Deno.build.os === "windows") return;
  const watch = setInterval(() => {
    if (Deno.ppid === launcher) return;
    clearInterval(watch);
    Deno.kill(Deno.pid, "SIGTERM");
  }, 200);
  Deno.unrefTimer(watch);
}

guardConsole();
endWithLauncher();
Deno.exit(await main(Deno.args));
