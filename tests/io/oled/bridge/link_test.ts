import { Link, waitingPicture } from "../../../../io/oled/bridge/link.ts";
import { type Picture, samePicture } from "../../../../io/oled/frame.ts";
import { startServer } from "../../../../routes/server.ts";
import { Api } from "../../../support/api.ts";
import { lastingPort } from "../../../support/ports.ts";
import { until } from "../../../support/until.ts";

function connect(address: string, more = {}) {
  const [url, stopping, pictures] = [new URL(address), new AbortController(), [] as Picture[]];
  const link = new Link({ url, show: (picture) => pictures.push(picture), ...more });
  const running = link.run(stopping.signal);
  return {
    link,
    shows: (wanted = waitingPicture(url)) => until(() => samePicture(pictures.at(-1)!, wanted)),
    [Symbol.asyncDispose]: () => (stopping.abort(), running),
  };
}

Deno.test("the bridge says that it is waiting while the service is away, and carries on when it is back", async () => {
  await using api = await Api.start({ token: "a&b+c", port: lastingPort() });
  const { display } = api.instrument;
  await using bridge = connect(api.url, { token: "a&b+c" });
  await bridge.shows(display.picture);
  await api.server.close();
  await bridge.shows();
  await using _again = await startServer(api.instrument, { port: Number(new URL(api.url).port) });
  const home = display.picture;
  await bridge.shows(home);
  bridge.link.send({ press: "short" });
  await until(() => !samePicture(display.picture, home));
  await bridge.shows(display.picture);
});

Deno.test("a connection that falls silent is given up for a new one", async () => {
  const sockets: WebSocket[] = [];
  await using silent = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    if (!request.headers.has("upgrade")) return new Response();
    const { socket, response } = Deno.upgradeWebSocket(request);
    sockets.push(socket);
    return response;
  });
  await using _bridge = connect(`http://127.0.0.1:${silent.addr.port}`, { silenceMilliseconds: 200 });
  await until(() => sockets.length >= 2 && sockets[0].readyState !== WebSocket.OPEN);
});
