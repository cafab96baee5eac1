import { entryPoint } from "../../package_files.ts";
import { readVoiceFile, type VoiceFile } from "../dx7/voice_file.ts";
import { kindOf } from "../file_kind.ts";

/** In bytes. */
const LARGEST_QUICK_SONG = 262_144;

/** As `readVoiceFile`, but a long MIDI file, which would hold up every request, is read by a worker. */
export async function findVoices(bytes: Uint8Array): Promise<VoiceFile> {
  if (bytes.length <= LARGEST_QUICK_SONG || kindOf(bytes) !== "a MIDI file") return readVoiceFile(bytes);
  const worker = new Worker(entryPoint("io/files/importing/voices_worker.ts"), { type: "module" });
  try {
    return await new Promise((resolve, reject) => {
      worker.onmessage = ({ data }) => resolve(data);
      worker.onerror = (event) => {
        event.preventDefault();
        reject(new Error(event.message));
      };
      // The bytes may be a view of a whole archive.
      const copy = new Uint8Array(bytes);
      worker.postMessage(copy, [copy.buffer]);
    });
  } finally {
    worker.terminate();
  }
}
