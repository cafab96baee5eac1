/** The library as a running instrument sees it: watched for changes, and mirrored in the audio thread's bank. */
import { type Patch, soundAlike } from "../../engine/patch/patch.ts";
import type { Catalog, PatchLibrary } from "../../io/files/store/library.ts";
import { Turns } from "../../io/turns.ts";
import type { InstrumentContext } from "../context/context.ts";
import type { Tokens } from "./tokens.ts";

/** Looking is the one way that works on every file system, and when git replaces the folder itself. */
const LOOK_EVERY_MS = 1000;
/** A larger library is looked at less often, so that looking never costs more than about 1 % of a core. */
const PATCHES_A_LOOK = 150;

/** Keeps one batch of programs well inside the audio thread's queue. */
const PROGRAMS_A_BATCH = 32;

export class Patches {
  /** The library as it was at the last look. */
  catalog!: Catalog;
  private readonly bank = new Map<number, { patch: Patch; text: string; token: number }>();
  private reported = new Set<string>();
  private readonly looks = new Turns();
  private nextLook?: Promise<Catalog>;

  constructor(
    private readonly context: InstrumentContext,
    readonly library: PatchLibrary,
    private readonly tokens: Tokens,
  ) {
    let turns = 0;
    const timer = setInterval(() => {
      if (++turns * PATCHES_A_LOOK < this.catalog?.size) return;
      turns = 0;
      this.refresh().catch((error) => context.warn(error.message));
    }, LOOK_EVERY_MS);
    context.defer(() => {
      clearInterval(timer);
      return this.looks.idle;
    });
  }

  /** Looks at the disk now. Callers who come while a look is under way share the next one. */
  refresh(): Promise<Catalog> {
    return this.nextLook ??= this.looks.take(() => {
      this.nextLook = undefined;
      return this.look();
    });
  }

  async get(name: string): Promise<Patch> {
    return (await this.refresh()).get(name);
  }

  async save(patch: Patch): Promise<Patch> {
    const saved = await this.library.save(patch);
    await this.refresh();
    return saved;
  }

  async delete(name: string): Promise<void> {
    await this.library.delete(name);
    await this.refresh();
  }

  /** Gives a program number to a patch, or with no name back to the factory. */
  async assign(program: number, name?: string): Promise<void> {
    await this.library.assign(program, name);
    await this.refresh();
  }

  /** The bank's token for this very patch. `patch.next` knows its place by that, so a load must carry it too. */
  tokenOf({ name, description, tags, params }: Patch): number | undefined {
    return this.bank.values().find(({ patch }) =>
      patch.name === name && patch.description === description &&
      JSON.stringify(patch.tags) === JSON.stringify(tags) && soundAlike(patch.params, params)
    )?.token;
  }

  private async look(): Promise<Catalog> {
    const catalog = this.catalog = await this.library.read();
    const problems = catalog.problems.map(({ message }) => message);
    for (const message of problems) if (!this.reported.has(message)) this.context.warn(`skipped ${message}`);
    this.reported = new Set(problems);
    // A full queue is no reason to fail a save that has reached the disk. The next look tries again.
    await this.fillBank(catalog).catch(() => {});
    this.context.changed("patches");
    return catalog;
  }

  private async fillBank({ programs }: Catalog): Promise<void> {
    const wanted = new Map(programs.map(({ program, patch }) => [program, patch]));
    const stale = [...new Set([...wanted.keys(), ...this.bank.keys()])].filter((program) => {
      const [held, patch] = [this.bank.get(program), wanted.get(program)];
      return held?.patch !== patch && held?.text !== JSON.stringify(patch);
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
