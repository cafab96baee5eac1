/** The lock through which programs that share a data folder take turns. */
import { setTimeout as sleep } from "node:timers/promises";
import { Refusal } from "../../refusal.ts";

const RETRY_MS = 5;
/** How often the holder touches the file, which tells those who wait that it is still at work. */
const TOUCH_MS = 1000;
/** A holder that shows no sign of work for this long has been suspended, or has hung. */
const STUCK_SECONDS = 10;

export class LockHeld extends Refusal {
  /** Who has the lock, and what to do about it. */
  readonly reason: string;

  constructor(path: string, holder: string) {
    const [, id] = /^(\d+) /.exec(holder) ?? [];
    const reason = `${id ? `another quadrature (process ${id})` : "another program"} is holding ${path}; ` +
      "wait for it to finish, or if it is suspended, resume it or end it";
    super("unavailable", `cannot save: ${reason}`);
    this.reason = reason;
  }
}

/** For the holder's notes in the file, without which the lock works just as well, as on a full disk. */
function ifPossible(step: () => void): void {
  try {
    step();
  } catch {
    // Those who wait then know less about who it is that they wait for.
  }
}

export class FolderLock {
  /** The longest wait even for a holder that is at work, such as a large import. It may change during a wait. */
  patienceSeconds = Infinity;
  /** The turn that was last waited for in vain. Callers in a queue must not each wait for it again. */
  private givenUpOn?: string;

  constructor(private readonly path: string) {}

  /** Throws `LockHeld` if the wait is too long. The system lifts the lock even if the process is killed. */
  async take(): Promise<Disposable> {
    const file = await Deno.open(this.path, { write: true, create: true });
    try {
      await this.waitFor(file);
    } catch (error) {
      file.close();
      throw error;
    }
    this.givenUpOn = undefined;
    ifPossible(() => file.writeSync(new TextEncoder().encode(`${Deno.pid} ${crypto.randomUUID()}\n`)));
    const touching = setInterval(() => ifPossible(() => file.utimeSync(new Date(), new Date())), TOUCH_MS);
    return {
      [Symbol.dispose](): void {
        clearInterval(touching);
        ifPossible(() => file.truncateSync());
        file.close();
      },
    };
  }

  /** It asks again and again, since a wait inside the system could not be given up. */
  private async waitFor(file: Deno.FsFile): Promise<void> {
    const began = performance.now();
    let sign = { touched: 0, seen: began };
    while (!file.tryLockSync(true)) {
      const now = performance.now();
      const touched = Number(file.statSync().mtime);
      if (touched !== sign.touched) sign = { touched, seen: now };
      const holder = this.holder();
      const tooLong = now - began > 1000 * this.patienceSeconds || now - sign.seen > 1000 * STUCK_SECONDS;
      if (tooLong || holder === this.givenUpOn) {
        this.givenUpOn = holder;
        throw new LockHeld(this.path, holder);
      }
      await sleep(RETRY_MS);
    }
  }

  /** Its process id, and a mark that is new at each turn. Windows lets nobody else read a locked file. */
  private holder(): string {
    try {
      return Deno.readTextFileSync(this.path);
    } catch {
      return "";
    }
  }
}
