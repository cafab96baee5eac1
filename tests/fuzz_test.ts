/**
 * Every parser gives a result or a clear refusal, in bounded memory, whatever it is fed. Damaged MIDI files, MIDI
 * streams and WAV files are fuzzed beside their own tests.
 */
import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { parseCommandLine, UsageError } from "../cli/command.ts";
import { command as serve } from "../cli/serve.ts";
import { PARAMETERS } from "../engine/parameters/table.ts";
import { parseValue } from "../engine/parameters/values.ts";
import { CvChangeSchema, INITIAL_CV_SETTINGS, mergeCvSettings } from "../io/cv/settings.ts";
import { parseJson } from "../io/files/json.ts";
import { parseSetup } from "../instrument/setup/parse_setup.ts";
import { validate } from "../io/validation.ts";
import { InputError, parsePatch, renderNotes, scalaTuning, Synth } from "../mod.ts";
import { parseTyped } from "../panel/model/units.ts";
import { OPERATIONS } from "../routes/api/mod.ts";
import { layoutOf, type Operation } from "../routes/protocol/operation.ts";
import { Api, type Json } from "./support/api.ts";
import { runProgram } from "./support/cli.ts";
import { systemTest } from "./support/system.ts";
import { PATIENCE_SECONDS } from "./support/until.ts";

const fixture = (name: string) => Deno.readTextFileSync(new URL(`released/format_1/${name}`, import.meta.url));

/** A refusal is short enough to read, however long the input. */
const LONGEST_MESSAGE = 500;

function survives<T>(inputs: fc.Arbitrary<T>, parse: (input: T) => unknown, numRuns = 1500): void {
  const outcomes = new Set<string>();
  const property = fc.property(inputs, (input) => {
    try {
      parse(input);
      outcomes.add("result");
    } catch (error) {
      if (!(error instanceof InputError || error instanceof UsageError)) throw error;
      assert.ok(error.message.length < LONGEST_MESSAGE, error.message.slice(0, 100));
      outcomes.add("refusal");
    }
  });
  fc.assert(property, { seed: 9, numRuns, endOnFailure: true });
  assert.equal(outcomes.size, 2, `every input gave a ${[...outcomes]}`);
}

const LONG = 5000;
const awkwardText = fc.oneof(
  fc.string({ unit: "binary", maxLength: 4 }),
  fc.constantFrom(...'0-./,:{}[]"\\\n!x ', "1e999", "/0", "NaN", "__proto__", "constructor", "\ud800"),
  fc.constantFrom(..."9a[ ").map((character) => character.repeat(LONG)),
);

function damagedText(text: string): fc.Arbitrary<string> {
  return fc.array(fc.tuple(fc.nat(text.length), fc.nat(3), awkwardText), { maxLength: 3 }).map((edits) =>
    edits.reduce((text, [at, cut, insert]) => text.slice(0, at) + insert + text.slice(at + cut), text)
  );
}

const awkwardValue = fc.oneof(
  awkwardText,
  fc.constantFrom(null, undefined, true, 0, -1, 0.5, 128, 2 ** 31, 1e308, 5e-324, [], {}, [null], { toString: 0 }),
  fc.jsonValue({ maxDepth: 2 }),
);

function pathsIn(json: Json): string[][] {
  if (typeof json !== "object" || json === null) return [];
  return Object.keys(json).flatMap((key) => [[key], ...pathsIn(json[key]).map((path) => [key, ...path])]);
}

/** Well-formed JSON in which one value, or one name, is something else. */
function damagedJson(json: Json): fc.Arbitrary<Json> {
  const edits = fc.tuple(fc.constantFrom(...pathsIn(json)), awkwardValue, fc.option(awkwardText, { freq: 2 }));
  return edits.map(([path, value, name]) => {
    const copy = structuredClone(json);
    const parent = path.slice(0, -1).reduce((parent, key) => parent[key], copy);
    Object.defineProperty(parent, name ?? path.at(-1)!, { value, enumerable: true });
    return JSON.parse(JSON.stringify(copy));
  });
}

const playBriefly = (options: object) => renderNotes([{ note: 60, duration: 0.001 }], { ...options, tail: 0 });

Deno.test("damaged text and bytes give JSON or a refusal", () => {
  survives(damagedText(fixture("setup.json")), (text) => parseJson(text, "a.json"));
  survives(fc.uint8Array({ maxLength: 6 }), (bytes) => parseJson(bytes, "a.json"));
  assert.throws(() => parseJson(`{"${"a".repeat(LONG)}": 1, "${"a".repeat(LONG)}": 2}`, "a.json"), {
    message: new RegExp(`^.{1,${LONGEST_MESSAGE}}$`),
  });
});

Deno.test("a damaged patch or setup plays or is refused", () => {
  const setup = JSON.parse(fixture("setup.json"));
  survives(damagedJson(setup.patch), parsePatch);
  survives(damagedJson(setup), parseSetup);
  survives(damagedJson(JSON.parse(fixture("routing/setup.json"))), (json) => playBriefly(parseSetup(json)), 200);
  survives(damagedJson(setup), (json) => playBriefly(parseSetup(json)), 200);
});

Deno.test("a damaged CV profile is taken or refused", () => {
  const profiles = damagedJson(JSON.parse(fixture("cv_profile.json")));
  survives(profiles, (json) => mergeCvSettings(INITIAL_CV_SETTINGS, validate(CvChangeSchema, json)));
});

