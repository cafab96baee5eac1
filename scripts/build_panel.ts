/** Writes `build/panel.ts`, which holds the panel's files so that the service carries them wherever it is installed. */
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import { deno, ROOT } from "./project.ts";

const PANEL = "panel";
const FONT = "node_modules/@fontsource/barlow-semi-condensed";

/** Each file's path on the service, its type and its source. */
const FILES = [
  ["/", "text/html; charset=utf-8", `${PANEL}/index.html`],
  ["/panel/main.js", "text/javascript; charset=utf-8", "build/panel/main.js"],
  ["/panel/style.css", "text/css; charset=utf-8", "build/panel/style.css"],
  ["/panel/icon.svg", "image/svg+xml", `${PANEL}/icon.svg`],
  ["/panel/medium.woff2", "font/woff2", `${FONT}/files/barlow-semi-condensed-latin-500-normal.woff2`],
  ["/panel/bold.woff2", "font/woff2", `${FONT}/files/barlow-semi-condensed-latin-600-normal.woff2`],
  ["/panel/font-license.txt", "text/plain; charset=utf-8", `${FONT}/LICENSE`],
  ["/panel/preact-license.txt", "text/plain; charset=utf-8", "node_modules/preact/LICENSE"],
  ["/panel/signals-license.txt", "text/plain; charset=utf-8", "node_modules/@preact/signals/LICENSE"],
];

export async function buildPanel(): Promise<void> {
  const bundle = ["bundle", "--quiet", "--minify", "--platform", "browser"];
  const entries = [`${PANEL}/main.tsx`, `${PANEL}/style.css`];
  if (!await deno(...bundle, "--external=/panel/*", "--outdir", "build/panel", ...entries)) {
    throw new Error("the panel does not bundle");
  }
  const files = FILES.map(([path, type, source]) => {
    const bytes = Deno.readFileSync(ROOT + source);
    const hash = createHash("sha256").update(bytes).digest("hex").slice(0, 16);
    return { path, type, hash, gzipBase64: Buffer.from(gzipSync(bytes, { level: 9 })).toString("base64") };
  });
  await Deno.writeTextFile(
    `${ROOT}build/panel.ts`,
    `// Made by scripts/build_panel.ts.\nexport const PANEL_FILES = ${JSON.stringify(files, null, 2)};\n`,
  );
}

if (import.meta.main) await buildPanel();
