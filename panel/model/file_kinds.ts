/** What a file is, so that it goes to the right place, or is told where that is. */
import { kindOf } from "../../io/files/file_kind.ts";

/** What each is called, and where it goes. */
const KINDS = {
  song: ["a MIDI file", "Play it under Settings, Files, or drop it on the panel"],
  patch: ["a patch", "Import it in the patch browser, or drop it on the panel"],
  multi: ["a multi", "Import it under Parts, Multis, or drop it on the panel"],
  setup: ["a setup", "It replaces settings too, so load it under Settings, Files"],
  scl: ["a Scala scale", "Load it under Settings, Tuning, or drop it on the panel"],
  kbm: ["a keyboard mapping", "Load it under Settings, Tuning, or drop it on the panel"],
  voices: ["a DX7 file or an archive of them", "Import it in the patch browser, or drop it on the panel"],
  cv: ["a CV profile", "It is given to the service when that starts; Settings, CV has the same settings"],
  settings: [
    "the service's own settings file",
    "To carry settings over, export and load a setup under Settings, Files",
  ],
} as const;

export const FILES_TAKEN = "The panel takes MIDI files, patches, multis, setups, Scala tunings and DX7 voices";

export type FileKind = keyof typeof KINDS;

/** By a field at the top of a JSON file. The first that is there decides. */
const BY_FIELD: readonly (readonly [RegExp, FileKind])[] = [
  [/^parts$/, "multi"],
  [/^(patch|multi)$/, "setup"],
  [/^(channel|mappings|tuning|cv)$/, "settings"],
  [/^params$/, "patch"],
  [/^(routes|devices|ppqn)$/, "cv"],
];
const BY_SIGNATURE: Readonly<Record<string, FileKind>> = {
  "a MIDI file": "song",
  "a system exclusive dump": "voices",
  "a ZIP archive": "voices",
};
const BY_NAME: readonly (readonly [RegExp, FileKind])[] = [
  [/\.scl$/i, "scl"],
  [/\.kbm$/i, "kbm"],
  [/\.(syx|dx7)$/i, "voices"],
];
/** As much as the service takes of JSON. */
const BYTES_READ = 1 << 20;

export interface Recognized {
  /** Nothing for a file that the panel has no use for, or that does not say what it is. */
  readonly kind?: FileKind;
  /** Such as "a FLAC file", if it is known. */
  readonly what?: string;
}

/** It is not parsed, since it may have comments or a mistake, or be in UTF-16. */
function topFields(text: string): string[] {
  const fields: string[] = [];
  let depth = 0;
  for (const [token, name, colon] of text.matchAll(/"((?:\\.|[^"\\\n])*)"(\s*:)?|\/\/.*|\/\*[^]*?\*\/|[[\]{}]/g)) {
    if (token.length === 1) depth += "[{".includes(token) ? 1 : -1;
    else if (colon && depth === 1) fields.push(name);
  }
  return fields;
}

/** Text that does not parse may be a patch with a mistake, which the service points out. So may one with a `format`. */
function isForeignJson(text: string, fields: readonly string[]): boolean {
  try {
    return typeof JSON.parse(text) === "object" && !fields.includes("format");
  } catch {
    return false;
  }
}

export async function recognize(file: File): Promise<Recognized> {
  const bytes = new Uint8Array(
    await file.slice(0, BYTES_READ).arrayBuffer().catch(() => {
      throw new Error(`${file.name} cannot be read; it may be a folder, or have been moved`);
    }),
  );
  if (bytes.length === 0) return { what: "an empty file" };
  const signature = kindOf(bytes);
  if (signature && !BY_SIGNATURE[signature]) return { what: signature };
  const text = new TextDecoder().decode(bytes).replaceAll(/[\0\ufffd]/g, "");
  const fields = /^\s*[{/]/.test(text) ? topFields(text) : [];
  const kind = BY_SIGNATURE[signature!] ?? BY_FIELD.find(([field]) => fields.some((name) => field.test(name)))?.[1] ??
    BY_NAME.find(([ending]) => ending.test(file.name))?.[1];
  if (kind) return { kind, what: KINDS[kind][0] };
  return isForeignJson(text, fields) ? { what: "some other JSON file" } : {};
}

/** What to say after a file's name if it is known to be something other than what is `wanted`. */
export function misplaced({ kind, what }: Recognized, wanted?: FileKind): string | undefined {
  if (!what || (kind && kind === wanted)) return undefined;
  const place = kind
    ? KINDS[kind][1]
    : what.endsWith("archive")
    ? "Unpack it, and drop its files on the panel"
    : FILES_TAKEN;
  return `is ${what}${wanted ? `, not ${KINDS[wanted][0]}` : ""}. ${place}`;
}
