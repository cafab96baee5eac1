/** What curl, netcat and microcontrollers send, which `fetch` would have tidied. */
import assert from "node:assert/strict";
import { Api } from "../support/api.ts";
import { RawConnection } from "../support/raw_http.ts";

async function answerTo(api: Api, request: string): Promise<string> {
  using client = await RawConnection.begin(api.url, request);
  return await client.rest();
}

Deno.test("a URL may hold accents and backslashes as they were typed", async () => {
  await using api = await Api.start();
  for (const name of ["Café", "ピアノ", "BASS\\1"]) {
    const body = JSON.stringify({ description: name, params: {} });
    const length = new TextEncoder().encode(body).length;
    const head = `PUT /api/patches/${name} HTTP/1.1\r\nConnection: close\r\nContent-Length: ${length}\r\n\r\n`;
    assert.match(await answerTo(api, head + body), /^HTTP\/1.1 200/, name);
    assert.equal((await api.ok(`GET /api/patches/${encodeURIComponent(name)}`)).description, name);
  }
  assert.match(await answerTo(api, "GET /api/search/patches?text=café HTTP/1.0\r\n\r\n"), /"total":1,/);
});

Deno.test("a request's lines may end without a CR, and an answer to HTTP/1.0 gives its length", async () => {
  await using api = await Api.start();
  const [head, body] = (await answerTo(api, "GET /api/clock HTTP/1.0\nHost: localhost\n\n")).split("\r\n\r\n");
  assert.match(head, new RegExp(`^HTTP/1.1 200.*content-length: ${body.length}\\b`, "is"));
  assert.ok("tempo" in JSON.parse(body));
});

Deno.test("a request arrives whole however it is cut into packets", async () => {
  await using api = await Api.start();
  const body = `{"description": "é", "params": {}}`.padEnd(500_000);
  const request = `PUT /api/patches/Cut HTTP/1.0\r\nContent-Length: ${body.length + 1}\r\n\r\n${body}`;
  for (const cut of [1, 20, request.indexOf("{"), request.length]) {
    using client = await RawConnection.begin(api.url, request.slice(0, cut));
    await api.ok("GET /api/clock");
    await client.write(request.slice(cut));
    assert.match(await client.rest(), /^HTTP\/1.1 200.*"description":"é"/s);
  }
});
