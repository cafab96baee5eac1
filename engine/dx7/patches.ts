/** A DX7 voice as a patch, and back. */
import { InputError } from "../errors/input_error.ts";
import type { ParameterValue } from "../parameters/row.ts";
import { fromStored, INIT_VALUES } from "../parameters/values.ts";
import { type Label, type Params, type Patch, PATCH_FORMAT } from "../patch/patch.ts";
import { bytesFromName, nameBytesOf, nameFromBytes, readableName } from "./names.ts";
import { DX7_SURROUNDINGS, storedFromByte, VOICE_PARAMETERS, voiceFromParams } from "./voice.ts";

export const DX7_TAG = "dx7";

/** A patch has no field for the voice's own name, so its description starts with that, exactly, as a JSON string. */
const DESCRIBED_NAME = /^DX7 voice ("(?:[^"\\\p{Cc}]|\\["\\bfnrt]|\\u[\da-f]{4})*")/u;

/** What sets a name apart from one that was in the library first. */
export function numberedName(name: string, count: number): string {
  return count === 1 ? name : `${name} (${count})`;
}

/** The label of a patch that `voiceNameOf` will give this name. `origin` is such as its bank's name. */
export function labelOfVoice(name: string, origin?: string): Label {
  const description = `DX7 voice ${JSON.stringify(name)}${origin === undefined ? "" : ` from ${origin}`}.`;
  return { name: readableName(name), description };
}

/** A voice's values that differ from `init`, in one pass, since an archive has tens of thousands of voices. */
function compactParams(voice: ArrayLike<number>): Params {
  const params: Record<string, ParameterValue> = { ...DX7_SURROUNDINGS };
  VOICE_PARAMETERS.forEach((row, at) => {
    const stored = storedFromByte(row, voice[at]);
    if (stored !== INIT_VALUES[row.slot]) params[row.id] = fromStored(row, stored);
  });
  return params;
}

/** `voice` is 155 bytes. */
export function patchFromVoice(voice: ArrayLike<number>, origin?: string): Patch {
  return {
    format: PATCH_FORMAT,
    ...labelOfVoice(nameFromBytes(nameBytesOf(voice)), origin),
    tags: [DX7_TAG],
    params: compactParams(voice),
  };
}

/** The name that a patch came with as a voice, unless the user has given it another since. */
export function voiceNameOf({ name, description = "" }: Label): string {
  const quoted = DESCRIBED_NAME.exec(description)?.[1];
  if (quoted === undefined) return name;
  const original: string = JSON.parse(quoted);
  return [name, name.replace(/ \(\d+\)$/, "")].includes(readableName(original)) ? original : name;
}

export function hasSixOperators({ params }: Pick<Patch, "params">): boolean {
  return params["dx.on"] === true;
}

/** The 155 bytes. `lossesOf` says what they leave out. A patch of three operators is an `InputError`. */
export function voiceFromPatch(patch: Patch): Uint8Array {
  if (!hasSixOperators(patch)) {
    const cause = `${JSON.stringify(patch.name)} plays three operators, which a DX7 voice cannot hold`;
    throw new InputError(`${cause}; only a patch with dx.on can be exported`, { field: "patch" });
  }
  return voiceFromParams(patch.params, bytesFromName(voiceNameOf(patch)));
}
