import type { VNode } from "preact";
import { attempt, tell } from "../model/messages.ts";
import { recordingLink } from "../model/recordings.ts";
import { client, connected, useInstrument } from "../model/service.ts";
import { formatDuration } from "../model/units.ts";

async function stop(): Promise<void> {
  const { name } = await client.call("stop_recording");
  tell(`Recorded ${name}. It is kept under Settings, Files.`, false, recordingLink(name));
}

export function RecordButton(): VNode {
  const lastHeard = useInstrument(({ recording }) => recording);
  const take = connected.value ? lastHeard : null;

  function onClick({ detail }: MouseEvent): void {
    // The second click of a double click would undo the first.
    if (detail < 2) attempt(take ? stop : () => client.call("start_recording"));
  }

  return (
    <button type="button" class="record" aria-label="Record" aria-pressed={take !== null} onClick={onClick}>
      <span class="led" />
      <span class={take ? undefined : "word"}>{take ? formatDuration(take.seconds) : "Record"}</span>
    </button>
  );
}
