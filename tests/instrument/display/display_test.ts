import assert from "node:assert/strict";
import { INIT } from "../../../engine/patch/patch.ts";
import { Display } from "../../../instrument/display/display.ts";
import { Api } from "../../support/api.ts";
import { bankMessage, packedBank } from "../../support/dx7_messages.ts";
import { MenuPlayer, ReadCanvas } from "../../support/menu.ts";
import { until } from "../../support/until.ts";

/** Works the encoder of a running instrument, by reading its screen. */
class Player {
  now = 0;
  private readonly display: Display;

  constructor(api: Api) {
    this.display = new Display(api.instrument, () => this.now);
  }

  get screen(): ReadCanvas {
    const canvas = new ReadCanvas();
    this.display.draw(canvas);
    return canvas;
  }

  turn = (turn: number) => this.display.operate({ turn });
  press = () => this.display.operate({ press: "short" });

  /** Goes back to the performance page, and lets a value or a message that covers it pass. */
  async home(): Promise<void> {
    for (let page = 0; page < 6; page++) await this.display.operate({ press: "long" });
    this.now += 2;
  }

  /** Opens the menu, and then presses on each label in turn. */
  async open(...labels: string[]): Promise<void> {
    await this.home();
    await this.press();
    await this.choose(...labels);
  }

  async choose(...labels: string[]): Promise<void> {
    for (const label of labels) {
      await this.turn(-1000);
      for (let clicks = 0; this.screen.highlighted[0] !== label; clicks++) {
        assert.ok(clicks < 100, `no "${label}" in ${this.screen.lines}`);
        await this.turn(1);
      }
      await this.press();
    }
  }
}

Deno.test("the menu works the parts of a running instrument", async ({ step }) => {
  await using api = await Api.start({ start: { patch: INIT } });
  const { multi, settings, setList } = api.instrument;
  const player = new Player(api);
  const names = () => multi.parts.map(({ sound }) => sound.patch.name);

  await step("with one part, the first page is the page of voices", () => {
    assert.deepEqual(player.screen.frame, new MenuPlayer().screen.frame);
  });

  await step("a part is added, and its page opens", async () => {
    await player.open("Parts", "Add part", "Marimba");
    assert.deepEqual(names(), ["init", "Marimba"]);
    assert.equal(player.screen.lines[0], "Part 2: Marimba");
  });

  await step("the mixer and the keys are the chosen part's", async () => {
    await player.choose("Level");
    await player.turn(-6);
    await player.press();
    await player.choose("Output", "Lowest key");
    await player.turn(60);
    const { level, output, keys } = multi.part(2).settings;
    assert.deepEqual([level, output, keys, multi.part(1).settings.level], [-3, "direct", [60, 127], 0]);
  });

  await step("loading and editing a sound reach the chosen part, and the volume is everybody's", async () => {
    await player.open("Load patch", "Tine piano");
    assert.deepEqual(names(), ["init", "Tine piano"]);
    await player.open("CTL 1");
    await player.turn(1);
    await player.press();
    await player.turn(1);
    await player.press();
    assert.deepEqual(multi.parts.map(({ sound }) => sound.unsaved), [false, true]);
    await player.open("Load patch", "Tine piano");
    await player.open("Volume");
    await player.turn(-1);
    await player.turn(-1);
    assert.equal(api.instrument.sound.playerParams["master.volume"], -2);
  });

  await step("the multi is saved, and loaded again", async () => {
    await player.open("Parts", "Save multi");
    await player.press();
    assert.equal(player.screen.lines[0], "Saved");
    const { name } = multi.heading;
    await player.open("Parts", "2 Tine piano", "Remove part", "Yes, remove it");
    assert.deepEqual(names(), ["init"]);
    await player.open("Parts", "Load multi", name);
    assert.deepEqual([names(), multi.unsaved], [["init", "Tine piano"], false]);
  });

  await step("the chosen part stays chosen when a client removes one before it", async () => {
    await api.ok("POST /api/multi/parts", { patch: "Marimba" });
    await player.open("Parts", "3 Marimba");
    await api.ok("DELETE /api/multi/parts/1");
    assert.equal(player.screen.lines[0], "Part 2: Marimba");
  });

  await step("the set list is stepped through, and held notes are kept", async () => {
    const entries = [{ multi: multi.heading.name }, { patch: "Gone" }, { patch: "Marimba" }];
    await api.ok("PUT /api/set_list", { entries });
    await player.open("Parts", "Set list", "Next");
    await until(() => setList.described.position === 1);
    assert.equal(player.screen.lines[1], "Next | Marimba");
    await player.press();
    await until(() => setList.described.position === 3);
    assert.deepEqual(names(), ["Marimba"]);
    await player.open("Parts", "Held notes");
    assert.equal(settings.values.held_notes, "keep");
    await player.home();
    assert.equal(player.screen.lines[0], "Marimba | 3/3");
  });
});

