/** The library as a running instrument sees it: watched for changes, and mirrored in the audio thread's bank. */
import { type Patch, patchesAlike } from "../../engine/patch/patch.ts";
import { MAX_SECONDS_AHEAD } from "../../io/audio/link/event_writer.ts";
import type { Catalog, PatchLibrary } from "../../io/files/store/library.ts";
import type { PatchOutline } from "../../io/files/store/patch_outline.ts";
import type { InstrumentContext } from "../context/context.ts";
import type { Tokens } from "./tokens.ts";
import { WatchedLibrary } from "./watched_library.ts";

/** Keeps one batch of programs well inside the audio thread's queue. */
const PROGRAMS_A_BATCH = 32;

export class Patches extends WatchedLibrary<Patch, PatchOutline, Catalog> {
  declare readonly library: PatchLibrary;
  private readonly bank = new Map<number, { patch: Patch; text: string; token: number }>();

  constructor(context: InstrumentContext, library: PatchLibrary, readonly tokens: Tokens<Patch>) {
    super(context, library, "patches");
  }

  /** Gives a program number to a patch, or with no name back to the factory. */
  async assign(program: number, name?: string): Promise<void> {
    await this.library.assign(program, name);
    await this.glance();
  }

  /** The token to load a patch with at `time`. If the bank has it, that is the bank's, by which `patch.next` knows its place. */
  tokenFor(patch: Patch, time = 0): number {
    const due = Math.min(time, this.context.live.clock.seconds + MAX_SECONDS_AHEAD);
    const banked = this.bankedToken(patch);
    return banked === undefined ? this.tokens.issue(patch, due) : this.tokens.reuse(banked, due);
  }

  private bankedToken(given: Patch): number | undefined {
    const { name, description, tags } = given;
    return this.bank.values().find(({ patch }) =>
      patch.name === name && patch.description === description &&
      JSON.stringify(patch.tags) === JSON.stringify(tags) && patchesAlike(patch, given)
    )?.token;
  }

  protected override async mirror({ programs }: Catalog): Promise<void> {
    const wanted = new Map(programs.map(({ program, patch }) => [program, patch]));
    const stale = [...new Set([...wanted.keys(), ...this.bank.keys()])].filter((program) => {
      const [held, patch] = [this.bank.get(program), wanted.get(program)];
      if (held?.patch === patch) return false;
      if (!held || !patch || held.text !== JSON.stringify(patch)) return true;
      // The library keeps in memory only what something holds, and would otherwise read this file at every change.
      held.patch = patch;
      return false;
    });
    while (stale.length > 0) {
      const batch = stale.splice(0, PROGRAMS_A_BATCH).map((program) => {
        const patch = wanted.get(program);
        return { program, patch, token: patch ? this.tokens.issue(patch, Infinity) : 0 };
      });
      await this.context.live.send(
        batch.map(({ program, patch, token }) => ({ type: "program", program, params: patch?.params ?? null, token })),
      );
      for (const { program, patch, token } of batch) {
        this.tokens.retire(this.bank.get(program)?.token ?? 0);
        if (patch) this.bank.set(program, { patch, text: JSON.stringify(patch), token });
        else this.bank.delete(program);
      }
    }
  }
}
