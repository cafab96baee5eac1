import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { ROOT } from "../../scripts/project.ts";
import { runProgram } from "../support/cli.ts";
import { ScratchFolder } from "../support/scratch_folder.ts";

const REPORT = `
const kinds = ["env", "ffi", "net", "read", "run", "write"];
console.log(kinds.filter((name) => Deno.permissions.querySync({ name }).state === "granted").join(" "));
`;

Deno.test("the launcher grants each command only what it needs", async () => {
  using folder = new ScratchFolder();
  cpSync(`${ROOT}bin`, folder.file("bin"), { recursive: true });
  Deno.mkdirSync(folder.file("cli"));
  folder.file("cli/main.ts", REPORT);
  folder.file("deno.json", "{}");
  const granted = async (...args: string[]) =>
    (await runProgram(Deno.execPath(), ["run", "-A", folder.file("bin/quadrature.js"), ...args])).stdout.trim();
  assert.equal(await granted("params"), "env");
  for (const command of ["render", "process", "patches", "multis"]) {
    assert.equal(await granted(command), "env read write");
  }
  if (Deno.build.os === "linux") {
    Deno.symlinkSync("/dev/shm", folder.file("ram"));
    for (const output of ["/dev/shm/a.wav", folder.file("ram/a.wav")]) {
      assert.equal(await granted("render", `--output=${output}`), "env ffi net read run write");
    }
    assert.equal(await granted("render", "-o", "/dev/null"), "env read write");
  }
  for (const command of ["oled", "calibrate"]) assert.equal(await granted(command), "env net");
  for (const args of [["serve"], ["oled", "--i2c=/dev/i2c-1"]]) {
    assert.equal(await granted(...args), "env ffi net read run write");
  }
});
