/**
 * Modules that run on their own: the package's exports, workers, audio worklets and child processes. The bundler
 * cannot find them by following imports, so it takes them from this list.
 */
export const ENTRY_POINTS = [
  "cli/console_worker.ts",
  "cli/main.ts",
  "engine/mod.ts",
  "io/audio/devices/alsa/worker.ts",
  "io/audio/devices/jack/worker.ts",
  "io/audio/devices/none/worker.ts",
  "io/audio/devices/web_audio/probe.ts",
  "io/audio/devices/web_audio/worklet.ts",
  "instrument/offline/render_worker.ts",
  "instrument/playing/song_worker.ts",
  "io/midi/board_child.ts",
  "io/files/importing/voices_worker.ts",
  "io/midi/midi_worker.ts",
  "mod.ts",
] as const;

const BUNDLED = !import.meta.url.endsWith(".ts");
const ROOT = BUNDLED ? import.meta.url.replace(/(.*\/)dist\/.*/, "$1") : new URL("../", import.meta.url).href;

/** Where a file of this package is, given its path from the root, in a checkout and in an installed copy alike. */
function packageFile(path: string): URL {
  return new URL(path, ROOT);
}

/** What to hand to `new Worker`, `addModule` or `deno run`: the source in a checkout, its bundle once installed. */
export function entryPoint(path: typeof ENTRY_POINTS[number]): URL {
  return packageFile(BUNDLED ? `dist/${path.replace(/\.ts$/, ".js")}` : path);
}
