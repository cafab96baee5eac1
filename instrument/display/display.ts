/** Runs the menu on an instrument: gives it the time and the state, and carries out what it asks. */
import { switchSixOperators } from "../../engine/dx7/switching.ts";
import type { EnginePart } from "../../engine/state/state.ts";
import { Listeners } from "../../io/listeners.ts";
import { Canvas } from "../../io/oled/canvas.ts";
import { type Picture, samePicture } from "../../io/oled/frame.ts";
import type { EncoderGesture } from "../../io/oled/gesture.ts";
import { Refusal } from "../../io/refusal.ts";
import { Turns } from "../../io/turns.ts";
import type { InstrumentContext } from "../context/context.ts";
import type { History } from "../history/history.ts";
import { type Demo, DEMO_NAME } from "../playing/demo.ts";
import type { Dx7Banks } from "../playing/dx7_banks.ts";
import type { SongPlayback } from "../playing/playback.ts";
import type { SetList } from "../playing/set_list.ts";
import type { Settings } from "../settings/settings.ts";
import type { CurrentMulti } from "../sound/current_multi.ts";
import type { CurrentSound } from "../sound/current_sound.ts";
import type { Imports } from "../sound/imports.ts";
import type { Multis } from "../sound/multis.ts";
import type { Patches } from "../sound/patches.ts";
import { announce, finish, isIdle, observe, operate, startMenu } from "./menu/machine.ts";
import { mayOpenPatches } from "./menu/patch_lists.ts";
import type { Action, MenuState, PartView, View } from "./menu/types.ts";
import { drawMenu } from "./pages/draw.ts";
import { Shelves } from "./shelves.ts";

const FRAME_MILLISECONDS = 40;
const MOST_GESTURES_WAITING = 1000;

/** As much of the instrument as the menu works. */
interface Operated extends InstrumentContext {
  readonly multi: CurrentMulti;
  readonly multis: Multis;
  readonly setList: SetList;
  readonly patches: Patches;
  readonly imports: Imports;
  readonly dx7Banks: Dx7Banks;
  readonly demo: Demo;
  readonly playback: SongPlayback;
  readonly settings: Settings;
  readonly history: History;
  panic(): Promise<void>;
}

function partView({ settings, meters, voices }: EnginePart, sound: CurrentSound): PartView {
  return {
    settings,
    meters,
    played: voices.some(({ state }) => state === "held"),
    get name(): string {
      return sound.patch.name;
    },
    get unsaved(): boolean {
      return sound.unsaved;
    },
  };
}

export class Display {
  private readonly watchers = new Listeners<[Picture]>();
  private state: MenuState;
  /** That of the chosen part, which stays chosen when another is removed and its number changes. */
  private sound: CurrentSound;
  private readonly shelves: Shelves;
  private shown?: Picture;
  private readonly gestures = new Turns();
  private waiting = 0;
  private acting = false;
  /** The turns between two presses are one step of undo. */
  private gesture = Symbol();

  /** The instrument's stored sound must be in force already, or its loading would count as a knob's turn. */
  constructor(
    private readonly instrument: Operated,
    private readonly clock: () => number = () => performance.now() / 1000,
  ) {
    this.sound = instrument.multi.part().sound;
    this.shelves = new Shelves(instrument);
    this.state = startMenu(this.view());
    instrument.defer(instrument.dx7Banks.arrivals.add((outcome) => {
      this.state = announce(this.state, { title: "A DX7 bank came", text: `It is ${outcome}` }, this.clock());
    }));
    const timer = setInterval(() => this.refresh(), FRAME_MILLISECONDS);
    instrument.defer(() => {
      clearInterval(timer);
      return this.gestures.idle;
    });
  }

  get picture(): Picture {
    return this.draw(new Canvas());
  }

  draw(canvas: Canvas): Picture {
    const view = this.look();
    return { frame: drawMenu(this.state, view, canvas), dimmed: isIdle(this.state, view.now) };
  }

  /** Calls `watcher` with the picture now and whenever it changes. Gives the way to stop. */
  watch(watcher: (picture: Picture) => void): () => void {
    this.show();
    watcher(this.shown!);
    return this.watchers.add(watcher);
  }

  /** Resolves once the gesture has had its effect. Each waits for the last, so a fast turn loses no click. */
  async operate(gesture: EncoderGesture): Promise<void> {
    if (this.waiting >= MOST_GESTURES_WAITING) throw new Refusal("busy", "the encoder is being sent too much at once");
    this.waiting++;
    await this.gestures.take(() => this.perform(gesture).finally(() => this.waiting--));
  }

