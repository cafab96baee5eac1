import type { DataFolder } from "../../io/files/store/data_folder.ts";
import type { StoredDocument } from "../../io/files/store/document.ts";
import type { InstrumentContext } from "./context.ts";

/** How long a save waits for another program that holds the data folder's lock. Somebody is waiting for the answer. */
export const LOCK_SECONDS = 4;
/** The same once the instrument is closing, when its own files are written with or without the lock. */
export const CLOSING_LOCK_SECONDS = 0.5;

/**
 * Passes on the store's warnings, and writes the instrument's documents again if they were deleted or damaged while it
 * ran. That happens when one of them is found so, since the others may have gone with it, and at the end.
 *
 * Call it before anything that saves as the instrument closes, so that it comes after them.
 */
export function keepDocuments(
  context: InstrumentContext,
  folder: DataFolder,
  documents: readonly StoredDocument[],
): void {
  let restoring: Promise<unknown> = Promise.resolve();
  const restoreAll = (): Promise<unknown> =>
    restoring = restoring.then(async () => {
      for (const document of documents) await document.restore().catch((error) => context.warn(error.message));
    });
  context.defer(folder.warnings.add((message) => context.warn(message)));
  context.defer(restoreAll);
  for (const document of documents) context.defer(document.losses.add(restoreAll));
}
