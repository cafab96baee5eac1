import assert from "node:assert/strict";
import { checkListening } from "../../routes/http/listening.ts";
import { startServer } from "../../routes/server.ts";
import { Api } from "../support/api.ts";
import { statusOf } from "../support/raw_http.ts";

Deno.test("a request or socket from a foreign Origin is refused, and changes nothing", async () => {
  await using api = await Api.start();
  const { port } = new URL(api.url);
  for (
    const Origin of ["http://evil.example", "null", "http://127.0.0.1:1", `http://127.0.0.1.evil.example:${port}`, ""]
  ) {
    const { status, body } = await api.request("POST /api/midi", { bytes: [0x90, 60, 100] }, { Origin });
    assert.deepEqual([status, body.field], [403, "Origin"], Origin);
    assert.equal(await statusOf(api.url, "GET /ws", { Origin }), 403);
    assert.equal(await statusOf(api.url, "GET /ws/audio", { Origin }), 403);
  }
  assert.deepEqual(await api.held(), []);
  for (const Origin of [api.url, `http://localhost:${port}`]) {
    assert.equal(await statusOf(api.url, "GET /ws", { Origin }), 101);
  }
});

Deno.test("on loopback a foreign Host is refused, even with an Origin to match", async () => {
  await using api = await Api.start();
  for (const Host of ["evil.example", "localhost.evil.example", "127.0.0.1.evil.example:7400"]) {
    for (const route of ["GET /", "GET /api/patch", "GET /ws"]) {
      assert.equal(await statusOf(api.url, route, { Host, Origin: `http://${Host}` }), 403);
    }
  }
  for (const Host of ["localhost:7400", "LOCALHOST", "[::1]:7400"]) {
    assert.equal(await statusOf(api.url, "GET /api/patch", { Host }), 200);
  }
});

Deno.test("with a token, every route and socket needs it", async () => {
  await using api = await Api.start({ token: "s3cret+/=" });
  for (const route of ["GET /", "GET /docs", "GET /metrics", "GET /api/patch", "POST /api/panic", "GET /ws"]) {
    assert.equal(await statusOf(api.url, route), 401, route);
    assert.equal(await statusOf(api.url, route, { Authorization: "Bearer s3cret" }), 401, route);
    assert.equal(await statusOf(api.url, `${route}?token=`), 401, route);
    assert.ok(await statusOf(api.url, route, { Authorization: "Bearer s3cret+/=" }) <= 200, route);
  }
  assert.equal((await api.request("GET /api/patch")).headers.get("WWW-Authenticate"), "Bearer");
});

Deno.test("the panel's link leaves a cookie that stands for the token, but not for another origin", async () => {
  await using api = await Api.start({ token: "s3cret+/=" });
  const page = await fetch(api.server.panelUrl);
  await page.body?.cancel();
  const [Cookie, ...attributes] = page.headers.get("Set-Cookie")!.split("; ");
  assert.deepEqual(attributes, ["Path=/", "HttpOnly", "SameSite=Strict"]);
  assert.equal(await statusOf(api.url, "GET /ws", { Cookie, Origin: api.url }), 101);
  assert.equal(await statusOf(api.url, "GET /ws", { Cookie, Origin: "http://127.0.0.1:1" }), 403);
});

Deno.test("another host needs a token, and a port in use is a clear error", async () => {
  await using api = await Api.start();
  const port = Number(new URL(api.url).port);
  for (const listen of [checkListening, (options: object) => startServer(api.instrument, options)]) {
    await assert.rejects(async () => await listen({ host: "0.0.0.0", port: 0 }), /needs --token/);
    await assert.rejects(async () => await listen({ port: 0, token: "" }), /a token is/);
    await assert.rejects(async () => await listen({ port }), /the port is in use/);
  }
});
