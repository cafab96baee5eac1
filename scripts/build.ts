/** Brings `build/` up to date. Each product is made only when one of its sources is newer. */
import { existsSync } from "node:fs";
import { filesUnder, ROOT } from "./project.ts";

interface Product {
  readonly file: string;
  /** Files and folders. */
  readonly sources: readonly string[];
  readonly make: () => Promise<void>;
}

const PRODUCTS: readonly Product[] = [
  {
    file: "build/kernel.ts",
    sources: [
      "dsp",
      "engine/dx7/algorithms.ts",
      "engine/dx7/measurements.ts",
      "engine/kernel",
      "engine/host/layout.ts",
      "engine/multi/part_settings.ts",
      "engine/parameters",
      "voices/kernel",
      "voices/voice.ts",
      "scripts/build_kernel.ts",
      "scripts/assemble_kernel.ts",
      "package-lock.json",
    ],
    make: async () => await (await import("./build_kernel.ts")).buildKernel(),
  },
  {
    file: "build/panel.ts",
    sources: [
      "panel",
      "routes/client",
      "io/midi/port_names.ts",
      "io/oled/frame.ts",
      "engine",
      "voices",
      "scripts/build_panel.ts",
      "package-lock.json",
    ],
    make: async () => await (await import("./build_panel.ts")).buildPanel(),
  },
];

const modified = (path: string): number => Deno.statSync(ROOT + path).mtime?.getTime() ?? 0;

for (const { file, sources, make } of PRODUCTS) {
  if (existsSync(ROOT + file) && filesUnder(...sources).every((path) => modified(path) < modified(file))) continue;
  console.error(`Building ${file}…`);
  await make();
}