Deno.test("damaged Scala files give a tuning that the synth takes, or a refusal", () => {
  const synth = new Synth();
  const scl = damagedText("! a.scl\nMixed\n 3\n 9/8\n 701.955\n 2\n");
  const kbm = damagedText("4\n0\n127\n60\n69\n440.0\n3\n0\nx\n1\n2\n");
  survives(fc.record({ scl, kbm }, { requiredKeys: [] }), (texts) => {
    const frequencies = scalaTuning(texts);
    assert.doesNotThrow(() => synth.send([{ type: "tuning", frequencies }]));
  });
});

Deno.test("a damaged sysex message is taken or refused, and the sound stays finite", () => {
  const synth = new Synth({ rate: 8000 });
  const [left, right] = [new Float32Array(32), new Float32Array(32)];
  const starts = [[0x7e, 0, 8], [0x7f, 0, 8], [0x7f, 0, 4], [0x7e, 0, 9], [0x41, 0, 0x42, 0x12, 0x40], [0x7d, 0x51]];
  const data = fc.array(fc.oneof(fc.nat(9), fc.nat(127), fc.constant(127)), { maxLength: 420, size: "max" });
  const short = fc.array(fc.oneof(fc.nat(9), fc.constant(127)), { maxLength: 30, size: "max" });
  survives(fc.tuple(fc.constantFrom(...starts), fc.nat(9), fc.oneof(data, short)), ([start, kind, data]) => {
    synth.send([{ type: "midi", bytes: [0xf0, ...start, kind, ...data, 0xf7] }, { type: "note", note: 60 }]);
    synth.render(left, right);
    assert.ok(left.every((sample) => Math.abs(sample) <= 1));
  });
});

Deno.test("whatever is typed gives a value, a command line or a refusal", () => {
  const typed = fc.tuple(fc.constantFrom(...PARAMETERS), fc.constantFrom("1", "0.5 s", "on", "A3").chain(damagedText));
  survives(typed, ([row, text]) => parseValue(row, text));
  survives(typed, ([row, text]) => parseValue(row, String(parseTyped(row, text, row.init))));
  const word = fc.oneof(
    fc.constantFrom("--port", "--set", "--drums", "--", "-", "--name=", "--constructor"),
    awkwardText,
  );
  survives(fc.array(word, { maxLength: 4 }), (args) => {
    if (args.every((arg) => arg.length < LONG)) parseCommandLine(serve, args);
  });
});

Deno.test("no damaged request makes the service fail, or stop playing", async () => {
  await using api = await Api.start();
  const operations = Object.values<Operation>(OPERATIONS)
    .filter(({ example, upload }) => !upload && pathsIn(example).length > 0);
  for (const operation of operations) {
    const { method, path, inPath, inQuery } = layoutOf(operation);
    for (const fields of fc.sample(damagedJson(operation.example), { seed: 9, numRuns: 25 })) {
      const text = (name: string) => encodeURIComponent(JSON.stringify(fields[name] ?? "").replaceAll('"', ""));
      const url = path.replace(/:(\w+)/g, (_, name) => text(name)) + "?" +
        inQuery.filter((name) => name in fields).map((name) => `${name}=${text(name)}`).join("&");
      const body = Object.fromEntries(Object.entries(fields).filter(([name]) => !inPath.includes(name)));
      const { status, body: answer } = await api.request(
        `${method} ${url}`,
        inQuery.length || method === "GET" ? undefined : body,
      );
      assert.ok(status < 500, `${operation.route} ${JSON.stringify(fields).slice(0, 200)}: ${answer.detail}`);
    }
  }
  await api.ok("POST /api/panic");
  assert.equal((await api.ok("GET /api/status")).audio.restarts, 0);
});

/** In MiB. `data` counts memory that is asked for and never touched, which `resident` does not. */
const LIMITS = { heap: 128, resident: 300, data: 1536 };

async function assertBounded(parsers: string): Promise<void> {
  const program = fileURLToPath(import.meta.resolve("./support/hostile_inputs.ts"));
  // Garbage that waits for a collector would make the peak depend on the load of the machine.
  const flags = `--max-old-space-size=${LIMITS.heap},--max-semi-space-size=2,--single-threaded-gc`;
  const deno = [Deno.execPath(), "run", "-A", `--v8-flags=${flags}`, program, parsers];
  const limited = `ulimit -c 0 && ulimit -t ${PATIENCE_SECONDS} && ulimit -d ${1024 * LIMITS.data} && exec "$@"`;
  const { code, stdout, stderr } = await runProgram("sh", ["-c", limited, "sh", ...deno]);
  assert.equal(code, 0, stderr);
  assert.ok(parseFloat(stdout) < LIMITS.resident, `${stdout.trim()} MiB were resident`);
}

for (const parsers of ["midi", "wav", "text", "longRuns", "endlessFiles"]) {
  systemTest(
    `memory and work stay bounded, whatever the input: ${parsers}`,
    ["sh", "/proc"],
    () => assertBounded(parsers),
  );
}

systemTest("each limit on memory catches a parser that is greedy in its way", ["sh", "/proc"], async () => {
  await assert.rejects(assertBounded("believes"), /allocation failed/);
  await assert.rejects(assertBounded("hoards_objects"), /out of memory/);
  await assert.rejects(assertBounded("hoards_bytes"), /MiB were resident/);
});
