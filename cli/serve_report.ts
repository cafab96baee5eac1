/** What `serve` says on the terminal about its devices: each thing once, and again only when it changes. */
import type { AudioStatus, LiveSynth } from "../io/audio/live_synth.ts";
import type { MidiPorts, MidiStatus } from "../io/midi/ports.ts";
import { warn } from "./terminal.ts";

const DROPOUT_REPORT_MILLISECONDS = 10_000;

function audioLines({ backend, device, rate, buffer, input, problems }: AudioStatus): string[] {
  const output = backend === "none" ? "no device" : `${backend}, ${device ? `into "${device}"` : "not connected"}`;
  return [`audio: ${output}, ${rate} Hz, ${buffer} frames${input ? `, input from "${input}"` : ""}`, ...problems];
}

function midiLines({ inputs, problems }: MidiStatus): string[] {
  const names = inputs.filter(({ open }) => open).map(({ name }) => `"${name}"`);
  return [`MIDI: ${names.length > 0 ? `listening to ${names.join(", ")}` : "no inputs"}`, ...problems];
}

/** Gives a function that prints the lines that were not in its last call. */
function printerOfNews(): (lines: readonly string[]) => void {
  let earlier: readonly string[] = [];
  return (lines) => {
    lines.filter((line) => !earlier.includes(line)).forEach((line) => warn(line));
    earlier = lines;
  };
}

/** Prints the status now and as it changes. Gives the function that stops it. */
export function reportStatus(live: LiveSynth, midi: MidiPorts): () => void {
  const printAudio = printerOfNews();
  const printMidi = printerOfNews();
  const printRefusal = printerOfNews();
  printAudio(audioLines(live.status));
  printMidi(midiLines(midi.status));

  let reported = 0;
  const dropouts = setInterval(() => {
    const { xruns, load, backend } = live.status;
    if (xruns > reported && backend !== "none") {
      const remedy = "a larger buffer, fewer voices or less oversampling may help";
      warn(`dropouts: ${xruns - reported} more, at ${Math.round(100 * load)} % load; ${remedy}`);
    }
    reported = xruns;
  }, DROPOUT_REPORT_MILLISECONDS);

  const stops = [
    () => clearInterval(dropouts),
    live.statuses.add((status) => printAudio(audioLines(status))),
    midi.statuses.add((status) => printMidi(midiLines(status))),
    midi.warnings.add((message) => printRefusal([message])),
  ];
  return () => stops.forEach((stop) => stop());
}
