/**
 * Saves patches as fast as it can, and prints each one's name and serial number once the library has acknowledged it.
 * Its arguments are the data folder, the first serial number, how many to save, and the length of a description.
 */
import { INIT } from "../../../../engine/patch/patch.ts";
import { DataFolder } from "../../../../io/files/store/data_folder.ts";
import { PatchLibrary } from "../../../../io/files/store/library.ts";

const [first, count, length] = Deno.args.slice(1).map(Number);
const library = new PatchLibrary(new DataFolder(Deno.args[0]), [INIT]);
for (let serial = first; serial < first + count; serial++) {
  const name = `patch ${serial % 3}`;
  try {
    await library.save({ format: 1, name, description: "".padEnd(length, `${serial} `), params: {} });
    console.log(`${name},${serial}`);
  } catch (error) {
    console.error((error as Error).message);
    Deno.exit(1);
  }
}
