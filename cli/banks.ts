import { DataFolder } from "../io/files/store/data_folder.ts";
import { BankLibrary } from "../io/files/store/bank_library.ts";
import { defineCommand } from "./command.ts";
import { printCatalog } from "./listing.ts";
import { SOUND_OPTIONS } from "./sound_options.ts";

export const command = defineCommand({
  options: {
    json: { help: "print the list as JSON, as GET /api/banks does" },
    data: SOUND_OPTIONS.data,
  },
  async run({ json, data }): Promise<void> {
    const library = new BankLibrary(new DataFolder(data));
    printCatalog(await library.read(), {
      json,
      headings: ["NAME", "VOICES", "FIRST"],
      row: ({ name, patches }) => [name, String(patches.length), patches.slice(0, 4).join(", ")],
      footer: `"quadrature import" adds banks to ${library.path}`,
    });
  },
});
