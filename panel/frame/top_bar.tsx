import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { attemptOnce } from "../controls/clicks.ts";
import { dialog } from "../controls/dialog.tsx";
import { Icon, IconButton } from "../controls/icon.tsx";
import { openSettings } from "../dialogs/settings/settings.tsx";
import { loadNeighbour } from "../model/library.ts";
import { attempt } from "../model/messages.ts";
import { isMulti, partsShown, partsWanted } from "../model/parts.ts";
import { selected } from "../model/selected.ts";
import { chosenSound, client, demoPlays, roster, useInstrument } from "../model/service.ts";
import { redo, redoText, undo, undoText } from "../model/undo.ts";
import { partColour } from "../pictures/colours.ts";
import { liftAll } from "../playing/keys.ts";
import { listen, listening, listenToSong } from "../playing/listen.ts";
import { RecordButton } from "./record_button.tsx";

/** The way in to the parts. In a multi it says which one the rest of the panel shows, and leads back to their strip. */
function PartsButton(): VNode {
  function onClick(): void {
    if (!isMulti.value) partsWanted.value = !partsWanted.value;
    if (partsShown.value) scrollTo(0, 0);
  }
  return (
    <button type="button" class="parts-button" aria-expanded={partsShown.value} onClick={onClick}>
      {isMulti.value
        ? (
          <>
            Part <span class="part-number">{roster.chosen.value}</span>
          </>
        )
        : "Parts"}
    </button>
  );
}

function titled(action: string, step?: string): string {
  return step ? `${action}: ${step}` : action;
}

function PatchBar(): VNode {
  const name = selected(chosenSound, ({ patch }) => patch.name);
  const description = selected(chosenSound, ({ patch }) => patch.description);
  const unsaved = selected(chosenSound, ({ unsaved }) => unsaved);
  const instrument = useInstrument(({ status }) => status.name);
  useEffect(() => void (document.title = `${unsaved ? "• " : ""}${name} – ${instrument}`), [name, unsaved, instrument]);
  return (
    <div class="patch-bar" style={{ "--accent": partColour(roster.chosen.value) }}>
      <PartsButton />
      <div class="patch-picker">
        <IconButton icon="previous" label="Previous patch" onClick={() => loadNeighbour(-1)} />
        <button
          type="button"
          class="patch-name"
          title={description}
          aria-haspopup="dialog"
          onClick={() => dialog.value = dialog.value === "patches" ? undefined : "patches"}
        >
          <span class="offstage">Browse patches:</span>
          <b title={name}>{name}</b>
          {unsaved && <span class="unsaved">unsaved</span>}
          <span class="patch-description" aria-hidden="true">{description}</span>
        </button>
        <IconButton icon="next" label="Next patch" onClick={() => loadNeighbour(1)} />
      </div>
      <button type="button" onClick={() => dialog.value = "save"}>Save</button>
      <IconButton
        icon="undo"
        label="Undo"
        title={titled("Undo", undoText.value)}
        disabled={!undoText.value}
        onClick={undo}
      />
      <IconButton
        icon="redo"
        label="Redo"
        title={titled("Redo", redoText.value)}
        disabled={!redoText.value}
        onClick={redo}
      />
    </div>
  );
}

function Demo(): VNode {
  const plays = demoPlays.value;

  function onClick(): void {
    if (!plays) listenToSong();
    attemptOnce(() => client.call(plays ? "stop_playback" : "play_demo"));
  }

  return (
    <button
      type="button"
      class="demo"
      title={plays ? "Stop it" : "Hear a short piece. Your own sound comes back afterwards"}
      aria-pressed={plays}
      onClick={onClick}
    >
      <Icon name={plays ? "stop" : "play"} />
      Demo
    </button>
  );
}

function panic(): void {
  liftAll();
  attempt(() => client.call("panic"));
}

export function TopBar(): VNode {
  const heard = listening.value === true;
  return (
    <div class="top-bar">
      <h1>
        <img src="/panel/icon.svg" alt="" width="26" height="26" />
        <span>quadrature</span>
      </h1>
      <PatchBar />
      <div class="transport">
        <Demo />
        <button type="button" class="listen" aria-label="Listen" aria-pressed={heard} onClick={() => listen(!heard)}>
          <Icon name="listen" />
          <span class="word">Listen</span>
        </button>
        <RecordButton />
        <button type="button" aria-label="Panic" title="Silence everything" onClick={panic}>
          <Icon name="panic" />
          <span class="word">Panic</span>
        </button>
        <IconButton icon="settings" label="Settings" onClick={() => openSettings()} />
        <IconButton icon="help" label="Help" onClick={() => dialog.value = "help"} />
      </div>
    </div>
  );
}
