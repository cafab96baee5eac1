/** Looks for DX7 dumps in one long MIDI file, on a thread of its own. */
import { readVoiceFile } from "../dx7/voice_file.ts";

const scope = self as unknown as Worker;
scope.onmessage = ({ data }) => {
  const { banks, notes } = readVoiceFile(data);
  scope.postMessage({ banks, notes });
};
