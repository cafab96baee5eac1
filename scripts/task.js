/**
 * Behind every `npm run` and `deno task`. It is plain JavaScript so that it runs on a fresh clone under Node or Deno
 * alone, and it installs and builds whatever the task needs first.
 *
 * The tasks call it as `node`, which `deno task` supplies where there is none. Calling `deno` there would find the
 * link in node_modules/.bin, and Deno would read that executable as JavaScript.
 */
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { exitWith, runDeno } from "../bin/deno.js";
import { launch } from "../bin/launch.js";

const ROOT = fileURLToPath(new URL("../", import.meta.url));

/** Standard output is kept for the task itself, since `serve` prints its URL there. */
const PREPARING = { cwd: ROOT, stdio: ["ignore", 2, 2] };

const readJson = (...path) => JSON.parse(readFileSync(join(ROOT, ...path), "utf8"));

function isInstalled(name, lock) {
  if (!existsSync(join(ROOT, "node_modules", name, "package.json"))) return false;
  // `deno install` may choose other versions than npm's lock file.
  if (existsSync(join(ROOT, "node_modules", ".deno"))) return true;
  return readJson("node_modules", name, "package.json").version === lock.packages[`node_modules/${name}`]?.version;
}

async function install() {
  const { dependencies, devDependencies } = readJson("package.json");
  const lock = readJson("package-lock.json");
  if (Object.keys({ ...dependencies, ...devDependencies }).every((name) => isInstalled(name, lock))) return 0;
  console.error("Installing packages…");
  if (process.versions.deno) return await runDeno(["install", "--quiet"], PREPARING);
  // Every package ships its binaries, so none needs its install script.
  const npm =
    "npm install --no-save --include=dev --ignore-scripts --no-audit --no-fund --global=false --dry-run=false " +
    // node-web-audio-api asks for Node 22, but it is Deno that runs it.
    "--engine-strict=false --loglevel=error";
  return spawnSync(npm, { ...PREPARING, shell: true }).status ?? 1;
}

function run(task, args) {
  const deno = (...command) => runDeno([...command, ...args], { cwd: ROOT });
  if (task === "start") return launch(args, process.env.INIT_CWD);
  if (task === "test" && args.length === 0) return deno("run", "--allow-all", "scripts/run_tests.ts");
  if (task === "test") return deno("test", "--allow-all", "--no-check");
  return task === "build" ? 0 : deno("run", "--allow-all", task);
}

/** Asked for a global install from git, npm links its own temporary clone into place and then deletes it. */
function refuseDoomedInstall() {
  const { npm_config_global: isGlobal, npm_config_install_links: copies, _PACOTE_NO_PREPARE_: fromGit } = process.env;
  if (!fromGit || isGlobal !== "true" || copies === "true") return 0;
  console.error('npm cannot build this from git under --global; run "npm pack URL", then install that file.');
  return 1;
}

/** npm passes SIGTERM to the shell that it runs a script in. Debian's dies of it, and would leave the task running. */
function endWithNpm() {
  if (!process.env.npm_lifecycle_event || process.versions.deno || process.platform === "win32") return;
  const parent = process.ppid;
  // For a Deno that takes this process's place, and its watch.
  process.env.QUADRATURE_LAUNCHER = String(parent);
  const watch = setInterval(() => {
    if (process.ppid === parent) return;
    clearInterval(watch);
    process.kill(process.pid, "SIGTERM");
  }, 200).unref();
}

endWithNpm();
const [task, ...args] = process.argv.slice(2);
await exitWith(async () =>
  refuseDoomedInstall() ||
  await install() ||
  await runDeno(["run", "--allow-all", "scripts/build.ts"], PREPARING) ||
  await run(task, args)
);