  private async perform(gesture: EncoderGesture): Promise<void> {
    if (mayOpenPatches(this.state.pages.at(-1), gesture)) await this.shelves.refresh();
    if (!("turn" in gesture)) this.gesture = Symbol();
    const view = this.look();
    const { state, action } = operate(this.state, gesture, view);
    this.state = state;
    if (action) {
      this.acting = true;
      const failure = await this.carryOutAsStep(action).then(() => undefined, (error: Error) => error.message);
      this.acting = false;
      this.state = finish(this.state, action, this.clock(), failure);
    }
    if (this.waiting === 1) this.refresh();
  }

  private carryOutAsStep(action: Action): Promise<unknown> {
    const { history } = this.instrument;
    if (action.type === "undo" || action.type === "redo") return history.go(action.type);
    const sets = action.type === "set" ? [action.id] : undefined;
    return history.during({ gesture: this.gesture, sets }, () => this.carryOut(action));
  }

  private async carryOut(action: Action): Promise<unknown> {
    const { sound, instrument: { demo, multi, multis, patches, setList, settings } } = this;
    switch (action.type) {
      case "set":
        return await sound.set({ [action.id]: action.value });
      case "order":
        return await sound.set(action.params);
      case "six_operators":
        return await sound.set(switchSixOperators(action.on, sound.patch.params));
      case "load":
        this.shelves.lastBank = action.bank;
        return await sound.load(await patches.get(action.name));
      case "save":
        return await sound.save({ name: action.name });
      case "choose_part":
        return this.choose(action.part);
      case "set_part":
        return await multi.change(sound.number, { settings: action.settings });
      case "add_part":
        return this.choose(await multi.add({ patch: await patches.get(action.name) }));
      case "remove_part":
        return await multi.remove(sound.number);
      case "load_multi":
        return await multi.load(await multis.get(action.name));
      case "save_multi":
        return await multi.save({ name: action.name });
      case "go":
        return await setList.goTo(action.entry);
      case "held_notes":
        return await settings.update({ held_notes: action.mode });
      case "channel":
        return await settings.update({ channel: action.channel });
      case "sync":
        return await settings.update(action.change);
      case "demo":
        return await (action.on ? demo.play() : demo.stop());
      case "panic":
        return await this.instrument.panic();
    }
  }

  private choose(part: number): void {
    this.sound = this.instrument.multi.part(part).sound;
  }

  /** Nothing is drawn while nobody watches. */
  private refresh(): void {
    if (this.watchers.size > 0) this.show();
    else this.look();
  }

  private show(): void {
    const { picture } = this;
    if (this.shown && samePicture(picture, this.shown)) return;
    this.shown = picture;
    this.watchers.emit(picture);
  }

  private look(): View {
    const view = this.view();
    // Until its own action has finished, the menu would take the change for somebody else's.
    if (!this.acting) this.state = observe(this.state, view);
    return view;
  }

  private view(): View {
    const { live, multi, multis, patches, playback, setList, settings } = this.instrument;
    // A part that has gone leaves the choice to the one in its place.
    this.choose(Math.min(this.sound.number, multi.parts.length));
    const { sound, shelves } = this;
    const state = live.state;
    // The engine may be a block ahead of `multi`, so the two lists can differ for a moment.
    const playing = multi.parts.map((_, index) => state.parts[index] ?? state.parts[0]);
    const { values, voices, token } = playing[sound.number - 1];
    // What only some pages need is worked out when they ask.
    return {
      now: this.clock(),
      part: sound.number,
      synth: { values, voices, token, meters: state.meters },
      multi: {
        name: multi.heading.name,
        parts: multi.parts.map((part, index) => partView(playing[index], part.sound)),
        get unsaved(): boolean {
          return multi.unsaved;
        },
      },
      demoPlays: playback.current?.name === DEMO_NAME,
      history: this.instrument.history.described,
      heldNotes: settings.values.held_notes,
      channel: settings.values.channel,
      sync: settings.values,
      cv: state.cv,
      get name(): string {
        return sound.patch.name;
      },
      get unsaved(): boolean {
        return sound.unsaved;
      },
      get macros(): readonly string[] {
        return sound.patch.macros ?? [];
      },
      get patches(): string[] {
        return patches.catalog.outlines.map(({ name }) => name);
      },
      get shelves(): View["shelves"] {
        return shelves.view;
      },
      get bank(): string | undefined {
        return shelves.bankOf(sound.patch.name);
      },
      get multis(): string[] {
        return multis.catalog.outlines.map(({ name }) => name);
      },
      get setList(): View["setList"] {
        return setList.described;
      },
    };
  }
}
