/** Works the display's menu as a person would: by reading the screen, and turning and pressing the encoder. */
import assert from "node:assert/strict";
import { switchSixOperators } from "../../engine/dx7/switching.ts";
import { DEFAULT_PART, parsePartSettings, type PartSettings } from "../../engine/multi/part_settings.ts";
import { parameter } from "../../engine/parameters/table.ts";
import { INIT_VALUES, toStored } from "../../engine/parameters/values.ts";
import { paramsFromValues } from "../../engine/patch/patch.ts";
import type { VoiceStatus } from "../../engine/state/state.ts";
import { finish, observe, operate, startMenu } from "../../instrument/display/menu/machine.ts";
import type { Action, PartView, View } from "../../instrument/display/menu/types.ts";
import { drawMenu } from "../../instrument/display/pages/draw.ts";
import { Canvas, type TextStyle } from "../../io/oled/canvas.ts";
import { textWidth } from "../../io/oled/font.ts";
import { HEIGHT, WIDTH } from "../../io/oled/frame.ts";
import type { EncoderGesture } from "../../io/oled/gesture.ts";

export function voice(note: number | null, more: Partial<VoiceStatus> = {}): VoiceStatus {
  const pll = { locked: true, hz: 440, target: 440 };
  return { note, state: note === null ? "idle" : "held", velocity: 100, channel: 1, level: 0.7, hz: 440, pll, ...more };
}

export function part(name: string, settings: Partial<PartSettings> = {}, more: Partial<PartView> = {}): PartView {
  const meters = { left: 0, right: 0 };
  return { name, unsaved: false, settings: { ...DEFAULT_PART, ...settings }, meters, played: false, ...more };
}

/** Keeps the words that are drawn, and fails if anything leaves the screen or two texts touch. */
export class ReadCanvas extends Canvas {
  readonly texts: { text: string; left: number; right: number; top: number; bottom: number }[] = [];
  /** The texts that a block was laid over. */
  readonly highlighted: string[] = [];

  /** The screen's words, a line to a row. */
  get lines(): string[] {
    const rows = Map.groupBy(this.texts.toSorted((a, b) => a.top - b.top || a.left - b.left), ({ top }) => top);
    return Array.from(rows.values(), (row) => row.map(({ text }) => text).join(" | "));
  }

  override block(x: number, y: number, width: number, height: number) {
    assert.ok([x, y, width, height].every(Number.isInteger), `a block at ${[x, y, width, height]}`);
    assert.ok(x >= 0 && y >= 0 && x + width <= WIDTH && y + height <= HEIGHT, `clipped at ${x}, ${y}`);
    for (const { text, left, right, top } of width > 2 && height > 2 ? this.texts : []) {
      if (left < x || right > x + width || top < y || top >= y + height) continue;
      // An outline is two blocks, which cancel.
      if (this.highlighted.at(-1) === text) this.highlighted.pop();
      else this.highlighted.push(text);
    }
    super.block(x, y, width, height);
  }

  override text(text: string, x: number, top: number, style: TextStyle = {}) {
    super.text(text, x, top, style);
    if (text === "") return;
    const { scale = 1, align = "left" } = style;
    const width = textWidth(text) * scale;
    const left = x - Math.floor({ left: 0, center: 0.5, right: 1 }[align] * width);
    const box = { text, left, right: left + width, top, bottom: top + 9 * scale };
    const touched = this.texts.find((other) =>
      other.left <= box.right && box.left <= other.right && other.top < box.bottom && box.top < other.bottom
    );
    assert.equal(touched, undefined, `"${text}" touches "${touched?.text}"`);
    this.texts.push(box);
  }
}

/** The menu on an instrument that is only a table of values. */
export class MenuPlayer {
  view: View = {
    now: 0,
    part: 1,
    synth: {
      values: INIT_VALUES.slice(),
      voices: [null, null, null, null].map((note) => voice(note)),
      meters: { left: 0, right: 0, input: 0 },
      token: 1,
    },
    name: "init",
    unsaved: false,
    macros: [],
    patches: ["default", "init", "Glass"],
    shelves: { banks: [], loose: ["default", "init", "Glass"] },
    multi: { name: "untitled", unsaved: false, parts: [part("init")] },
    multis: [],
    setList: { entries: [], position: null },
    demoPlays: false,
    history: { undo: null, redo: null },
    heldNotes: "follow",
    channel: "all",
    sync: { clock: "auto", send_clock: false, send_notes: false, send_knobs: false },
    cv: { inputs: { fm1: 0 }, outputs: { gate: 0 } },
  };
  state = startMenu(this.view);
  readonly actions: Action[] = [];
  /** Why actions fail, if they do. */
  failure?: string;

  get screen(): ReadCanvas {
    const canvas = new ReadCanvas();
    drawMenu(this.state, this.view, canvas);
    return canvas;
  }

  get lines(): string[] {
    return this.screen.lines;
  }

  change(view: Partial<View>, synth: Partial<View["synth"]> = {}): this {
    const shelves = view.patches ? { banks: [], loose: view.patches } : this.view.shelves;
    this.view = { ...this.view, shelves, ...view, synth: { ...this.view.synth, ...synth } };
    this.state = observe(this.state, this.view);
    return this;
  }

  /** As a knob or another client would. */
  set(params: Record<string, unknown>, token = this.view.synth.token): this {
    const values = this.view.synth.values.slice();
    for (const [id, value] of Object.entries(params)) values[parameter(id).slot] = toStored(parameter(id), value);
    return this.change({}, { values, token });
  }

  /** As another client would. */
  withParts(parts: readonly PartView[], chosen = Math.min(this.view.part, parts.length)): this {
    const { name, unsaved } = parts[chosen - 1];
    return this.change({ multi: { ...this.view.multi, parts }, part: chosen, name, unsaved });
  }

  wait = (seconds: number) => this.change({ now: this.view.now + seconds });
  turn = (turn: number, fast = false) => this.do({ turn, fast });
  press = () => this.do({ press: "short" });
  hold = () => this.do({ press: "long" });

  do(gesture: EncoderGesture): this {
    const { state, action } = operate(this.state, gesture, this.view);
    this.state = action ? finish(state, action, this.view.now, this.failure) : state;
    if (action) this.actions.push(action);
    return action && !this.failure ? this.carryOut(action) : this;
  }

  private carryOut(action: Action): this {
    const { multi: { parts }, part: chosen } = this.view;
    if (action.type === "set") return this.set({ [action.id]: action.value });
    if (action.type === "order") return this.set(action.params);
    if (action.type === "six_operators") {
      return this.set(switchSixOperators(action.on, paramsFromValues(this.view.synth.values)));
    }
    if (action.type === "choose_part") return this.withParts(parts, action.part);
    if (action.type === "add_part") return this.withParts([...parts, part(action.name)], parts.length + 1);
    if (action.type === "remove_part") return this.withParts(parts.toSpliced(chosen - 1, 1));
    if (action.type !== "set_part") return this;
    const settings = { ...parts[chosen - 1].settings, ...parsePartSettings(action.settings) };
    return this.withParts(parts.with(chosen - 1, { ...parts[chosen - 1], settings }));
  }

  /** Turns until each label in turn is under the cursor, and presses. */
  choose(...labels: string[]): this {
    for (const label of labels) {
      this.turn(-1000);
      for (let clicks = 0; this.screen.highlighted[0] !== label; clicks++) {
        assert.ok(clicks < 60, `no "${label}" in ${this.lines[0]}`);
        this.turn(1);
      }
      this.press();
    }
    return this;
  }
}
