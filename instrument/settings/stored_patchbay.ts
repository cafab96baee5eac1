import { Patchbay } from "../../io/cv/patchbay.ts";
import { CvChangeSchema, type CvSettingsChange, INITIAL_CV_SETTINGS, mergeCvSettings } from "../../io/cv/settings.ts";
import { DataFolder } from "../../io/files/store/data_folder.ts";
import { instrumentFiles } from "../../io/files/store/instrument_files.ts";

/** The assignments that an instrument is about to recall, so that its device need be opened only once. */
export async function storedPatchbay(
  data: string | undefined,
  name: string,
  profile: CvSettingsChange = {},
): Promise<Patchbay> {
  const { fields } = await instrumentFiles(new DataFolder(data), name).settings.read();
  let stored = INITIAL_CV_SETTINGS;
  try {
    stored = mergeCvSettings(stored, CvChangeSchema.parse(fields.cv ?? {}));
  } catch {
    // The instrument skips such settings too, and says why.
  }
  return Object.assign(new Patchbay(), { devices: mergeCvSettings(stored, profile).devices });
}
