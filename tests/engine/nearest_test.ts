import assert from "node:assert/strict";
import { didYouMean, likelyMeant, nearest } from "../../engine/errors/nearest.ts";

Deno.test("the hint is the name one slip away, or else the shortest that holds what was typed", () => {
  assert.equal(nearest("tine", ["init", "Tine piano, soft", "Tine piano"]), "Tine piano");
  assert.equal(nearest("cutoff", ["ctl1.target", "arp.on", "filter.cutoff"]), "filter.cutoff");
  assert.equal(nearest("inti", ["Mintier", "init"]), "init");
});

Deno.test("a slip, a part or an extension of a name gets a hint, and an unrelated word gets the choices", () => {
  const names = ["serve", "render", "patches", "--output", "--cv"];
  const meant = { rendre: "render", SERV: "serve", patch: "patches", "--output-file": "--output" };
  for (const [typed, name] of Object.entries(meant)) assert.equal(likelyMeant(typed, names), name);
  for (const typed of ["banana", "x", "", "--foo"]) assert.equal(likelyMeant(typed, names), undefined);
  assert.equal(didYouMean(undefined, ["left", "right"]), "; it takes left, right");
});
