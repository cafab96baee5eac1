/** Every operation. Each is exported from its group's file under its socket `type`, which is also its OpenAPI id. */
import * as cv from "./cv.ts";
import * as display from "./display.ts";
import * as dx7Files from "./dx7_files.ts";
import * as history from "./history.ts";
import * as library from "./library.ts";
import * as midi from "./midi.ts";
import * as multi from "./multi.ts";
import * as multiLibrary from "./multi_library.ts";
import * as playing from "./playing.ts";
import * as search from "./search.ts";
import * as settings from "./settings.ts";
import * as songs from "./songs.ts";
import * as sound from "./sound.ts";
import * as status from "./status.ts";

/** By the heading that each group has in the reference. */
export const GROUPS = {
  "Sound": sound,
  "Playing": playing,
  "Undo": history,
  "Library": library,
  "Import, export and banks": dx7Files,
  "Parts and the set list": multi,
  "Stored multis": multiLibrary,
  "Search": search,
  "Songs and recordings": songs,
  "Settings": settings,
  "MIDI": midi,
  "Display": display,
  "CV": cv,
  "Status": status,
};

type AllOf<Union> = (Union extends unknown ? (each: Union) => void : never) extends (all: infer All) => void ? All
  : never;

export const OPERATIONS: AllOf<typeof GROUPS[keyof typeof GROUPS]> = Object.assign({}, ...Object.values(GROUPS));
