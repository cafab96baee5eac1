import { printable } from "./terminal.ts";

const MILLISECONDS_BETWEEN_UPDATES = 100;
const BAR_WIDTH = 24;
const CLEAR_LINE = "\r\x1b[K";

/** One self-replacing line on standard error. It prints nothing unless that is a terminal. */
export class Progress {
  private readonly started = performance.now();
  private readonly visible = Deno.stderr.isTerminal();
  private shown = -Infinity;

  /** @param total Seconds of sound to make, if that is known. */
  constructor(private readonly name: string, private readonly total?: number) {}

  show(seconds: number): void {
    if (performance.now() - this.shown < MILLISECONDS_BETWEEN_UPDATES) return;
    this.shown = performance.now();
    if (!this.total) return this.print(clockTime(seconds));
    const part = Math.min(1, seconds / this.total);
    const bar = "#".repeat(part * BAR_WIDTH).padEnd(BAR_WIDTH, ".");
    this.print(`[${bar}] ${Math.floor(100 * part)}%  ${clockTime(seconds)} of ${clockTime(this.total)}`);
  }

  finish(seconds: number): void {
    const speed = 1000 * seconds / (performance.now() - this.started);
    this.print(`${printable(this.name)}: ${clockTime(seconds)}, made at ${speed.toFixed(0)} times real time\n`);
  }

  [Symbol.dispose](): void {
    this.print("");
  }

  private print(line: string): void {
    if (this.visible) Deno.stderr.writeSync(new TextEncoder().encode(CLEAR_LINE + line));
  }
}

function clockTime(seconds: number): string {
  const whole = Math.round(seconds);
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
}
