import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { BankStrip } from "../banks/strip.tsx";
import { ControlMenu } from "../controls/control_menu.tsx";
import { dialog } from "../controls/dialog.tsx";
import { KnobShading } from "../controls/knob_face.tsx";
import { Messages } from "../controls/messages.tsx";
import { Algorithms } from "../dialogs/algorithms.tsx";
import { MultiBrowser, PatchBrowser } from "../dialogs/browser.tsx";
import { Export } from "../dialogs/export.tsx";
import { Help } from "../dialogs/help.tsx";
import { MacroNames } from "../dialogs/macro_names.tsx";
import { RecoverMultis, RecoverPatches } from "../dialogs/recovery.tsx";
import { SaveMulti, SavePatch } from "../dialogs/save.tsx";
import { SetList } from "../dialogs/set_list.tsx";
import { Settings } from "../dialogs/settings/settings.tsx";
import { selected } from "../model/selected.ts";
import { connected, state } from "../model/service.ts";
import { view } from "../model/view.ts";
import { Rack } from "../modules/rack.tsx";
import { PartStrip } from "../parts/strip.tsx";
import { switchWebMidi, webMidiWanted } from "../playing/web_midi.ts";
import { Banner } from "./banner.tsx";
import { DropZone } from "./drop_zone.tsx";
import { Keybed } from "./keybed.tsx";
import { StatusBar } from "./status_bar.tsx";
import { TopBar } from "./top_bar.tsx";

const DIALOGS = {
  patches: PatchBrowser,
  save: SavePatch,
  multis: MultiBrowser,
  "save-multi": SaveMulti,
  "recover-patches": RecoverPatches,
  "recover-multis": RecoverMultis,
  "set-list": SetList,
  settings: Settings,
  help: Help,
  macros: MacroNames,
  export: Export,
  algorithms: Algorithms,
};

function Overlays(): VNode {
  const open = dialog.value;
  const Open = open && DIALOGS[open];
  return (
    <aside aria-label="Notices">
      {Open ? <Open /> : <Messages />}
      <ControlMenu />
      <DropZone />
    </aside>
  );
}

/** For a bar that is always in sight. A plain link would scroll the page to where that bar comes to rest. */
function SkipLink({ to, children }: { readonly to: string; readonly children: string }): VNode {
  function onClick(event: MouseEvent): void {
    event.preventDefault();
    document.getElementById(to)!.focus();
  }
  return <a class="skip" href={`#${to}`} onClick={onClick}>{children}</a>;
}

function Panel(): VNode {
  useEffect(() => void switchWebMidi(webMidiWanted.value), []);
  return (
    <>
      <header>
        <SkipLink to={`${view.value}-tab`}>Skip to the signal path</SkipLink>
        <SkipLink to="keybed">Skip to the piano</SkipLink>
        <TopBar />
      </header>
      <main inert={!connected.value}>
        <KnobShading />
        <PartStrip />
        <BankStrip />
        <Rack />
      </main>
      <footer>
        <Banner />
        <StatusBar />
        <Keybed />
      </footer>
      <Overlays />
    </>
  );
}

export function App(): VNode {
  const ready = selected(state, (now) => now !== undefined);
  return ready ? <Panel /> : <p class="connecting" role="status">Connecting to the instrument…</p>;
}
