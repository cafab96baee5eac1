/** Debian's Firefox under Playwright, and what its driver needs to type and click as a person does. */
import { type Browser, firefox, type Locator, type Page } from "playwright-core";
import type { ScratchFolder } from "./scratch_folder.ts";
import { findProgram } from "./system.ts";
import { until } from "./until.ts";

/** With no name to look up, Firefox reaches nothing but the service, whose address is a number. */
const OFFLINE = {
  "network.dns.disabled": true,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "network.trr.mode": 5,
  "app.normandy.enabled": false,
  "dom.push.connection.enabled": false,
  "extensions.systemAddon.update.enabled": false,
  "media.gmp-manager.updateEnabled": false,
};

const pages = new WeakSet<Page>();
let locatorsMended = false;

/** `env` leads it to a sound server, without which it never starts an audio context. */
export function launchFirefox(env: Record<string, string>, downloads: ScratchFolder): Promise<Browser> {
  return firefox.launch({
    executablePath: findProgram("firefox-esr"),
    // This channel drives a stock Firefox, by WebDriver BiDi. From 1.65, Playwright sends a command that ESR 153 lacks.
    channel: "moz-firefox",
    // The list of downloads would open, and take the keys.
    firefoxUserPrefs: { ...OFFLINE, "browser.download.alwaysOpenPanel": false, "browser.download.panel.shown": true },
    downloadsPath: downloads.path,
    env: { ...Deno.env.toObject(), ...env },
  });
}

/** Takes the one file out of the folder, once it is whole. The driver hears of no download. */
export async function takeDownload(downloads: ScratchFolder): Promise<{ name: string; text: string }> {
  const name = await until(() => {
    const [name, ...others] = downloads.list();
    return name && !name.endsWith(".part") && others.length === 0 && Deno.statSync(downloads.file(name)).size > 0 &&
      name;
  });
  const text = await Deno.readTextFile(downloads.file(name));
  await Deno.remove(downloads.file(name));
  return { name, text };
}

/** Runs in the page. The driver sends each click by itself, and Firefox then counts every one as a first. */
function countClicks(): void {
  for (const type of ["mousedown", "mouseup", "click"]) {
    addEventListener(type, (event) => {
      if (globalThis.clickCount !== 2 || !event.isTrusted) return;
      Object.defineProperty(event, "detail", { value: 2 });
      if (type === "click") setTimeout(() => event.target.dispatchEvent(new MouseEvent("dblclick", event)));
    }, { capture: true });
  }
}

/** Chromium's locators have the same prototype, and are left as they are. */
function mendLocators(prototype: Locator): void {
  const { fill, dblclick } = prototype;
  // The driver sets the text by script, after which no `change` is fired.
  prototype.fill = async function (text, options) {
    if (!pages.has(this.page())) return await fill.call(this, text, options);
    await fill.call(this, "", options);
    await this.page().keyboard.type(text);
  };
  prototype.dblclick = async function (options) {
    if (!pages.has(this.page())) return await dblclick.call(this, options);
    await this.click(options);
    await this.page().mouse.down({ clickCount: 2 });
    await this.page().mouse.up({ clickCount: 2 });
  };
}

/** Call before the page is loaded. */
export async function mendInput(page: Page): Promise<void> {
  pages.add(page);
  if (!locatorsMended) mendLocators(Object.getPrototypeOf(page.locator("html")));
  locatorsMended = true;
  await page.addInitScript(countClicks);
  const { mouse } = page;
  const [down, up] = [mouse.down.bind(mouse), mouse.up.bind(mouse)];
  const count = (clicks: number) => page.evaluate((clicks) => globalThis.clickCount = clicks, clicks);
  mouse.down = async (options) => {
    if (options?.clickCount) await count(options.clickCount);
    await down(options);
  };
  mouse.up = async (options) => {
    await up(options);
    if (options?.clickCount) await count(1);
  };
}
