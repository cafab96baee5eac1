import { NOTES } from "../../../voices/key.ts";
import { NoticeKind, type NoticeWriter } from "../../events/notices.ts";

/** A DAW passes a note on within a buffer or two. */
const WINDOW_SECONDS = 0.05;
/** Two players may hit one note together by chance, but not this many in a row. */
const RUN = 3;

/** Notices a keyboard that is heard twice: directly, and again through a DAW. */
export class DoublingWatch {
  /** By note: when it last came, and from whom. */
  private readonly frames = new Float64Array(NOTES).fill(-Infinity);
  private readonly sources = new Int16Array(NOTES);
  /** By note: whether it has come once, and its double is still to come. */
  private readonly single = new Uint8Array(NOTES);
  private run = 0;

  constructor(private readonly rate: number, private readonly notices: NoticeWriter) {}

  noteOn(note: number, source: number): void {
    const { frame } = this.notices;
    const doubled = source !== this.sources[note] && frame - this.frames[note] < WINDOW_SECONDS * this.rate;
    if (doubled && ++this.run === RUN) this.notices.post(NoticeKind.DOUBLED, source, this.sources[note]);
    if (!doubled && this.single[note]) this.run = 0;
    this.single[note] = doubled ? 0 : 1;
    this.frames[note] = frame;
    this.sources[note] = source;
  }
}
