/** A terminal as the display, and its keys as the encoder. */
import process from "node:process";
import { type Frame, HEIGHT, isLit, type Picture, WIDTH } from "../frame.ts";
import type { EncoderGesture } from "../gesture.ts";
import type { Screen } from "./screen.ts";

const HELP = "Arrows: turn   Enter: press   Backspace: back   q: quit";

const ESCAPE = "\x1b";
const ENTER_FULL_SCREEN = `${ESCAPE}[?1049h${ESCAPE}[?25l`;
const LEAVE_FULL_SCREEN = `${ESCAPE}[?25h${ESCAPE}[?1049l`;

/** How a character stands for a patch of pixels. */
interface Cells {
  readonly width: number;
  readonly height: number;
  /** The pixel of each bit, lowest first. */
  readonly dots: readonly (readonly [x: number, y: number])[];
  character(bits: number): string;
}

const BLOCKS: Cells = { width: 1, height: 2, dots: [[0, 0], [0, 1]], character: (bits) => " ▀▄█"[bits] };
const BRAILLE: Cells = {
  width: 2,
  height: 4,
  dots: [[0, 0], [0, 1], [0, 2], [1, 0], [1, 1], [1, 2], [0, 3], [1, 3]],
  character: (bits) => String.fromCharCode(0x2800 + bits),
};

/** In half blocks where there is room for them and the line of help, and otherwise in braille dots. */
export function frameAsText(frame: Frame, columns = Infinity, rows = Infinity): string[] {
  const { width, height, dots, character } = columns >= WIDTH && rows > HEIGHT / BLOCKS.height ? BLOCKS : BRAILLE;
  const cell = (left: number, top: number): string =>
    character(dots.reduce((bits, [x, y], bit) => bits | Number(isLit(frame, left + x, top + y)) << bit, 0));
  return Array.from(
    { length: HEIGHT / height },
    (_, row) => Array.from({ length: WIDTH / width }, (_, column) => cell(column * width, row * height)).join(""),
  );
}

/** On a terminal it redraws in place. Into a pipe it prints each new picture after the last. */
export class TerminalScreen implements Screen {
  private readonly output = process.stdout;
  private picture?: Picture;
  private printed = "";
  private readonly redraw = (): void => {
    this.printed = "";
    if (this.picture) this.show(this.picture);
  };

  constructor() {
    if (this.output.isTTY) this.output.on("resize", this.redraw).write(ENTER_FULL_SCREEN);
  }

  show(picture: Picture): void {
    this.picture = picture;
    const text = this.output.isTTY ? this.inPlace(picture) : `${frameAsText(picture.frame).join("\n")}\n\n`;
    if (text !== this.printed) this.output.write(this.printed = text);
  }

  [Symbol.asyncDispose](): Promise<void> {
    if (this.output.isTTY) this.output.off("resize", this.redraw).write(LEAVE_FULL_SCREEN);
    return Promise.resolve();
  }

  private inPlace({ frame, dimmed }: Picture): string {
    // A serial console gives its size as 0.
    const [columns, rows] = [this.output.columns || 80, this.output.rows || 24];
    const lines = [...frameAsText(frame, columns, rows), HELP].slice(0, rows)
      .map((line, row) => `${ESCAPE}[${row + 1}H${ESCAPE}[K${line.slice(0, columns)}`);
    return `${ESCAPE}[${dimmed ? 2 : 0}m${lines.join("")}${ESCAPE}[0m${ESCAPE}[J`;
  }
}

const KEYS: Readonly<Record<string, EncoderGesture | "quit">> = {
  "[A": { turn: -1 },
  "[B": { turn: 1 },
  "[C": { turn: 1 },
  "[D": { turn: -1 },
  "[5~": { turn: -5 },
  "[6~": { turn: 5 },
  "\r": { press: "short" },
  "\n": { press: "short" },
  " ": { press: "short" },
  "\x7f": { press: "long" },
  "\b": { press: "long" },
  [ESCAPE]: { press: "long" },
  "q": "quit",
  "\x03": "quit",
  "\x04": "quit",
};

/** What some typed text means. An escape sequence arrives whole, so an escape on its own is the Esc key. */
export function gesturesOfKeys(typed: string): (EncoderGesture | "quit")[] {
  const keys = typed.match(new RegExp(`${ESCAPE}[[O][\\d;]*.|\r\n|.`, "gs")) ?? [];
  return keys.flatMap((key) => KEYS[key.startsWith(ESCAPE) && key.length > 1 ? `[${key.slice(2)}` : key[0]] ?? []);
}

/** Listens to the keyboard until disposed of. */
export function readKeys(hear: (key: EncoderGesture | "quit") => void): Disposable {
  const { stdin } = process;
  const listener = (typed: string): void => gesturesOfKeys(typed).forEach((key) => hear(key));
  if (stdin.isTTY) stdin.setRawMode(true);
  stdin.setEncoding("utf8").on("data", listener);
  return {
    [Symbol.dispose](): void {
      stdin.off("data", listener).pause();
      if (stdin.isTTY) stdin.setRawMode(false);
    },
  };
}
