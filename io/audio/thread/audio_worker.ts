import { unlessHung, waitFor } from "../../waiting.ts";
import { type AudioLink, Flag } from "../link/link.ts";

const STOP_PATIENCE_SECONDS = 1;

/** A Worker that is the audio thread. It is sent one message, and answers once when it is ready. */
export class AudioWorker<Setup, Reply = void> {
  readonly ready: Promise<Reply>;
  private readonly worker: Worker;

  constructor(script: URL, private readonly link: AudioLink, setup: Setup) {
    this.worker = new Worker(script, { type: "module", name: "audio" });
    this.ready = new Promise((resolve, reject) => {
      this.worker.onmessage = ({ data }) => resolve(data);
      this.worker.onerror = (event) => {
        // Otherwise the error would end the whole program.
        event.preventDefault();
        link.reportFault(event.message);
        link.set(Flag.STOPPED, 1);
        reject(new Error(event.message));
      };
    });
    this.worker.postMessage(setup);
  }

  /** Asks it to let go of the device, and gives whether it has. */
  stop(): Promise<boolean> {
    this.link.set(Flag.STOP, 1);
    return waitFor(STOP_PATIENCE_SECONDS, () => this.link.get(Flag.STOPPED) > 0);
  }

  /** Ends one that holds what `terminate` would leak. A second message asks it to free that, and to answer. */
  async dismiss(): Promise<void> {
    const answered = new Promise((resolve) => this.worker.onmessage = resolve);
    this.worker.postMessage(null);
    await unlessHung(answered, STOP_PATIENCE_SECONDS);
    this.terminate();
  }

  terminate(): void {
    this.link.set(Flag.STOP, 1);
    this.worker.terminate();
  }
}
