/** The steps of going from one audio thread to the next. */
import { waitFor } from "../../waiting.ts";
import { BusyError, endsNotes } from "../link/event_writer.ts";
import { type AudioLink, Flag } from "../link/link.ts";
import { type Letter, Outbox } from "../link/outbox.ts";

const FADE_PATIENCE_SECONDS = 0.4;
const BLOCK_PATIENCE_SECONDS = 2;
const START_PATIENCE_SECONDS = 10;

function hasEnded(link: AudioLink): boolean {
  return link.get(Flag.FAULT) > 0 || link.get(Flag.STOPPED) > 0;
}

/** Resolves once the output is silent, or soon anyway if the audio thread is dead. */
export async function fadeOut(link: AudioLink): Promise<void> {
  if (!link.get(Flag.AUDIBLE)) return;
  link.set(Flag.AUDIBLE, 0);
  await waitFor(FADE_PATIENCE_SECONDS, () => link.get(Flag.SILENT) > 0 || hasEnded(link));
}

/** Resolves once a counter, `BLOCKS` or `PUBLISHED`, has begun to count. */
export async function firstOf(counter: number, link: AudioLink): Promise<void> {
  if (await waitFor(START_PATIENCE_SECONDS, () => hasEnded(link) || link.get(counter) > 0) && !hasEnded(link)) return;
  throw new Error(
    link.fault ?? "the audio device opened, but does not ask for sound; try another --device or --buffer",
  );
}

/** Resolves once the audio thread has let go of the synth. One that hangs in its device has done so already. */
export async function pause(link: AudioLink): Promise<void> {
  link.set(Flag.PAUSED, 1);
  await waitFor(BLOCK_PATIENCE_SECONDS, () => {
    const [ended, busy] = [hasEnded(link), link.get(Flag.BUSY)];
    link.set(Flag.UNFINISHED, busy);
    return ended || busy === 0;
  });
}

/** A letter may be what crashed a thread, so the next gets only those of its events that end notes. */
function afterCrash(letter: Letter): Letter {
  const events = letter.events.filter(endsNotes);
  const refuse = (): void => letter.refused(new BusyError("the audio thread was restarted"));
  return events.length === letter.events.length ? letter : { ...letter, events, accepted: refuse };
}

/**
 * Has a new audio thread carry on from a paused one's snapshot, with the letters that that one did not get to. Then it
 * calls `done`, with no wait in which another letter could go astray.
 */
export async function takeOver(old: Outbox, link: AudioLink, done: (outbox: Outbox) => void): Promise<void> {
  const outbox = new Outbox(link);
  const unfinished = old.link.get(Flag.UNFINISHED);
  const forwarded = new Set<Letter>();
  const forward = (): void => {
    for (const letter of old.letters.filter((letter) => !forwarded.has(letter))) {
      forwarded.add(letter);
      outbox.post(unfinished ? afterCrash(letter) : letter, true);
    }
  };
  // Before the first block, or a key that was lifted meanwhile would be struck again.
  forward();
  link.engine.set(old.link.engine);
  link.set(Flag.UNFINISHED, unfinished);
  link.set(Flag.PAUSED, 0);
  try {
    await firstOf(Flag.PUBLISHED, link);
  } catch (error) {
    await pause(link);
    old.link.set(Flag.PAUSED, 0);
    throw error;
  }
  forward();
  done(outbox);
}
