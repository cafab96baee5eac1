/** Runs the examples in the README and the manual as they are printed, each page against an instrument of its own. */
import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { parseMulti } from "../../engine/multi/parse_multi.ts";
import { CvChangeSchema } from "../../io/cv/settings.ts";
import { parseSetup } from "../../instrument/setup/parse_setup.ts";
import { parsePatch, renderNotes, writeWav } from "../../mod.ts";
import { ROOT } from "../../scripts/project.ts";
import { Api } from "../support/api.ts";
import { runProgram } from "../support/cli.ts";
import { bankFile, madeVoices, zipOf } from "../support/dx7_files.ts";
import { PAGES } from "../support/manual.ts";
import { midiFile } from "../support/midi_files.ts";
import { ScratchFolder } from "../support/scratch_folder.ts";
import { systemTest } from "../support/system.ts";

/** What would change the machine, or is a benchmark. Installing and OSC have tests of their own. */
const NOT_RUN = /\b(sudo|systemctl|jack_connect|oscsend|npm (install|pack|run)|deno (run|bench|task))\b/;

/**
 * A service is started on a free port and stopped once it listens. Other commands would look for one on the usual
 * port, so they only give their help. The programs on the other end of a pipe are stood in for.
 */
const PRELUDE = `
set -e -o pipefail
serve() {
  coproc { exec "$@" --port 0; }
  local service=$!
  read -r -u "\${COPROC[0]}" url
  kill $service
  wait $service
}
quadrature() {
  case $1 in
    render | process | devices | params | patches | multis | import | export | banks) node "$ROOT/bin/quadrature.js" "$@" ;;
    serve | -* | "") serve node "$ROOT/bin/quadrature.js" "$@" ;;
    *) node "$ROOT/bin/quadrature.js" "$1" --help ;;
  esac
}
npm() {
  case $* in
    test*) ;;
    start) INIT_CWD=$PWD serve node "$ROOT/scripts/task.js" start ;;
    *) command npm --prefix "$ROOT" "$@" ;;
  esac
}
arecord() { cat guitar.wav; }
ffmpeg() { cat >/dev/null; }
`;

/** The files that the examples take for granted. */
async function usersFolder(): Promise<ScratchFolder> {
  const folder = new ScratchFolder();
  for (const name of ["song", "bass"]) {
    folder.file(`${name}.mid`, midiFile([[[0, 0x90, 57, 100], [200, 0x80, 57, 0]]]));
    folder.file(`${name}.json`, JSON.stringify({ format: 1, patch: { params: {} } }));
  }
  folder.file("pianos.syx", bankFile());
  folder.file("collection.zip", zipOf([{ path: "pads.syx", bytes: bankFile(madeVoices(32, 100)) }]));
  await writeWav(folder.file("guitar.wav"), renderNotes([{ note: 45, duration: 0.2 }]));
  const voltages = [0.1, 0.5, 0, 0].map((level) => new Float32Array(4800).fill(level));
  for (const name of ["rack.wav", "clocked.wav"]) {
    await writeWav(folder.file(name), { rate: 48000, channels: voltages });
  }
  return folder;
}

/** Keeps the examples from the user's own data folder, sound cards, JACK server and running instrument. */
function isolation(folder: ScratchFolder, api: Api): Record<string, string> {
  folder.file(".curlrc", `connect-to = "::${new URL(api.url).host}"\nnoproxy = "*"\nfail-with-body\nsilent\n`);
  return {
    ROOT,
    CURL_HOME: folder.path,
    XDG_DATA_HOME: folder.path,
    ALSA_CONFIG_PATH: folder.file("alsa.conf", "\n"),
    JACK_DEFAULT_SERVER: "quadrature-manual",
    PIPEWIRE_REMOTE: "quadrature-manual",
    no_proxy: "*",
  };
}

for (const { path, blocksIn } of PAGES) {
  const scripts = blocksIn("sh").filter((code) => !NOT_RUN.test(code));
  const programs = blocksIn("ts").filter((code) => code.includes('from "quadrature"'));
  if (scripts.length + programs.length === 0) continue;

  // Only on Linux, which has /proc, can the environment hide every sound card.
  systemTest(`the examples in ${path} run as printed`, ["bash", "curl", "node", "npm", "/proc"], async () => {
    using folder = await usersFolder();
    await using api = await Api.start();
    await api.ok("PUT /api/patches/Glass");
    const options = { cwd: folder.path, env: isolation(folder, api) };
    const succeed = async (example: string, program: string, ...args: string[]) => {
      const { code, stdout, stderr } = await runProgram(program, args, options);
      assert.equal(code, 0, `${example}\n${stdout.slice(-500)}\n${stderr}`);
    };

    for (const script of scripts) await succeed(script, "bash", "-c", PRELUDE + script);
    for (const program of programs) {
      const local = program.replace('"quadrature"', JSON.stringify(pathToFileURL(`${ROOT}mod.ts`)))
        .replace(/(127\.0\.0\.1|localhost):7400/g, new URL(api.url).host);
      const file = folder.file("example.ts", local);
      await succeed(program, Deno.execPath(), "run", "-A", "--config", `${ROOT}deno.json`, file);
    }
  });
}

Deno.test("the patches, multis, setups and CV profiles in the manual load", () => {
  const files = PAGES.flatMap(({ blocksIn }) => blocksIn("json")).map((code) => JSON.parse(code));
  const loaded = files.filter((json) =>
    json.parts
      ? parseMulti(json)
      : json.patch
      ? parseSetup(json)
      : json.params
      ? parsePatch(json)
      : json.devices && CvChangeSchema.parse(json)
  );
  assert.ok(loaded.length >= 2);
});
