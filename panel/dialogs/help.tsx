import type { VNode } from "preact";
import { Dialog, Facts } from "../controls/dialog.tsx";

const TOPICS = {
  Playing: {
    "A W S E D F …": "Play, as on a piano",
    "Z and X": "Octave down and up",
    "C and V": "Softer and harder",
    "The piano": "Press or slide, with several fingers if you like. The front of a key is louder",
    "The two wheels": "Drag, or use the arrows. Pitch springs back, and modulation stays",
    "Sustain": "Holds the notes until it is clicked again, or you leave the window",
    "Panic": "Silences everything, and puts the wheels and pedals at rest",
    "Listen": "Plays the sound in this browser too",
    "Demo": "Plays a short piece, and then gives your sound back",
    "Record": "Writes a WAV file, which you download under Settings, Files",
    "A MIDI keyboard": "Plug it into the service's machine, or switch on Web MIDI in Settings",
    "Drop a file": "Play a MIDI file, or load DX7 voices, a patch, a multi or a Scala tuning",
  },
  Knobs: {
    "Drag, or the arrows": "Turn; with Shift, finely",
    "The mouse's wheel": "Turn; on a page that scrolls, click the knob first",
    "Page keys, Home, End": "Turn by a tenth, or all the way",
    "Double-click, Delete": "Reset",
    "Enter, or click the value": "Type one: 250 ms, 1.2k, A3, 40%, 3/2, 1 1/2",
    "Right-click, long press, M": "MIDI learn, modulation, and vibrato on the wheel",
  },
  Effects: {
    "Drag the dots, or arrows": "Move one along the chain",
  },
  Patches: {
    "Ctrl or ⌘ K": "Browse",
    "Ctrl or ⌘ S": "Save",
    "Ctrl or ⌘ Z": "Undo, whoever made the change; with Shift, redo",
    "Recover, in the browser": "Bring back a deleted patch, an earlier version or an unsaved sound",
  },
  "Six operators": {
    "[ and ]": "Previous and next voice of the open bank",
    "Drag a corner, or arrows": "Sideways for its rate, up and down for its level",
    "Type a frequency": "A ratio such as 3.5 or 7/2, or a fixed one such as 440 Hz",
  },
};

export function Help(): VNode {
  return (
    <Dialog title="Keys and gestures">
      <div class="dialog-body" tabIndex={0}>
        <div class="help-topics">
          {Object.entries(TOPICS).map(([title, lines]) => (
            <section>
              <h3>{title}</h3>
              <Facts facts={lines} />
            </section>
          ))}
        </div>
      </div>
      <footer>
        <a href="/docs" target="_blank">Script it: the API reference</a>
      </footer>
    </Dialog>
  );
}
