import assert from "node:assert/strict";
import { dirname, extname, join } from "node:path/posix";
import { filesUnder, ROOT } from "../scripts/project.ts";

/** From the top down. */
const LAYERS = ["mod.ts", "cli", "panel", "routes", "instrument", "io", "engine", "voices", "dsp"];
const ASSEMBLYSCRIPT = /^dsp\/|\/kernel\/|^build\/dx7$/;

const sources = filesUnder(...LAYERS).filter((path) => /\.tsx?$/.test(path)).map((path) => {
  const code = Deno.readTextFileSync(ROOT + path).replace(/\/\*[^]*?\*\/|(?<!:)\/\/.*/g, "");
  const specifiers = [...code.matchAll(/(?:\bfrom |\bimport\(|^import )"([^"]+)"/gm)].map((match) => match[1]);
  const imports = specifiers.filter((name) => name.startsWith(".")).map((name) => join(dirname(path), name));
  return { path, code, imports, packages: specifiers.filter((name) => !name.startsWith(".")) };
});

/** Every import of one source file by another, of types too. */
const edges = sources.flatMap(({ path, imports }) =>
  imports.filter((target) => !/^(build\/|package.json$)/.test(target))
    .map((target) => [path, extname(target) ? target : `${target}.ts`])
);

const depthOf = (path: string) => LAYERS.indexOf(path.split("/")[0]);

/** One circle among the edges, or nothing. */
function findCircle(edges: string[][]): string[] | undefined {
  const targets = Map.groupBy(edges.filter(([from, to]) => from !== to), ([from]) => from);
  const cleared = new Set<string>();
  function visit(node: string, trail: string[]): string[] | undefined {
    if (trail.includes(node)) return [...trail.slice(trail.indexOf(node)), node];
    for (const [, next] of cleared.has(node) ? [] : targets.get(node) ?? []) {
      const circle = visit(next, [...trail, node]);
      if (circle) return circle;
    }
    cleared.add(node);
  }
  return targets.keys().map((node) => visit(node, [])).find(Boolean);
}

Deno.test("imports point down the layers, never up", () => {
  assert.ok(edges.length > sources.length);
  assert.deepEqual(edges.filter(([path, target]) => depthOf(target) < depthOf(path)), []);
});

Deno.test("no files import each other in a circle", () => {
  assert.deepEqual(findCircle([["a", "b"], ["b", "c"], ["c", "d"], ["c", "b"]]), ["b", "c", "b"]);
  assert.equal(findCircle(edges), undefined);
});

Deno.test("no folders import each other in a circle, with their subfolders or without", () => {
  for (const depth of [2, 3, 4, Infinity]) {
    const folderOf = (path: string) => dirname(path).split("/").slice(0, depth).join("/");
    assert.equal(findCircle(edges.map((edge) => edge.map(folderOf))), undefined);
  }
});

Deno.test("only the kernel's entry layer knows the parameters' slots, and the host imports none of the kernel", () => {
  const crossing = sources.flatMap(({ path, imports }) =>
    imports.filter((target) =>
      target === "build/slots"
        ? !path.startsWith("engine/kernel/")
        : ASSEMBLYSCRIPT.test(path) !== ASSEMBLYSCRIPT.test(target)
    ).map((target) => ({ path, target }))
  );
  assert.deepEqual(crossing, []);
});

Deno.test("the engine and the voices touch no package, file, socket, clock or unseeded randomness", () => {
  const OUTSIDE = /\b(Deno\.|process\.|fetch\(|Date\b|performance\.|setTimeout|setInterval|Math\.random|console\.)/;
  const impure = sources.filter(({ path, code, packages }) =>
    depthOf(path) >= depthOf("engine") && (OUTSIDE.test(code) || packages.length > 0)
  );
  assert.deepEqual(impure.map(({ path }) => path), []);
});
