import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { ignoreSecondClick } from "../../controls/clicks.ts";
import { useAnswer } from "../../model/answer.ts";
import { attempt } from "../../model/messages.ts";
import { recordingLink } from "../../model/recordings.ts";
import { client, useInstrument } from "../../model/service.ts";

export function Recordings(): VNode {
  /** Nothing brings a recording back, so its button asks first. */
  const [asking, setAsking] = useState<string>();
  const heading = useRef<HTMLHeadingElement>(null);
  const changes = useInstrument(({ recording, recordings_deleted }) => `${recordings_deleted} ${recording?.name}`);
  const takes = useAnswer(() => client.call("list_recordings"), changes);

  function remove(name: string): void {
    ignoreSecondClick();
    if (asking !== name) return setAsking(name);
    heading.current?.focus();
    attempt(() => client.call("delete_recording", { name }));
  }

  return (
    <>
      <h3 ref={heading} tabIndex={-1}>Recordings</h3>
      {takes?.length === 0 && <p class="nothing">Nothing has been recorded.</p>}
      <ul class="lines recordings">
        {takes?.map(({ name, bytes }) => {
          const action = asking === name ? "Delete for good" : "Delete";
          return (
            <li key={name}>
              <a {...recordingLink(name)}>{name}</a>
              <small>{(bytes / 1e6).toFixed(1)} MB</small>
              <button
                type="button"
                aria-label={`${action}: ${name}`}
                onClick={() => remove(name)}
                onBlur={() => setAsking(undefined)}
              >
                {action}
              </button>
            </li>
          );
        })}
      </ul>
    </>
  );
}
