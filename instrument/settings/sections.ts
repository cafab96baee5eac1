import { cv } from "./cv.ts";
import { mappings } from "./mappings.ts";
import { channel, clock, clock_lead, ignore, output, ports, send_clock, send_notes, thru } from "./midi.ts";
import { feedback, send_knobs } from "./midi_out.ts";
import { held_notes, params } from "./player.ts";
import { set_list } from "./set_list.ts";
import { tuning } from "./tuning.ts";

/** Every field of the settings, under the name that it is stored and sent by. */
export const SECTIONS = {
  channel,
  clock,
  clock_lead,
  ports,
  thru,
  output,
  ignore,
  send_notes,
  send_clock,
  params,
  held_notes,
  mappings,
  feedback,
  send_knobs,
  tuning,
  cv,
  set_list,
};

type Sections = typeof SECTIONS;

export type SettingsValues = { readonly [Name in keyof Sections]: Sections[Name]["initial"] };

type GeneralName = {
  [Name in keyof Sections]: true extends Sections[Name]["ownRoutes"] ? never : Name;
}[keyof Sections];

/** The fields of `/api/settings`. */
export type GeneralSettings = Pick<SettingsValues, GeneralName>;

export const GENERAL_NAMES = (Object.keys(SECTIONS) as GeneralName[]).filter((name) => !SECTIONS[name].ownRoutes);
