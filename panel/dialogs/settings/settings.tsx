import { signal } from "@preact/signals";
import type { VNode } from "preact";
import { Dialog, dialog } from "../../controls/dialog.tsx";
import { AudioSettings } from "./audio.tsx";
import { ControllerSettings } from "./controllers.tsx";
import { CvSettings } from "./cv.tsx";
import { FileSettings } from "./files.tsx";
import { MidiSettings } from "./midi.tsx";
import { TuningSettings } from "./tuning.tsx";

const PAGES = {
  MIDI: MidiSettings,
  Controllers: ControllerSettings,
  Tuning: TuningSettings,
  CV: CvSettings,
  Audio: AudioSettings,
  Files: FileSettings,
};

type PageName = keyof typeof PAGES;

const page = signal<PageName>("MIDI");

export function openSettings(name: PageName = page.value): void {
  page.value = name;
  dialog.value = "settings";
}

export function Settings(): VNode {
  const current = page.value;
  const Page = PAGES[current];
  return (
    <Dialog title="Settings">
      <div class="segments pages" role="radiogroup" aria-label="Page">
        {(Object.keys(PAGES) as PageName[]).map((name) => (
          <label>
            <input
              type="radio"
              name="page"
              checked={name === current}
              autofocus={name === current}
              onChange={() => page.value = name}
            />
            {name}
          </label>
        ))}
      </div>
      <div class="dialog-body" role="group" aria-label={current} tabIndex={0}>
        <Page />
      </div>
    </Dialog>
  );
}
