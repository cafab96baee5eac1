/** The panel in a real browser, in front of a real service. */
import assert from "node:assert/strict";
import axe from "axe-core";
import { type Browser, type BrowserContextOptions, chromium, type Locator, type Page } from "playwright-core";
import type { RunOptions } from "./cli.ts";
import { launchFirefox, mendInput, takeDownload } from "./firefox.ts";
import { PULSE_PROGRAMS, PulseServer } from "./pulse.ts";
import { ScratchFolder } from "./scratch_folder.ts";
import { type Service, startService } from "./service.ts";
import { slowTest } from "./slow.ts";
import { findProgram, systemTest } from "./system.ts";
import { becomes, PATIENCE_SECONDS } from "./until.ts";

/** The browser of the `browserTest` that is running. A file's tests run one at a time. */
let program = "chromium";

async function launch(downloads: ScratchFolder, cleanup: AsyncDisposableStack): Promise<Browser> {
  if (program === "chromium") {
    const args = ["--disable-gpu", "--disable-background-networking"];
    return await chromium.launch({ executablePath: findProgram(program), args });
  }
  const speakers = await cleanup.use(new PulseServer()).start();
  return await launchFirefox(speakers.env, downloads);
}

/** A test in Chromium, and with QUADRATURE_SLOW=1 again in Firefox. */
export function browserTest(name: string, fn: (context: Deno.TestContext) => Promise<void>): void {
  systemTest(name, ["chromium"], fn);
  slowTest(`${name}, in Firefox`, ["firefox-esr", ...PULSE_PROGRAMS], async (context) => {
    program = "firefox-esr";
    try {
      await fn(context);
    } finally {
      program = "chromium";
    }
  });
}

interface TabOptions extends BrowserContextOptions {
  /** True opens the panel as on a first visit. Otherwise it opens on All, where every module is on the page. */
  readonly newcomer?: boolean;
}

function startOnAll(): void {
  if (location.protocol === "http:") localStorage["quadrature.view"] ??= '"all"';
}

export class Bench {
  /** What any tab has logged as an error, thrown, or asked of another origin. */
  readonly errors: string[] = [];

  private constructor(
    public service: Service,
    private readonly browser: Browser,
    private readonly downloads: ScratchFolder,
    private readonly cleanup: AsyncDisposableStack,
  ) {}

  static async start(flags: readonly string[] = [], options?: RunOptions): Promise<Bench> {
    const service = await startService(flags, options);
    await using cleanup = new AsyncDisposableStack();
    try {
      const downloads = cleanup.use(new ScratchFolder());
      return new Bench(service, await launch(downloads, cleanup), downloads, cleanup.move());
    } catch (error) {
      await service[Symbol.asyncDispose]();
      throw error;
    }
  }

  /** Opens the printed URL in a tab of its own. `prepare` runs in the page before the panel does. */
  async open({ newcomer, ...options }: TabOptions = {}, prepare?: () => void): Promise<Page & AsyncDisposable> {
    const page = await this.browser.newPage({ viewport: { width: 1440, height: 900 }, ...options });
    page.setDefaultTimeout(1000 * PATIENCE_SECONDS);
    const { origin } = new URL(this.service.url);
    page.on("console", (message) => message.type() === "error" && this.errors.push(message.text()));
    page.on("pageerror", (error) => this.errors.push(String(error.stack)));
    page.on("request", (request) => new URL(request.url()).origin === origin || this.errors.push(request.url()));
    if (program !== "chromium") await mendInput(page);
    if (!newcomer) await page.addInitScript(startOnAll);
    if (prepare) await page.addInitScript(prepare);
    await page.goto(/the panel is at (\S+)/.exec(this.service.stderr)?.[1] ?? this.service.url);
    await page.locator(".piano").waitFor();
    return page;
  }

  private pages(): Page[] {
    return this.browser.contexts().flatMap((tab) => tab.pages());
  }

  /** A step of a test, which starts from silence and the `init` patch, and must leave the console without errors. */
  step(context: Deno.TestContext, name: string, fn: () => Promise<void>): Promise<boolean> {
    return context.step(name, async () => {
      await this.service.post("/api/panic");
      // Another name first, so that a tab which shows `init` is known to have caught up.
      for (const name of ["between", "init"]) {
        await this.service.request("PUT", "/api/patch", { name, params: {} });
        for (const page of this.pages()) {
          await becomes(() => page.locator(".patch-name b").textContent(), name);
          await page.getByLabel("Dismiss").evaluateAll((buttons) => buttons.forEach((button) => button.click()));
        }
      }
      try {
        await fn();
      } catch (error) {
        // A dialog that is left open would fail every later step too.
        for (const page of this.pages()) await page.evaluate(() => document.querySelector("dialog")?.close());
        throw error;
      }
      this.assertQuiet();
    });
  }

  /** A step that needs Chromium's own protocol, as several fingers and a socket's frames do. */
  async chromiumStep(context: Deno.TestContext, name: string, fn: () => Promise<void>): Promise<boolean> {
    return program !== "chromium" || await this.step(context, name, fn);
  }

  /** Clicks, and gives the file that the browser saves. */
  async download(control: Locator): Promise<{ name: string; text: string }> {
    if (program !== "chromium") return await control.click().then(() => takeDownload(this.downloads));
    const [file] = await Promise.all([control.page().waitForEvent("download"), control.click()]);
    return { name: file.suggestedFilename(), text: await Deno.readTextFile(await file.path()) };
  }

  /** Waits until the keys that are down are these. */
  async held(...notes: number[]): Promise<void> {
    await becomes(() => this.service.heldNotes(), notes);
  }

