/** The options that `serve`, `render` and `process` share. */
import type { ChannelFilter } from "../engine/events/events.ts";
import type { Multi } from "../engine/multi/multi.ts";
import { hallWarnings } from "../engine/multi/warnings.ts";
import { parameter } from "../engine/parameters/table.ts";
import { INIT_VALUES, parseValue } from "../engine/parameters/values.ts";
import { type Label, type Params, paramsFromValues, type Patch } from "../engine/patch/patch.ts";
import { DEFAULT_RATE, DEFAULT_TAIL, LONGEST_TAIL } from "../instrument/offline/render.ts";
import type { Setup } from "../instrument/setup/setup.ts";
import { readSetupFile } from "../instrument/setup/setup_file.ts";
import { exists } from "../io/files/disk.ts";
import { readScalaFiles } from "../io/files/scala.ts";
import { DataFolder } from "../io/files/store/data_folder.ts";
import { PatchLibrary } from "../io/files/store/library.ts";
import { readMultiFile } from "../io/files/store/multi_file.ts";
import { MultiLibrary } from "../io/files/store/multi_library.ts";
import type { VersionedLibrary } from "../io/files/store/versioned_library.ts";
import { SAMPLE_RATES } from "../io/files/wav_decoding.ts";
import type { WavBits } from "../io/files/wav_encoding.ts";
import { choiceOption, numberOption, type Options, type OptionValues, UsageError } from "./command.ts";
import { readPatchOrVoice, refuseVoice, VOICE_EXTENSION } from "./patch_file.ts";
import { warn } from "./terminal.ts";

/** What chooses the sound. */
export const SOUND_OPTIONS = {
  patch: { value: "NAME|FILE", help: "a patch from the library, a patch file, or a DX7 voice or bank" },
  voice: { value: "N|NAME", help: "which voice of a DX7 file, counted from 1; without it, the first" },
  multi: {
    value: "NAME|FILE",
    help: "up to 16 parts in place of one patch: a multi from the library, or a multi file",
  },
  set: { value: "ID=VALUE", repeats: true, help: "change one parameter of the patch, or of part 1; may be repeated" },
  setup: { value: "FILE", help: "a sound with its tuning, controllers and routing; other options override it" },
  data: { value: "DIR", help: "the folder of patches, multis and settings, in place of the usual one" },
} as const satisfies Options;

/** What decides which notes are played, and at what pitch. */
export const KEYBOARD_OPTIONS = {
  channel: { value: "all|1-16", help: "the MIDI channel to listen on" },
  "held-notes": {
    value: "follow|keep",
    help: "at a change of patch, keys that are down follow it or keep the old one",
  },
  scl: { value: "FILE", help: "a Scala scale" },
  kbm: { value: "FILE", help: "a Scala keyboard mapping" },
} as const satisfies Options;

export const RATE_OPTION = { rate: { value: "HZ", default: `${DEFAULT_RATE}`, help: "the sample rate" } } as const;

export const BITS_OPTION = {
  bits: { value: "16|24|32", default: "24", help: "bits a sample in the WAV file; 32 is float" },
} as const;

export const TAIL_OPTION = {
  tail: { value: "SECONDS", default: `${DEFAULT_TAIL}`, help: "the longest that the sound may ring on after the end" },
} as const;

export const parseRate = (text: string): number => numberOption("rate", text, { ...SAMPLE_RATES, whole: true });
export const parseBits = (text: string): WavBits => Number(choiceOption("bits", text, ["16", "24", "32"])) as WavBits;
export const parseTail = (text: string): number => numberOption("tail", text, { min: 0, max: LONGEST_TAIL });

type SoundValues = OptionValues<typeof SOUND_OPTIONS> & Partial<OptionValues<typeof KEYBOARD_OPTIONS>>;

/** What the command line says about the sound. What it leaves open is absent. */
export interface SoundChoice extends Partial<Omit<Setup, "player">> {
  /** Values to set once the patch is loaded, the player's among them. */
  readonly params: Params;
}

/** The library that `--data` names. */
export function libraryOf({ data }: Pick<SoundValues, "data">): PatchLibrary {
  return new PatchLibrary(new DataFolder(data));
}