Deno.test("the menu works six operators and banks on a running instrument", async ({ step }) => {
  await using api = await Api.start({ start: { patch: INIT } });
  const { sound, imports, multi } = api.instrument;
  const player = new Player(api);

  await step("the switch leaves the ending to the operators", async () => {
    await player.open("Edit sound", "Six ops", "Switch");
    assert.deepEqual([sound.patch.params["dx.on"], sound.patch.params["amp.release"]], [true, 20]);
    assert.deepEqual(player.screen.lines.slice(0, 2), ["Six ops", "Switch | on"]);
  });

  await step("a bank that comes by MIDI is announced", async () => {
    await api.ok("POST /api/midi", { bytes: bankMessage(packedBank("KEYS")) });
    assert.match(player.screen.lines.join(" "), /^A DX7 bank came It is kept as "MIDI bank", with 32 new voices/);
  });

  await step("its voices stand in the bank alone, in their order, and the list stays open to step on", async () => {
    await player.open("Load patch");
    await player.turn(1000);
    assert.doesNotMatch(player.screen.lines.join(), /KEYS/);
    await player.choose("Banks", "MIDI bank", "9 KEYS 9");
    await player.turn(1);
    await player.press();
    assert.deepEqual([sound.patch.name, player.screen.highlighted], ["KEYS 10", ["10 KEYS 10", "✓"]]);
  });

  await step("a turn on the performance page goes on in the same bank, though another has the voice too", async () => {
    const reversed = Array.from(
      { length: 32 },
      (_, place) => packedBank("KEYS").slice(128 * (31 - place)).slice(0, 128),
    );
    await imports.add(Uint8Array.from(bankMessage(reversed.flat())), { name: "Backwards.syx" });
    await player.home();
    await player.turn(1);
    assert.deepEqual([player.screen.lines[0], player.screen.highlighted], ["MIDI bank", ["11 KEYS 11"]]);
  });

  await step("a new part can take a voice from a bank", async () => {
    await player.open("Parts", "Add part", "Banks", "Backwards", "1 KEYS 32");
    assert.deepEqual([multi.part(2).sound.patch.name, player.screen.lines[0]], ["KEYS 32", "Part 2: KEYS 32"]);
  });
});

Deno.test("the menu works the macros, the order, the hall and the demo of a running instrument", async () => {
  await using api = await Api.start({ start: { patch: { ...INIT, name: "Mine", macros: ["Tone"] } } });
  const { multi, playback } = api.instrument;
  const player = new Player(api);
  await player.open("Tone");
  await player.turn(5);
  await player.open("Edit sound", "Effect order", "6 Reverb");
  await player.turn(-5);
  assert.equal(player.screen.lines[1], "1 Reverb | ↑↓");
  await player.open("Parts", "Hall", "Size");
  await player.turn(10);
  const before = multi.whole;
  const { params } = before.parts[0].patch;
  assert.deepEqual([params["macro1.value"], params["reverb.place"], before.params], [0.05, 1, { "hall.size": 0.6 }]);

  await player.open("Play demo");
  assert.ok(playback.current && multi.parts.length > 1);
  await player.open("Stop demo");
  assert.deepEqual([playback.current, multi.whole], [null, before]);
});
