import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { gunzipSync } from "node:zlib";
import { Hono } from "hono";
import { PANEL_FILES } from "../../build/panel.ts";
import { mountPanel } from "../../routes/http/panel_files.ts";

const app = new Hono();
mountPanel(app);

Deno.test("the whole panel is under 200 kB as it is sent", async () => {
  let total = 0;
  for (const { path } of PANEL_FILES) {
    const packed = await (await app.request(path, { headers: { "Accept-Encoding": "gzip, br" } })).bytes();
    assert.deepEqual(gunzipSync(packed), Buffer.from(await (await app.request(path)).bytes()));
    total += packed.length;
  }
  assert.ok(total < 200_000, `${total} bytes`);
});

Deno.test("the page may load nothing from elsewhere and run no inline code", async () => {
  const policy = (await app.request("/")).headers.get("Content-Security-Policy");
  assert.match(policy, /default-src 'none'.*frame-ancestors 'none'/);
  const sources = policy.split("; ").flatMap((directive) => directive.split(" ").slice(1));
  assert.deepEqual(new Set(sources), new Set(["'none'", "'self'", "'script'"]));
});

Deno.test("a browser that has a file is not sent it again, and one with an older file is", async () => {
  const ask = (tag) => app.request("/panel/main.js", { headers: { "If-None-Match": tag } });
  const fresh = await ask(`W/"older"`);
  assert.equal(fresh.status, 200);
  assert.equal((await ask(fresh.headers.get("ETag"))).status, 304);
  assert.equal((await app.request("/panel/other.js")).status, 404);
});
