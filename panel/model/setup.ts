import { upload } from "./library.ts";
import { tell } from "./messages.ts";
import { replaceMulti } from "./parts.ts";
import { client } from "./service.ts";

/** Loads a setup file, and says what it has replaced. */
export function importSetup(file: File): Promise<void> {
  return replaceMulti(async () => {
    const { undo: before } = await client.call("get_history");
    await upload("setup", "PUT", "/api/setup", file);
    const { undo: step } = await client.call("get_history");
    if (!step || step.number === before?.number) return tell(`${file.name} is in force already`);
    tell(`${file.name} replaced the ${new Intl.ListFormat("en-GB").format(step.changes)}. Undo takes it all back.`);
  });
}
