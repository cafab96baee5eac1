/**
 * Saves as fast as it can, and prints each name and serial number once the library has acknowledged it.
 * Its arguments are the data folder, the kind, the first serial number, how many to save, and a description's length.
 */
import { type Kind, openStore } from "./kinds.ts";

const [folder, kind, ...numbers] = Deno.args;
const [first, count, length] = numbers.map(Number);
const { save } = openStore(kind as Kind, folder);
for (let serial = first; serial < first + count; serial++) {
  const name = `${kind} ${serial % 3}`;
  try {
    await save({ name, description: "".padEnd(length, `${serial} `) });
    console.log(`${name},${serial}`);
  } catch (error) {
    console.error((error as Error).message);
    Deno.exit(1);
  }
}
