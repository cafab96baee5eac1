import { signal } from "@preact/signals";
import type { VNode } from "preact";
import { openFiles } from "../model/library.ts";
import { attempt } from "../model/messages.ts";
import { state } from "../model/service.ts";
import { listenIfSilent, playAndListen } from "../playing/listen.ts";
import { droppedFiles } from "./dropped_files.ts";

const hovering = signal(false);

addEventListener("dragover", (event) => {
  hovering.value = Boolean(state.value && event.dataTransfer?.types.includes("Files"));
  if (hovering.value) event.preventDefault();
});
addEventListener("dragleave", ({ relatedTarget }) => hovering.value &&= relatedTarget !== null);
addEventListener("drop", (event) => {
  hovering.value = false;
  const transfer = event.dataTransfer;
  if (!transfer?.files.length) return;
  event.preventDefault();
  listenIfSilent();
  attempt(async () => {
    const { files, inFolders } = await droppedFiles(transfer);
    await openFiles(files, inFolders, playAndListen);
  });
});

/** The whole page takes a dropped file. */
export function DropZone(): VNode | false {
  return hovering.value && (
    <div class="drop-zone">Drop a MIDI file to hear it, or DX7 voices, a patch, a multi or a tuning to load it</div>
  );
}
