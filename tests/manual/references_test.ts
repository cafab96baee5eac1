import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path/posix";
import { GROUPS, PARAMETERS } from "../../engine/parameters/table.ts";
import { OPERATIONS } from "../../routes/api/mod.ts";
import { ROOT } from "../../scripts/project.ts";
import { listCommands } from "../support/cli.ts";
import { PAGES } from "../support/manual.ts";

type Page = typeof PAGES[number];

/** Finds mentions on every page, and names those that are not `known`. */
function assertAllKnown(find: (page: Page) => string[], known: (mention: string, page: Page) => boolean): void {
  const mentions = PAGES.flatMap((page) => find(page).map((mention) => ({ mention, page })));
  assert.ok(mentions.length > 10);
  const unknown = mentions.filter(({ mention, page }) => !known(mention, page));
  assert.deepEqual(unknown.map(({ mention, page }) => `${page.path}: ${mention}`), []);
}

const linksOn = ({ prose }: Page) => Array.from(prose.matchAll(/\]\((?!https?:)([^)]+)\)/g), ([, link]) => link);

/** As GitHub makes them. */
function anchorsOn({ prose }: Page): string[] {
  const headings = Array.from(prose.matchAll(/^#+ (.*)/gm), ([, heading]) => heading);
  return headings.map((heading) => heading.toLowerCase().replace(/[^\p{L}\p{N} _-]/gu, "").replaceAll(" ", "-"));
}

Deno.test("every link leads to a file, and to a heading in it", () => {
  assertAllKnown(linksOn, (link, page) => {
    const [file, anchor] = link.split("#");
    const path = file ? join(dirname(page.path), file) : page.path;
    const target = PAGES.find((other) => other.path === path);
    return anchor ? target !== undefined && anchorsOn(target).includes(anchor) : existsSync(ROOT + path);
  });
});

Deno.test("the README links to every page", () => {
  const [readme, ...pages] = PAGES;
  assert.deepEqual(pages.map(({ path }) => path).filter((path) => !linksOn(readme).includes(path)), []);
});

Deno.test("every source file, parameter and route that the manual names exists", () => {
  const spans = (pattern: RegExp) => ({ spans }: Page) => spans.flatMap((span) => span.match(pattern) ?? []);
  const files = /(?<![\w/])(?:cli|dsp|engine|examples|instrument|io|panel|routes|scripts|tests|voices)\/[\w/.]*/g;
  assertAllKnown(spans(files), (path) => existsSync(ROOT + path));

  const ids = new RegExp(`(?<![\\w/.])(?:${GROUPS.map(({ id }) => id).join("|")})\\.(?!ts\\b|md\\b)[a-z_]+\\d?`, "g");
  assertAllKnown(spans(ids), (id) => PARAMETERS.some((row) => row.id === id));

  const routes = Object.values(OPERATIONS).map(({ route }) => new RegExp(`^${route.replace(/:\w+/g, "[^/]+")}$`));
  assertAllKnown(spans(/^[A-Z]+ \/api[\w/.]*/g), (route) => routes.some((pattern) => pattern.test(route)));
});

Deno.test("every command line in the manual has only options that its command takes", async () => {
  const options = new Map<string, string[]>();
  for (const name of await listCommands()) {
    options.set(name, [...Object.keys((await import(`../../cli/${name}.ts`)).command.options), "help"]);
  }
  const commandLines = ({ spans, blocksIn }: Page) =>
    [...spans, ...blocksIn("sh")].flatMap((code) =>
      code.replaceAll("\\\n", "").match(/\bquadrature [^|#\n]*--.*/g) ?? []
    );
  assertAllKnown(commandLines, (line) => {
    const taken = options.get(line.split(" ")[1]) ?? options.get("serve")!;
    return Array.from(line.matchAll(/ --([\w-]+)/g)).every(([, flag]) => taken.includes(flag));
  });
});
