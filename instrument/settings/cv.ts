import type { z } from "zod";
import { CvChangeSchema, type CvSettings, INITIAL_CV_SETTINGS, mergeCvSettings } from "../../io/cv/settings.ts";
import { section } from "./section.ts";

export const cv = section<CvSettings, true, { except: ["devices"] }>({
  // Only the merged value is whole.
  schema: CvChangeSchema as z.ZodType as z.ZodType<CvSettings>,
  initial: INITIAL_CV_SETTINGS,
  ownRoutes: true,
  // Another machine's channels could put DC on a loudspeaker, and its calibration would be wrong.
  inSetup: { except: ["devices"] },
  merge: mergeCvSettings,
  events: ({ routes, settle, gap, ppqn }) => [{ type: "cv_mapping", routes, settle, gap, ppqn }],
});
