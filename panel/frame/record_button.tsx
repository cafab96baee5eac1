import type { VNode } from "preact";
import { attemptOnce } from "../controls/clicks.ts";
import { tell } from "../model/messages.ts";
import { recordingLink } from "../model/recordings.ts";
import { client, useInstrument } from "../model/service.ts";
import { formatDuration } from "../model/units.ts";

async function stop(): Promise<void> {
  const { name } = await client.call("stop_recording");
  tell(`Recorded ${name}. It is kept under Settings, Files.`, false, recordingLink(name));
}

export function RecordButton(): VNode {
  const take = useInstrument(({ recording }) => recording);
  const onClick = (): Promise<void> => attemptOnce(take ? stop : () => client.call("start_recording"));

  return (
    <button type="button" class="record" aria-label="Record" aria-pressed={take !== null} onClick={onClick}>
      <span class="led" />
      <span class={take ? undefined : "word"}>{take ? formatDuration(take.seconds) : "Record"}</span>
    </button>
  );
}
