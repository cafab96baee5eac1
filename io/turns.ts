/** Runs asynchronous work one piece at a time, in the order that it was given. */
export class Turns {
  /** Resolves when all that has been given so far has ended, well or badly. */
  idle: Promise<unknown> = Promise.resolve();

  take<T>(work: () => Promise<T>): Promise<T> {
    const turn = this.idle.then(work);
    this.idle = turn.catch(() => {});
    return turn;
  }
}
