import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import fc from "fast-check";
import { parseJson } from "../../../io/files/json.ts";

Deno.test("JSON may have comments, trailing commas and a Windows encoding", () => {
  const text = '\ufeff// mine\r\n{ "name": "Glas ü", /* soft */ "tags": ["a",],\r\n}';
  assert.deepEqual(parseJson(Buffer.from(text, "utf16le"), "a.json"), { name: "Glas ü", tags: ["a"] });
});

Deno.test("plain JSON reads as JSON.parse reads it", () => {
  const same = (text: string) => assert.deepEqual(parseJson(text, "a.json"), JSON.parse(text));
  fc.assert(fc.property(fc.json({ maxDepth: 5 }), same), { seed: 1 });
  same('{"__proto__": {"a": 1}}');
});

Deno.test("broken JSON is refused with the line and the cause", () => {
  const cases: [string, RegExp][] = [
    ['{\n"a": 1\n"b": 2}', /^a\.json, line 3: a comma is missing/],
    ['{\n"a": 0,5}', /line 2: a decimal comma/],
    ['{"a": .5}', /line 1: a number is malformed/],
    ["{\n\n“a”: 1}", /line 3: .*straight double quotes/],
    ["{'a': 1}", /straight double quotes/],
    ['{"a":\u00a01}', /no-break space/],
    ['{"a": 1,\n"a": 2}', /line 2: "a" is given twice/],
    ['{"a": {"b": 1}\n', /line 2: a closing "}" is missing/],
    ['{"a": "b}', /closing double quote/],
    ['{"a": NaN}', /NaN is no number in JSON/],
    ['{"a": Infinity}', /Infinity is no number in JSON/],
    ["```json\n{}\n```", /line 1: a Markdown fence/],
    [String.raw`[{"b": "\\", "c": "\":", "\u0062": {}}]`, /"b" is given twice/],
    ["[".repeat(64) + "]".repeat(64), /nest more than/],
    ["{} {}", /more text follows/],
    [" \n", /is empty/],
    ["// only this", /a value is missing/],
    ["[".repeat(100_000), /nest more than/],
  ];
  for (const [text, message] of cases) assert.throws(() => parseJson(text, "a.json"), { name: "InputError", message });
});
