/** Patches and multis, each as the browser and its recovery list need them. */
import { compactMulti } from "../../engine/multi/multi.ts";
import { withoutInitValues } from "../../engine/patch/patch.ts";
import type { RequestFields, RequestResult, State } from "../../routes/client/protocol.ts";
import { downloadJson, load } from "./library.ts";
import { attempt } from "./messages.ts";
import { replaceMulti } from "./parts.ts";
import { chosenSound, client } from "./service.ts";
import { replaceSound } from "./sound.ts";

export interface Listed {
  readonly name: string;
  readonly description: string;
  readonly tags: readonly string[];
  readonly factory?: boolean;
  readonly programs?: readonly number[];
  readonly parts?: number;
}

export type Query = RequestFields<"search_patches">;

export type Found = Omit<RequestResult<"search_patches">, "items" | "named"> & {
  readonly items: readonly Listed[];
  readonly named: Listed | null;
};

export interface Collection {
  readonly title: string;
  readonly one: string;
  readonly many: string;
  described(state: State): State["library"]["patches"];
  search(query: Query): Promise<Found>;
  /** The name of the one now playing. */
  playing(state: State): string;
  load(name: string): unknown;
  rename(name: string, to: string): Promise<{ readonly name: string }>;
  delete(name: string): Promise<unknown>;
  export(): unknown;
  displaced(state: State): readonly State["displaced" | "displaced_multis"][number][];
  loadDisplaced(number: number): unknown;
  versions(name: string): Promise<readonly { version: number; replaced: string }[]>;
  restoreVersion(name: string, version: number): Promise<unknown>;
  folder(library: RequestResult<"get_library">): RequestResult<"get_library">["multis"];
}

export const PATCHES: Collection = {
  title: "Patches",
  one: "patch",
  many: "patches",
  described: ({ library }) => library.patches,
  search: (query) => client.call("search_patches", query),
  playing: () => chosenSound.value.patch.name,
  load,
  rename: (name, to) => client.call("rename_patch", { name, to }),
  delete: (name) => client.call("delete_patch", { name }),
  export(): void {
    const { patch } = chosenSound.value;
    downloadJson(patch.name, { ...patch, params: withoutInitValues(patch.params) });
  },
  displaced: ({ displaced }) => displaced,
  loadDisplaced: (number) => replaceSound((part) => client.call("load_displaced", { number, part })),
  versions: (name) => client.call("list_versions", { name }),
  restoreVersion: (name, version) => client.call("restore_version", { name, version }),
  folder: (library) => library,
};

export const MULTIS: Collection = {
  title: "Multis",
  one: "multi",
  many: "multis",
  described: ({ library }) => library.multis,
  search: (query) => client.call("search_multis", query),
  playing: ({ multi }) => multi.name,
  load: (name) => replaceMulti(() => client.confirm("load_multi", { name })),
  rename: (name, to) => client.call("rename_multi", { name, to }),
  delete: (name) => client.call("delete_multi", { name }),
  export: () =>
    attempt(async () => {
      const multi = compactMulti(await client.call("get_multi"));
      downloadJson(multi.name, multi);
    }),
  displaced: ({ displaced_multis }) => displaced_multis,
  loadDisplaced: (number) => replaceMulti(() => client.confirm("load_displaced_multi", { number })),
  versions: (name) => client.call("list_multi_versions", { name }),
  restoreVersion: (name, version) => client.call("restore_multi_version", { name, version }),
  folder: ({ multis }) => multis,
};
