/** The lists that a patch is picked from. Imported voices stand in their banks, since there may be thousands. */
import type { EncoderGesture } from "../../../io/oled/gesture.ts";
import type { BankView, Item, List, Page, PatchPlace, Picking, View } from "./types.ts";
import { partText } from "./wording.ts";

const TITLES: Readonly<Record<Picking, string>> = {
  load: "Load patch",
  part_patch: "Load patch",
  add_part: "Patch for the new part",
};

/** How many pages a choice closes: in the first list, and in a bank, which stays open to be stepped through. */
const CLOSES: Readonly<Record<Picking, readonly [first: number, bank: number]>> = {
  load: [Infinity, 0],
  part_patch: [1, 0],
  add_part: [1, 3],
};

function patchItems({ shelves: { loose, banks }, name: playing, bank }: View, picking: Picking): Item[] {
  const adds = picking === "add_part";
  const patches = loose.map((name): Item => ({
    label: name,
    current: !adds && name === playing,
    action: { type: adds ? "add_part" : "load", name },
    close: CLOSES[picking][0],
  }));
  if (banks.length === 0) return patches;
  const current = !adds && bank !== undefined && !loose.includes(playing);
  return [{ label: "Banks", value: String(banks.length), current, open: { type: "banks", picking } }, ...patches];
}

function voiceItems({ name: bank, patches }: BankView, playing: string, picking: Picking): Item[] {
  return patches.map((name, place) => ({
    label: `${place + 1} ${name}`,
    current: picking !== "add_part" && name === playing,
    action: picking === "add_part" ? { type: "add_part", name } : { type: "load", name, bank },
    close: CLOSES[picking][1],
  }));
}

export function patchListAt(place: PatchPlace, view: View): List {
  const { banks } = view.shelves;
  const picking = "picking" in place ? place.picking : place.type;
  const aside = picking === "add_part" ? undefined : partText(view);
  const gone: Item[] = [{ label: "It has been deleted", close: 1 }];
  if (place.type === "bank") {
    const bank = banks.find(({ name }) => name === place.name);
    return { title: place.name, aside, items: bank ? voiceItems(bank, view.name, picking) : gone };
  }
  if (place.type !== "banks") return { title: TITLES[picking], aside, items: patchItems(view, picking) };
  const items = banks.map(({ name }): Item => (
    { label: name, current: name === view.bank, open: { type: "bank", name, picking } }
  ));
  return { title: "Banks", aside, items: items.length > 0 ? items : gone };
}

/** Whether a gesture on this page, or with none on the performance page, can lead to one of these lists. */
export function mayOpenPatches(page: Page | undefined, gesture: EncoderGesture): boolean {
  if ("turn" in gesture) return page === undefined;
  return gesture.press === "short" && (page?.type === "main" || page?.type === "parts" || page?.type === "part");
}

/** The pages down to the list that has the patch now playing, each with its cursor on the way there. */
export function pagesToPlayingPatch(view: View): Page[] {
  const pages: Page[] = [];
  for (let place: PatchPlace | undefined = { type: "load" }; place;) {
    const { items }: List = patchListAt(place, view);
    const cursor: number = items.findIndex(({ current }) => current);
    pages.push({ ...place, cursor: Math.max(cursor, 0) });
    const next: Item["open"] = items[cursor]?.open;
    place = next?.type === "banks" || next?.type === "bank" ? next : undefined;
  }
  return pages;
}