/** Reads and checks every file and value that the options name. It reads no stored settings. */
export async function readSoundOptions(values: SoundValues): Promise<SoundChoice> {
  const channel = values.channel === undefined ? undefined : parseChannel(values.channel);
  const typed = values["held-notes"];
  const heldNotes = typed === undefined ? undefined : choiceOption("held-notes", typed, ["follow", "keep"]);
  if (values.patch !== undefined && values.multi !== undefined) {
    throw new UsageError("--patch and --multi both choose the sound; give one of them");
  }
  const assigned = Object.fromEntries(values.set.map(parseAssignment));
  const setup = values.setup === undefined ? undefined : await readSetupFile(values.setup);
  const tuning = { ...setup?.tuning, ...await readScalaFiles(values) };
  const { patch: _patch, multi: _multi, player, ...settings } = setup ?? {};
  const sound = await chooseSound(values, setup);
  for (const warning of hallWarnings(sound.patch?.params)) warn(warning);
  return {
    ...settings,
    ...sound,
    held_notes: heldNotes ?? (setup && (setup.held_notes ?? "follow")),
    params: { ...setup && { ...paramsFromValues(INIT_VALUES, "player"), ...player }, ...assigned },
    channel: channel ?? (setup && (setup.channel ?? "all")),
    tuning: setup || values.scl || values.kbm ? tuning : undefined,
    mappings: setup && (setup.mappings ?? []),
  };
}

function parseChannel(text: string): ChannelFilter {
  if (text === "all") return text;
  if (/^0?([1-9]|1[0-6])$/.test(text)) return Number(text);
  throw new UsageError(`--channel takes all or a number from 1 to 16, not "${text}"`);
}

function parseAssignment(text: string): [string, Params[string]] {
  const [, id, value] = /^\s*([^=]+?)\s*=(.*)$/s.exec(text) ?? [];
  if (!id) throw new UsageError(`--set takes ID=VALUE, such as op2.level=0.5, not "${text}"`);
  return [id, parseValue(parameter(id), value)];
}

async function chooseSound(values: SoundValues, setup: Setup | undefined): Promise<{ patch?: Patch; multi?: Multi }> {
  if (values.patch !== undefined) return { patch: await findPatch(values.patch, libraryOf(values), values.voice) };
  refuseVoice(values.voice);
  if (values.multi !== undefined) return { multi: await findMulti(values.multi, libraryOf(values)) };
  return { patch: setup?.patch, ...setup?.multi && { multi: setup.multi } };
}

/** With `voice`, it can only be a DX7 file. Without, `onSeveral` is told if the file has more than one. */
export function findPatch(
  nameOrPath: string,
  library: PatchLibrary,
  voice?: string,
  onSeveral?: (count: number) => void,
): Promise<Patch> {
  if (voice === undefined) return findStored(nameOrPath, library, (path) => readPatchOrVoice(path, voice, onSeveral));
  if (!looksLikePath(nameOrPath) && !exists(nameOrPath)) refuseVoice(voice);
  return readPatchOrVoice(nameOrPath, voice);
}

function looksLikePath(text: string): boolean {
  return /[\\/]|\.json$/i.test(text) || VOICE_EXTENSION.test(text);
}

function findMulti(nameOrPath: string, patches: PatchLibrary): Promise<Multi> {
  return findStored(nameOrPath, new MultiLibrary(patches.folder, patches), async (path) => {
    const catalog = await patches.read();
    return await readMultiFile(path, (name) => catalog.get(name));
  });
}

/** A name wins over a stray file that happens to share it, and a path over a name that looks like one. */
async function findStored<T extends Label, Outline extends Label>(
  nameOrPath: string,
  library: VersionedLibrary<T, Outline>,
  readFile: (path: string) => Promise<T>,
): Promise<T> {
  const [isPath, isThere] = [looksLikePath(nameOrPath), exists(nameOrPath)];
  if (isPath && isThere) return await readFile(nameOrPath);
  const catalog = await library.lookFor(nameOrPath);
  if (!catalog.find(nameOrPath) && (isPath || isThere)) return await readFile(nameOrPath);
  return catalog.get(nameOrPath);
}
