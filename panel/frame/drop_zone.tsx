import { signal } from "@preact/signals";
import type { VNode } from "preact";
import { openFile } from "../model/library.ts";
import { state } from "../model/service.ts";
import { listenIfSilent } from "../playing/listen.ts";

const hovering = signal(false);

addEventListener("dragover", (event) => {
  hovering.value = Boolean(state.value && event.dataTransfer?.types.includes("Files"));
  if (hovering.value) event.preventDefault();
});
addEventListener("dragleave", ({ relatedTarget }) => hovering.value &&= relatedTarget !== null);
addEventListener("drop", async (event) => {
  hovering.value = false;
  const files = [...event.dataTransfer?.files ?? []];
  if (files.length === 0) return;
  event.preventDefault();
  listenIfSilent();
  for (const file of files) await openFile(file);
});

/** The whole page takes a dropped file. */
export function DropZone(): VNode | false {
  return hovering.value && (
    <div class="drop-zone">Drop a MIDI file to hear it, or a patch, a multi or a tuning to load it</div>
  );
}
