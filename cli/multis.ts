import { MultiLibrary } from "../io/files/store/multi_library.ts";
import { defineCommand } from "./command.ts";
import { printCatalog } from "./listing.ts";
import { libraryOf, SOUND_OPTIONS } from "./sound_options.ts";

export const command = defineCommand({
  options: {
    json: { help: "print the list as JSON, as GET /api/multis does" },
    data: SOUND_OPTIONS.data,
  },
  async run(options): Promise<void> {
    const patches = libraryOf(options);
    const library = new MultiLibrary(patches.folder, patches);
    printCatalog(await library.read(), {
      json: options.json,
      headings: ["NAME", "PARTS", "DESCRIPTION"],
      row: ({ name, parts, description }) => [name, String(parts), description],
      footer: `Your multis are the .json files in ${library.path}`,
    });
  },
});
