import type { VNode } from "preact";
import { Check } from "../../controls/fields.tsx";
import { FileButton } from "../../controls/file_button.tsx";
import { downloadJson, loopsSongs } from "../../model/library.ts";
import { attempt } from "../../model/messages.ts";
import { isMulti } from "../../model/parts.ts";
import { client } from "../../model/service.ts";
import { importSetup } from "../../model/setup.ts";
import { playAndListen } from "../../playing/listen.ts";
import { Recordings } from "./recordings.tsx";

function exportSetup(): Promise<void> {
  const { name } = client.state[isMulti.value ? "multi" : "patch"];
  return attempt(async () => downloadJson(`${name} setup`, await client.call("get_setup")));
}

export function FileSettings(): VNode {
  return (
    <>
      <div class="columns">
        <section>
          <h3>MIDI file</h3>
          <p class="note">Hear a song through this sound. Dropping it on the panel does the same.</p>
          <Check
            label="Loop"
            detail="from the next file on"
            checked={loopsSongs.value}
            onCheck={(on) => loopsSongs.value = on}
          />
          <div class="actions">
            <FileButton accept=".mid,.midi,.smf,.kar,.rmi" onFile={playAndListen}>Play a MIDI file</FileButton>
          </div>
        </section>
        <section>
          <h3>Setup</h3>
          <p class="note">
            The sound with its tuning, controllers, and MIDI and CV routing. Loading one replaces them all.
          </p>
          <div class="actions">
            <button type="button" onClick={exportSetup}>Export setup</button>
            <FileButton accept=".json" onFile={importSetup}>Load setup</FileButton>
          </div>
        </section>
      </div>
      <Recordings />
    </>
  );
}
