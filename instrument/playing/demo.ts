/** Plays the demo on the live instrument, and gives the player's sound back afterwards. */
import { DEMO_MULTI } from "../../engine/multi/factory.ts";
import { type Multi, playAlike } from "../../engine/multi/multi.ts";
import { Turns } from "../../io/turns.ts";
import type { InstrumentContext } from "../context/context.ts";
import { demoSong } from "../demo/song.ts";
import type { CurrentMulti } from "../sound/current_multi.ts";
import type { Playing, SongPlayback } from "./playback.ts";

export const DEMO_NAME = "the demo";

export interface DemoHelpers {
  readonly multi: CurrentMulti;
  readonly playback: SongPlayback;
  /** Names each part that no key can reach. */
  partWarnings(): readonly string[];
}

export class Demo {
  /** What was playing before it began. */
  private before?: Multi;
  private runs = 0;
  private readonly turns = new Turns();

  constructor(
    private readonly context: InstrumentContext,
    private readonly helpers: DemoHelpers,
  ) {
    // Closing stops the song, and by then nothing more can be loaded.
    context.defer(() => void this.runs++);
  }

  /** The sound that will come back. There is none if the demo's own has been edited or replaced, which then stays. */
  get interrupted(): Multi | undefined {
    return this.before && playAlike(this.helpers.multi.whole, DEMO_MULTI) ? this.before : undefined;
  }

  play(): Promise<Playing> {
    const { multi, playback } = this.helpers;
    return this.turns.take(async () => {
      const run = ++this.runs;
      this.before = this.interrupted ?? multi.whole;
      await multi.load(DEMO_MULTI);
      const playing = await playback.play(demoSong(), DEMO_NAME);
      playback.finished.then(() => this.turns.take(() => this.end(run)))
        .catch((error) => this.context.warn(`the sound from before the demo could not be loaded: ${error.message}`));
      return { ...playing, warnings: [...this.helpers.partWarnings(), ...playing.warnings] };
    });
  }

  /** Stops it if it is playing, and resolves once the player's sound is back. */
  async stop(): Promise<void> {
    await this.turns.take(async () => {
      if (!this.before) return;
      await this.helpers.playback.end();
      await this.end(this.runs);
    });
  }

  private async end(run: number): Promise<void> {
    if (run !== this.runs) return;
    const { interrupted } = this;
    if (interrupted) await this.helpers.multi.load(interrupted);
    this.before = undefined;
  }
}
