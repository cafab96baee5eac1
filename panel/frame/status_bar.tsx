import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { openSettings } from "../dialogs/settings/settings.tsx";
import { attempt, hint } from "../model/messages.ts";
import { client, useInstrument } from "../model/service.ts";
import { formatDuration } from "../model/units.ts";

/** Above this part of each buffer's time, dropouts are near. */
const HEAVY_LOAD = 0.8;

const IDLE_HINT = matchMedia("(pointer: coarse)").matches
  ? "Hold a control for MIDI learn and modulation."
  : "Point at a control to read what it does. Right-click it for MIDI learn and modulation.";

function Song(): VNode | null {
  const song = useInstrument(({ playback }) => playback);
  const [clock, setClock] = useState(0);
  useEffect(() => song ? client.on("heartbeat", ({ clock }) => setClock(clock.seconds)) : undefined, [song]);
  if (!song) return null;
  const length = song.loop?.seconds ?? song.duration;
  const played = Math.max(clock - song.start, 0);
  return (
    <div class="song">
      <b>{song.name}</b>
      {formatDuration(song.loop ? played % length : Math.min(played, length))} / {formatDuration(length)}
      {song.loop && ", looping"}
      <button type="button" onClick={() => attempt(() => client.call("stop_playback"))}>Stop</button>
    </div>
  );
}

function AudioStatus(): VNode {
  const { audio, midi, warnings } = useInstrument(({ status }) => status);
  const { backend, rate, buffer, load, xruns } = audio;
  const troubles = audio.problems.length + warnings.length;
  return (
    <button type="button" class="audio-status" onClick={() => openSettings("Audio")}>
      {troubles > 0 && <span class="trouble">{troubles} {troubles === 1 ? "warning" : "warnings"}</span>}
      <span class="wide">MIDI inputs {midi.inputs.filter(({ open }) => open).length}</span>
      <span class="wide">{{ none: "No device", jack: "JACK", system: "System audio" }[backend]}</span>
      <span class="wide">{rate / 1000} kHz / {buffer}</span>
      <span class={load > HEAVY_LOAD ? "load trouble" : "load"}>Load {Math.round(100 * load)}%</span>
      <span class={xruns > 0 ? "trouble" : undefined}>Dropouts {xruns}</span>
    </button>
  );
}

function Hint(): VNode {
  return <p class="hint">{hint.value || IDLE_HINT}</p>;
}

export function StatusBar(): VNode {
  return (
    <div class="status-bar">
      <Hint />
      <Song />
      <AudioStatus />
    </div>
  );
}
