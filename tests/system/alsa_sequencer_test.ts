import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { runProgram } from "../support/cli.ts";
import { systemTest } from "../support/system.ts";

/** A program that runs its arguments where there is an ALSA sequencer: a virtual machine, or `env` on a desktop. */
const RUNNER = Deno.env.get("QUADRATURE_ALSA_RUNNER") ?? "$QUADRATURE_ALSA_RUNNER";

systemTest("MIDI works on a real ALSA sequencer", [RUNNER, "aplaymidi", "aconnect"], async () => {
  const steps = ["alsa_sequencer_steps.ts", "alsa_keyboard_steps.ts"].map((name) =>
    fileURLToPath(import.meta.resolve(`./${name}`))
  );
  const { code, stdout, stderr } = await runProgram(RUNNER, [Deno.execPath(), "test", "-A", "--no-check", ...steps]);
  assert.equal(code, 0, stdout + stderr);
  assert.match(stdout, /ok \| 5 passed/);
});
