/** Deno's Windows build under Wine 8, which shows `/` as `Z:\`. */
import { Buffer } from "node:buffer";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { type RunOptions, runProgram, succeed } from "../cli.ts";
import { ScratchFolder } from "../scratch_folder.ts";
import { fetchDeno, keptFolder } from "./downloads.ts";

const WINE = "/usr/lib/wine/wine64";
const COMPILER = "x86_64-w64-mingw32-gcc";
const LIBRARIES = "prefix/drive_c/windows/system32";
export const WINDOWS_PROGRAMS = ["npm", WINE, COMPILER];

const wineEnv = (home: string) => ({ WINEPREFIX: join(home, "prefix"), WINEDEBUG: "-all", DENO_NO_UPDATE_CHECK: "1" });

/** Builds one of the C files beside this one. */
function compile(source: string, output: string, ...flags: string[]): Promise<string> {
  return succeed("/", COMPILER, fileURLToPath(import.meta.resolve(`./${source}`)), "-o", output, ...flags);
}

async function prepare(home: string): Promise<void> {
  await fetchDeno("win32-x64", home);
  // Deno does not start under Wine 8 if it finds this function. Under a name that Wine lacks, it does without.
  const program = Buffer.from(Deno.readFileSync(join(home, "deno.exe")).buffer);
  for (let at; (at = program.indexOf("VirtualAlloc2")) >= 0;) program.write("VirtualAllocX", at);
  Deno.writeFileSync(join(home, "deno.exe"), program);
  const env = { ...wineEnv(home), WINEDLLOVERRIDES: "mscoree,mshtml=" };
  await runProgram(WINE, ["wineboot", "--init"], { env });
  await runProgram(WINE, ["winecfg", "-v", "win10"], { env });
  await compile(
    "random.c",
    join(home, LIBRARIES, "bcryptprimitives.dll"),
    "-shared",
    "-ladvapi32",
  );
}

/** A Windows computer. Its MIDI devices are files in `folder`, as `winmm.c` describes. */
export class Windows implements RunOptions {
  readonly folder = new ScratchFolder();
  deno: string[] = [];
  env: Record<string, string> = {};

  async start(env: Record<string, string> = {}): Promise<this> {
    const home = await keptFolder(`windows-${Deno.version.deno}`, prepare);
    await compile("winmm.c", join(home, LIBRARIES, "winmm.dll"), "-shared");
    this.deno = [WINE, join(home, "deno.exe")];
    this.env = { ...wineEnv(home), WINEDLLOVERRIDES: "winmm=n", MIDI_FOLDER: this.folder.path, ...env };
    return this;
  }

  /** Options that run Deno in a console which closes once the file `close` is in `folder`. */
  async inConsole(): Promise<RunOptions> {
    await compile("console.c", this.folder.file("console.exe"));
    return {
      env: this.env,
      deno: [WINE, this.folder.file("console.exe"), this.folder.file("close"), `Z:${this.deno[1]}`],
    };
  }

  [Symbol.dispose](): void {
    this.folder[Symbol.dispose]();
  }
}
