/** The packaged engine in a real audio worklet, in Chromium. */
import assert from "node:assert/strict";
import { chromium, type Page } from "playwright-core";
import { findProgram } from "./system.ts";
import { PATIENCE_SECONDS } from "./until.ts";

const TYPES = { html: "text/html", js: "text/javascript" };

/** Opens the example from a package's folder, with no other file to be had, and fails if the page logs an error. */
export async function onExamplePage(folder: string, use: (page: Page) => Promise<void>): Promise<void> {
  const files = ["/examples/worklet.html", "/examples/worklet_processor.js", "/dist/engine/mod.js"];
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url }) => {
    const { pathname } = new URL(url);
    if (!files.includes(pathname)) return new Response(null, { status: 404 });
    return new Response(Deno.readFileSync(folder + pathname), {
      headers: { "content-type": TYPES[pathname.split(".")[1]] },
    });
  });
  const browser = await chromium.launch({ executablePath: findProgram("chromium"), args: ["--disable-gpu"] });
  try {
    const page = await browser.newPage();
    const errors: string[] = [];
    page.setDefaultTimeout(1000 * PATIENCE_SECONDS);
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    page.on("pageerror", (error) => errors.push(String(error)));
    await page.addInitScript(() => {
      const { connect } = AudioNode.prototype;
      AudioNode.prototype.connect = function (to) {
        globalThis.analyser ??= connect.call(this, new AnalyserNode(this.context, { fftSize: 8192 }));
        return connect.call(this, to);
      };
    });
    await page.goto(`http://127.0.0.1:${server.addr.port}${files[0]}`);
    await use(page);
    assert.deepEqual(errors, []);
  } finally {
    await browser.close();
  }
}

/** The latest of what the page plays. */
export function listenTo(page: Page): Promise<{ samples: number[]; rate: number }> {
  return page.evaluate(() => {
    const samples = new Float32Array(8192);
    globalThis.analyser.getFloatTimeDomainData(samples);
    return { samples: Array.from(samples), rate: globalThis.analyser.context.sampleRate };
  });
}

/** Half a second of the left side, from the example's processor. */
export function renderInWorklet(page: Page, events: object[], rate: number): Promise<number[]> {
  return page.evaluate(async ({ events, rate }) => {
    const context = new OfflineAudioContext(2, rate / 2, rate);
    await context.audioWorklet.addModule("worklet_processor.js");
    const synth = new AudioWorkletNode(context, "quadrature", { outputChannelCount: [2] });
    synth.connect(context.destination);
    // Only a bad event is answered, so one is sent last to show that the others have been taken.
    synth.port.postMessage(events);
    synth.port.postMessage({ type: "last" });
    const answer = await new Promise((resolve) =>
      synth.port.onmessage = ({ data }) => data === "Ready" || resolve(data)
    );
    if (!answer.startsWith("type cannot be last")) throw new Error(answer);
    return Array.from((await context.startRendering()).getChannelData(0));
  }, { events, rate });
}
