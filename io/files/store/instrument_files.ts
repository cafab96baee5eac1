/** The files that one instrument, known by its `--name`, keeps for itself. */
import type { DataFolder } from "./data_folder.ts";
import { StoredDocument } from "./document.ts";
import { folderName } from "./names.ts";

export interface InstrumentFiles {
  readonly settings: StoredDocument;
  /** The sound last played. */
  readonly sound: StoredDocument;
  /** Unsaved sounds that a load replaced. */
  readonly displaced: StoredDocument;
  /** Which DX7 bank last came by MIDI. */
  readonly dx7: StoredDocument;
}

export function instrumentFiles(folder: DataFolder, name: string): InstrumentFiles {
  const open = (file: string): StoredDocument =>
    new StoredDocument(folder, folder.at("instruments", folderName(name), file));
  return {
    settings: open("settings.json"),
    sound: open("sound.json"),
    displaced: open("displaced.json"),
    dx7: open("dx7.json"),
  };
}
