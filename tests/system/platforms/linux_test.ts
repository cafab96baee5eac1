import assert from "node:assert/strict";
import { delimiter, join } from "node:path";
import { ROOT } from "../../../scripts/project.ts";
import { runProgram, spawnProgram, succeed } from "../../support/cli.ts";
import { ARM64_PROGRAMS, arm64Deno, nodeFolder } from "../../support/platforms/downloads.ts";
import { assertRenders, assertServes } from "../../support/platforms/everyday.ts";
import { ScratchFolder } from "../../support/scratch_folder.ts";
import { Service } from "../../support/service.ts";
import { slowTest } from "../../support/slow.ts";
import { systemTest } from "../../support/system.ts";
import { until } from "../../support/until.ts";

slowTest("arm64 renders, serves, plays and saves", ARM64_PROGRAMS, async () => {
  const arm64 = { deno: await arm64Deno() };
  await assertRenders(arm64);
  await assertServes(arm64, ["Glass"]);
});

for (const version of [22, 24]) {
  slowTest(`Node ${version} renders, serves, plays and saves, and runs npm start`, ["micromamba"], async () => {
    const bin = await nodeFolder(version);
    assert.match(await succeed(ROOT, join(bin, "node"), "--version"), new RegExp(`^v${version}\\.`));
    const env = { PATH: bin + delimiter + Deno.env.get("PATH") };
    await assertRenders({ env, launched: true });
    await assertServes({ env, launched: true }, ["Glass"]);

    const folder = new ScratchFolder();
    const flags = ["--port", "0", "--audio", "none", "--midi", "none", "--data", folder.path];
    const npm = spawnProgram(join(bin, "npm"), ["start", "--silent", "--", ...flags], { cwd: ROOT, env });
    await using service = Object.assign(new Service(npm), { folder });
    await until(() => service.url || service.ended);
    assert.equal((await service.get("/api/status")).audio.backend, "none");
  });
}

systemTest(
  "a system that Deno does not run on is told what it needs, before anything is installed",
  ["node"],
  async () => {
    using folder = new ScratchFolder();
    const systems = [["arch", "arm", /Raspberry Pi OS \(64-bit\)/], ["arch", "ia32", /64-bit x86/], [
      "platform",
      "freebsd",
      /Linux, macOS and Windows/,
    ]] as const;
    for (const [field, value, advice] of systems) {
      const pretence = folder.file(
        "pretence.cjs",
        `Object.defineProperty(process, "${field}", { value: "${value}" });`,
      );
      for (const program of [["scripts/task.js", "start"], ["bin/quadrature.js"]]) {
        const { code, stderr } = await runProgram("node", ["--require", pretence, ...program], { cwd: ROOT });
        assert.match(stderr, advice);
        assert.deepEqual([code, stderr.trim().split("\n").length], [1, 1]);
      }
    }
  },
);
