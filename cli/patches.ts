import { defineCommand } from "./command.ts";
import { printCatalog } from "./listing.ts";
import { libraryOf, SOUND_OPTIONS } from "./sound_options.ts";

export const command = defineCommand({
  options: {
    json: { help: "print the list as JSON, as GET /api/patches does" },
    data: SOUND_OPTIONS.data,
  },
  async run(options): Promise<void> {
    const library = libraryOf(options);
    printCatalog(await library.read(), {
      json: options.json,
      headings: ["PROGRAM", "NAME", "FROM", "DESCRIPTION"],
      row: (
        { programs, name, factory, description },
      ) => [programs.join(","), name, factory ? "factory" : "user", description],
      footer: `Your patches are the .json files in ${library.path}`,
    });
  },
});
