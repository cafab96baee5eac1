import { z } from "zod";
import { isObject } from "../../engine/errors/checks.ts";
import { InputError } from "../../engine/errors/input_error.ts";
import { didYouMean, likelyMeant } from "../../engine/errors/nearest.ts";
import type { ChannelFilter } from "../../engine/events/events.ts";
import { MAX_MAPPINGS, parseMapping } from "../../engine/mapping/mapping.ts";
import { parseMulti } from "../../engine/multi/parse_multi.ts";
import { parameter } from "../../engine/parameters/table.ts";
import { type Params, parseParams, parsePatch } from "../../engine/patch/patch.ts";
import { type ScalaTexts, scalaTuning } from "../../io/files/scala.ts";
import { validate } from "../../io/validation.ts";
import { MappingFields, mappings as mappingsSection } from "../settings/mappings.ts";
import { FURTHER_NAMES, parseFurtherSettings } from "./further_settings.ts";
import { type Setup, SETUP_FORMAT, type SetupMapping } from "./setup.ts";

const FIELDS = ["format", "patch", "multi", "held_notes", "player", "channel", "tuning", "mappings", ...FURTHER_NAMES];
const MAPPING_FIELDS = Object.keys(MappingFields.shape);

/** Checks parsed JSON and gives it as a setup. */
export function parseSetup(json: unknown): Setup {
  if (!isObject(json)) throw new InputError(`a setup is a JSON object, such as {"format": 1, "patch": {"params": {}}}`);
  const { format = SETUP_FORMAT, held_notes, player, channel, tuning, mappings } = json;
  if (typeof format === "number" && format > SETUP_FORMAT) {
    const cause = `the setup has format ${format}, from a newer release; this one reads format ${SETUP_FORMAT}`;
    throw new InputError(`${cause}, so upgrade quadrature`, { field: "format", allowed: String(SETUP_FORMAT) });
  }
  if (format !== SETUP_FORMAT) refuse("format", `the number ${SETUP_FORMAT}, without quotes`);
  if ("parts" in json) throw new InputError("this is a multi, not a setup; load it with --multi");
  if ("params" in json) throw new InputError("this is a patch, not a setup; load it with --patch");
  refuseStrayFields(json, FIELDS, "a setup");
  return {
    ...parseSound(json),
    ...(held_notes != null && { held_notes: parseHeldNotes(held_notes) }),
    ...(player != null && { player: parsePlayer(player) }),
    ...(channel != null && { channel: parseChannel(channel) }),
    ...(tuning != null && { tuning: parseTuning(tuning) }),
    ...(mappings != null && { mappings: parseMappings(mappings) }),
    ...parseFurtherSettings(json),
  };
}

function parseSound({ patch, multi: json }: Record<string, unknown>): Pick<Setup, "patch" | "multi"> {
  if (json != null) {
    const multi = parseMulti(json);
    return { patch: patch == null ? multi.parts[0].patch : parsePatch(patch), multi };
  }
  if (patch === undefined) refuse("patch", `a patch, such as {"name": "Glass", "params": {}}`);
  return { patch: parsePatch(patch) };
}

function parseHeldNotes(json: unknown): Setup["held_notes"] {
  return json === "follow" || json === "keep" ? json : refuse("held_notes", `"follow" or "keep"`);
}

function parsePlayer(json: unknown): Params {
  if (!isObject(json)) refuse("player", `an object of ids and values, such as {"master.volume": -6}`);
  const stray = Object.keys(json).find((id) => !parameter(id).player);
  if (stray) {
    throw new InputError(
      `${stray} belongs to the ${parameter(stray).multi ? "multi" : "patch"}; move it from "player" to its "params"`,
      { field: stray },
    );
  }
  return parseParams(json);
}

function parseChannel(json: unknown): ChannelFilter {
  if (json === "all" || (typeof json === "number" && Number.isInteger(json) && json >= 1 && json <= 16)) return json;
  return refuse("channel", `"all" or a whole number from 1 to 16`);
}

function parseTuning(json: unknown): ScalaTexts {
  if (!isObject(json) || Object.values(json).some((text) => typeof text !== "string")) {
    refuse("tuning", `an object with the text of Scala files under "scl" and "kbm"`);
  }
  refuseStrayFields(json, ["scl", "kbm"], "a tuning");
  scalaTuning(json, { scl: "tuning.scl", kbm: "tuning.kbm" });
  return json;
}

function parseMappings(json: unknown): SetupMapping[] {
  if (!Array.isArray(json) || json.length > MAX_MAPPINGS) refuse("mappings", `a list of at most ${MAX_MAPPINGS}`);
  for (const mapping of json.filter(isObject)) refuseStrayFields(mapping, MAPPING_FIELDS, "a mapping");
  const mappings = json.map((mapping) => ({
    ...parseMapping(mapping),
    ...(mapping.port != null && { port: mapping.port }),
    ...(mapping.feedback != null && { feedback: mapping.feedback }),
  }));
  return validate(z.object({ mappings: mappingsSection.schema }), { mappings }).mappings;
}

function refuseStrayFields(json: object, fields: readonly string[], owner: string): void {
  const field = Object.keys(json).find((name) => !fields.includes(name));
  if (field === undefined) return;
  const suggestion = likelyMeant(field, fields);
  const shown = JSON.stringify(field.slice(0, 80));
  throw new InputError(`${owner} has no field ${shown}${didYouMean(suggestion, fields)}`, { field, suggestion });
}

function refuse(field: string, allowed: string): never {
  throw new InputError(`a setup's "${field}" must be ${allowed}`, { field, allowed });
}