  async holds(id: string, value: unknown): Promise<void> {
    await becomes(() => this.value(id), value);
  }

  async value(id: string): Promise<unknown> {
    return (await this.service.get("/api/patch")).params[id];
  }

  /** Checks that the console holds no errors but the expected ones, and empties it. */
  assertQuiet(expected?: RegExp): void {
    assert.deepEqual(this.errors.splice(0).filter((error) => !expected?.test(error)), []);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.browser.close();
    await this.cleanup.disposeAsync();
    await this.service[Symbol.asyncDispose]();
  }
}

export function knob(page: Page, label: string): Locator {
  return page.locator(`[role=slider][aria-label="${label}"]`);
}

export function button(page: Page, name: string): Locator {
  return page.getByRole("button", { name, exact: true });
}

/** Opens a tab of the signal path, by the start of its title. */
export async function showView(page: Page, title: string): Promise<void> {
  const tab = page.getByRole("tab", { name: new RegExp(`^${title}`) });
  await tab.click();
  await page.locator(`#view[aria-labelledby="${await tab.getAttribute("id")}"]`).waitFor();
}

/** Turns to All for an element that the view does not show. */
export async function reveal(element: Locator): Promise<void> {
  const page = element.page();
  if (await element.count() === 0 && await page.locator("#view.single").count() > 0) await showView(page, "All");
}

export async function centreOf(element: Locator): Promise<{ x: number; y: number }> {
  await reveal(element);
  await element.scrollIntoViewIfNeeded();
  const { x, y, width, height } = (await element.boundingBox())!;
  return { x: x + width / 2, y: y + height / 2 };
}

/** Drags with the mouse from an element's centre, in a few moves. */
export async function dragBy(element: Locator, right: number, up: number): Promise<void> {
  const { mouse } = element.page();
  const { x, y } = await centreOf(element);
  await mouse.move(x, y);
  await mouse.down();
  await mouse.move(x + right, y - up, { steps: 4 });
  await mouse.up();
}

export async function shows(slider: Locator, text: string): Promise<void> {
  await reveal(slider);
  await becomes(() => slider.getAttribute("aria-valuetext"), text);
}

/** Opens the six-operator editor's pages of details in turn. */
export async function eachDetailsPage(page: Page, visit: () => Promise<unknown>, name = /./): Promise<void> {
  const tabs = page.getByRole("radiogroup", { name: "Details of" });
  await reveal(tabs);
  await tabs.waitFor();
  for (const tab of await tabs.getByRole("radio", { name }).all()) {
    await tab.check();
    await page.locator(`#six-details [data-page="${await tab.getAttribute("aria-label")}"]`).waitFor();
    await visit();
  }
}

/** Drops a file on the page, as from a file manager. */
export async function dropFile(page: Page, name: string, content: Uint8Array | string): Promise<void> {
  const bytes = Array.from(typeof content === "string" ? new TextEncoder().encode(content) : content);
  const dataTransfer = await page.evaluateHandle(({ name, bytes }) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([Uint8Array.from(bytes)], name));
    return transfer;
  }, { name, bytes });
  for (const type of ["dragover", "drop"]) await page.dispatchEvent("main", type, { dataTransfer });
}

type Finger = { x: number; y: number; id?: number };

/** Several fingers, in Chromium. A `touchEnd` lifts those that it is given, or all of them. */
export async function touchScreen(
  page: Page,
): Promise<(type: "touchStart" | "touchMove" | "touchEnd", ...fingers: Finger[]) => Promise<unknown>> {
  const session = await page.context().newCDPSession(page);
  return (type, ...touchPoints) => session.send("Input.dispatchTouchEvent", { type, touchPoints });
}

export async function assertAccessible(page, part = "html") {
  if (!await page.evaluate(() => "axe" in globalThis)) await page.evaluate(axe.source);
  const { violations } = await page.evaluate((part) => axe.run(part, { resultTypes: ["violations"] }), part);
  const found = violations.flatMap(({ id, nodes }) =>
    nodes.map(({ target, failureSummary }) => [id, target, failureSummary])
  );
  assert.deepEqual(found, []);
}

/** The controls that stick out of their module or the window, or lie over another. */
function misplacedControls() {
  const shown = Array.from(document.querySelectorAll("[data-target], .screen")).filter((one) => one.checkVisibility());
  const boxes = shown.map((element) => ({
    name: element.dataset.target ?? element.ariaLabel,
    box: element.getBoundingClientRect(),
    frame: element.closest("section").getBoundingClientRect(),
  }));
  const overlap = (a, b) =>
    a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 1 && b.top < a.bottom - 1;
  return boxes.filter(({ box, frame }) =>
    box.left < frame.left || box.right > Math.min(frame.right, innerWidth) || box.bottom > frame.bottom ||
    boxes.some((other) => other.box !== box && overlap(box, other.box))
  ).map(({ name }) => name);
}

export async function resize(page: Page, width: number, height: number): Promise<void> {
  await page.setViewportSize({ width, height });
  await becomes(() => page.evaluate(() => [innerWidth, innerHeight]), [width, height]);
}

/** No control is misplaced, and the page does not scroll sideways. */
export async function assertFits(page: Page): Promise<void> {
  const { width } = page.viewportSize()!;
  const look = async () => ({
    width,
    misplaced: await page.evaluate(misplacedControls),
    overflow: await page.evaluate(() => document.documentElement.scrollWidth - document.documentElement.clientWidth),
  });
  await becomes(look, { width, misplaced: [], overflow: 0 });
}
