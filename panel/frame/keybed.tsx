import type { VNode } from "preact";
import { IconButton } from "../controls/icon.tsx";
import { connected } from "../model/service.ts";
import { octave, OCTAVES, shiftOctave, sustain, sustaining, velocity } from "../playing/keys.ts";
import { Piano } from "../playing/piano.tsx";
import { Wheels } from "../playing/wheels.tsx";

function KeyboardSettings(): VNode {
  const home = octave.value;
  const held = sustaining.value;
  return (
    <div class="keyboard-settings">
      <div class="octave">
        <IconButton
          icon="minus"
          label="Octave down"
          disabled={home <= OCTAVES.lowest}
          onClick={() => shiftOctave(-1)}
        />
        <span title="The note and velocity of the computer's A key">
          <b>C{home}</b>
          <small>vel {velocity.value}</small>
        </span>
        <IconButton icon="plus" label="Octave up" disabled={home >= OCTAVES.highest} onClick={() => shiftOctave(1)} />
      </div>
      <button type="button" aria-pressed={held} onClick={() => sustain(!held)}>Sustain</button>
    </div>
  );
}

/** An arrow that misses the keys and the wheels must not scroll the page. */
function onKeyDown(event: KeyboardEvent): void {
  if (event.key === "ArrowUp" || event.key === "ArrowDown") event.preventDefault();
}

export function Keybed(): VNode {
  // The service puts the wheels at rest when the connection drops, so they are drawn afresh.
  const live = connected.value;
  return (
    <div id="keybed" class="keybed" tabIndex={-1} onKeyDown={onKeyDown}>
      <KeyboardSettings />
      <Wheels key={live} />
      <Piano />
    </div>
  );
}
