import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { misplaced, recognize } from "../../panel/model/file_kinds.ts";
import { inPanelWords } from "../../panel/model/wording.ts";
import { bankFile } from "../support/dx7_files.ts";
import { midiFile } from "../support/midi_files.ts";

const ROOT = new URL("../../", import.meta.url);

Deno.test("a field or a flag becomes what the panel calls it, and a name is left alone", () => {
  for (
    const [theirs, ours = theirs] of [
      ["cv.routes[0].depth cannot be 9", "The depth of route 1 cannot be 9"],
      ["filter.cutoff cannot be 0", "Filter cutoff cannot be 0"],
      ["this is a multi; load it with --multi", "This is a multi; import it under Parts, Multis"],
      ["Failed to fetch", "The service cannot be reached, so that was not done"],
      ["song[1].mid is empty"],
      [`"Pad --old one" is a factory patch`],
    ]
  ) assert.equal(inPanelWords(theirs), ours);
});

Deno.test("no sentence in the service's source reaches the panel with a flag or a route in it", () => {
  const sentences = ["engine", "instrument", "io"].flatMap((folder) =>
    readdirSync(new URL(folder, ROOT), { recursive: true, encoding: "utf8" }).filter((path) => path.endsWith(".ts"))
      .map((path) => Deno.readTextFileSync(new URL(`${folder}/${path}`, ROOT)).replaceAll(/^\s*(\/\/|\/?\*).*/gm, ""))
      .flatMap((source) => Array.from(source.matchAll(/"([^"`\n]*)"|`([^`\n]*)`/g), (found) => found[1] ?? found[2]))
  );
  const isForeign = (text: string) => / --[a-z]{3}| \/api\//.test(text);
  assert.ok(sentences.filter(isForeign).length > 15);
  assert.deepEqual(sentences.filter(isForeign).map(inPanelWords).filter(isForeign), []);
});

Deno.test("a file is known by what it holds, whatever its name", async () => {
  const utf16 = (text: string) => Uint16Array.from(`\ufeff${text}`, (letter) => letter.charCodeAt(0));
  for (
    const [content, kind] of [
      [midiFile([[]]), "song"],
      [bankFile(), "voices"],
      [`// mine\n{"name": "parts", "params": {"parts": 1}}`, "patch"],
      [utf16(`{"params": {}, "parts": [{"patch": {}}]}`), "multi"],
      [`{"patch": {"params": {}}, "cv": {"routes": []}}`, "setup"],
      [`{"routes": []}`, "cv"],
      ["", undefined],
    ] as const
  ) assert.equal((await recognize(new File([content], "file.txt"))).kind, kind);
  const picture = await recognize(new File([Uint8Array.of(0xff, 0xd8, 0xff, 0xe0)], "pad.json"));
  assert.match(misplaced(picture, "patch")!, /^is a picture, not a patch\. The panel takes/);
});
