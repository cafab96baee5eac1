import assert from "node:assert/strict";
import fc from "fast-check";
import { effectOrder } from "../../../../engine/parameters/effect_order.ts";
import { groupTitle, type Parameter, PARAMETERS } from "../../../../engine/parameters/table.ts";
import { INIT_VALUES } from "../../../../engine/parameters/values.ts";
import { detentsOf } from "../../../../instrument/display/menu/detents.ts";
import { isIdle } from "../../../../instrument/display/menu/machine.ts";
import { sectionOf } from "../../../../instrument/display/menu/six_operators.ts";
import { fullName, labelOf } from "../../../../instrument/display/menu/wording.ts";
import { MenuPlayer, voice } from "../../../support/menu.ts";

const inMenu = (...labels: string[]) => new MenuPlayer().press().choose(...labels);

function pathTo(row: Parameter): string[] {
  const [title, section] = [groupTitle(row.group), sectionOf(row)];
  if (row.multi) return ["Parts", title];
  if (row.group.startsWith("macro")) return ["Edit sound", "Macros"];
  return ["Edit sound", ...row.group.startsWith("mod") ? ["Matrix"] : [], title, ...section ? [section] : []];
}

/**
 * The parameters of each list, and a player who has opened it. The six operators' own switch has its own tests, as do
 * the places of the effects.
 */
function* everyList(): Generator<[rows: Parameter[], player: MenuPlayer]> {
  const rows = PARAMETERS.filter(({ id }) => id !== "dx.on" && !id.endsWith(".place"));
  for (const list of Map.groupBy(rows, (row) => `${row.group} ${sectionOf(row)}`).values()) {
    const { group } = list[0];
    // The matrix lists its rows up to the last that is in use.
    const lastRoute = group.startsWith("mod") ? { "mod16.via": "lfo1" } : {};
    const player = new MenuPlayer().set({ "dx.on": group.startsWith("dx"), ...lastRoute }, 2).press();
    yield [list, player.choose(...pathTo(list[0]))];
  }
}

function assertWhole(player: MenuPlayer): void {
  assert.doesNotMatch(player.lines.join("\n"), /…|undefined|NaN/);
}

Deno.test("every parameter can be reached and changed with the encoder alone, and no other changes with it", () => {
  for (const [rows, player] of everyList()) {
    const [title] = player.lines;
    for (const row of rows) {
      const before = player.view.synth.values;
      player.choose(row.group.startsWith("macro") ? fullName(row) : labelOf(row));
      if (row.kind === "target") player.choose("Filter", "Resonance");
      else if (row.kind !== "switch") player.turn(INIT_VALUES[row.slot] === detentsOf(row).at(-1) ? -1 : 1).press();
      const changed = PARAMETERS.filter(({ slot }) => player.view.synth.values[slot] !== before[slot]);
      assert.deepEqual(changed.map(({ id }) => id), [row.id]);
      assert.equal(player.lines[0], title);
    }
  }
});

Deno.test("no parameter's name or value is cut short, in its list or as a knob shows it", () => {
  for (const [rows, list] of everyList()) {
    const home = new MenuPlayer();
    for (const row of rows) {
      const ends = row.kind === "range" ? [row.min, ...detentsOf(row).slice(1, 3), row.max] : row.choices;
      for (const value of row.kind === "target" && !row.group.endsWith("1") ? [] : ends) {
        assertWhole(home.set({ [row.id]: value }));
        assertWhole(list.set({ [row.id]: value }).wait(2));
      }
      list.turn(1);
    }
  }
});

Deno.test("no two parameters go by the same name", () => {
  assert.equal(new Set(PARAMETERS.map((row) => fullName(row))).size, PARAMETERS.length);
});

Deno.test("the performance page shows the patch, each voice's note and loop, and the level", () => {
  const sharp = { pll: { locked: false, hz: 500, target: 440 } };
  const player = new MenuPlayer().set({ "pll.on": true }, 2).change({ name: "Glass", unsaved: true, channel: 3 }, {
    voices: [voice(60), voice(70, sharp), voice(null), voice(21)],
    meters: { left: 0.1, right: 0.5, input: 0 },
  });
  assert.deepEqual(player.lines, [
    "Glass * | ch 3",
    "Note | C4 | A#4 | - | A0",
    "Env",
    "PLL | lock | high | - | lock",
    "Out | -6 dB",
  ]);
  for (let count = 5; count <= 16; count++) {
    player.change({}, { voices: Array.from({ length: count }, () => voice(60, sharp)) });
    assert.equal(player.lines[1], `Note | ${count} of ${count} voices`);
  }
});

Deno.test("turning on the performance page browses the patches, and only a press loads one", () => {
  const player = new MenuPlayer().turn(1);
  assert.deepEqual([player.screen.highlighted, player.actions], [["Glass"], []]);
  assert.deepEqual(player.press().actions, [{ type: "load", name: "Glass" }]);
  assert.deepEqual(player.state.pages, []);
});

Deno.test("a long press goes back one page, to where the cursor was", () => {
  const player = inMenu("Edit sound", "Filter", "Cutoff");
  assert.deepEqual([1, 2, 3].map(() => player.hold().screen.highlighted[0]), ["Cutoff", "Filter", "Edit sound"]);
  assert.deepEqual([player.hold().hold().lines[0], player.actions], ["init", []]);
});

Deno.test("a spun encoder hurries a continuous value, but not a list or a count", () => {
  assert.equal(inMenu("Edit sound", "PLL", "Mix").turn(-1, true).lines[1], "0.95");
  assert.equal(inMenu("Edit sound", "PLL", "Multiplier").turn(1, true).lines[1], "5");
  assert.equal(inMenu().turn(1, true).screen.highlighted[0], "Load patch");
});

Deno.test("a patch is named letter by letter, and saved", () => {
  const player = inMenu("Save patch");
  const type = (...keys: string[]) => {
    for (const key of keys) {
      for (let clicks = 0; player.screen.highlighted[0] !== key; clicks++) {
        assert.ok(clicks < 50 && player.turn(1), key);
      }
      player.press();
    }
  };
  type("Clear", "Save", "a/A", "B", "a/A", "e", "x", "Erase", "l", "l", "␣", "2", "␣");
  assert.deepEqual([player.lines[0], player.actions], ["Name: Bell 2 _", []]);
  type("Save");
  assert.deepEqual([player.actions, player.lines], [[{ type: "save", name: "Bell 2" }], ["Saved", "Bell 2"]]);
  assert.equal(player.wait(2).lines[0], "init");
});

Deno.test("saving under a name that is taken asks first, and starts on no", () => {
  const player = new MenuPlayer().change({ name: "GLASS" }).press().choose("Save patch").press();
  assert.equal(player.lines[0], "Replace GLASS?");
  assert.deepEqual([player.press().lines[0], player.actions], ["Name: GLASS_", []]);
  assert.deepEqual(player.press().choose("Yes, replace it").actions, [{ type: "save", name: "GLASS" }]);
});

Deno.test("a save that fails says why, and keeps the name that was typed", () => {
  const player = inMenu("Save patch").turn(1).press().turn(-1);
  player.failure = "the disk is full";
  assert.deepEqual(player.press().lines, ["That did not work", "the disk is full"]);
  assert.deepEqual([player.press().lines[0], player.actions.length], ["Name: inita_", 1]);
});

Deno.test("the MIDI channel, the CTL knobs' targets and panic are in the main menu", () => {
  const player = inMenu("MIDI channel", "Channel 16", "CTL 2", "Echo", "Time", "CTL 1", "none", "All notes off");
  assert.deepEqual(player.actions, [
    { type: "channel", channel: 16 },
    { type: "set", id: "ctl2.target", value: "echo.time" },
    { type: "set", id: "ctl1.target", value: "none" },
    { type: "panic" },
  ]);
});

Deno.test("the clock to follow and what is sent are set from the menu", () => {
  const { actions } = inMenu("Clock and MIDI out", "Follow", "Send clock", "Send arpeggio");
  assert.deepEqual(
    actions,
    [{ clock: "jack" }, { send_clock: true }, { send_notes: true }].map((change) => ({ type: "sync", change })),
  );
});

Deno.test("the CV monitor follows the voltages", () => {
  const player = inMenu("CV monitor").change({ cv: { inputs: { fm1: -9.999, ctl1: -0.001 }, outputs: { gate: 5 } } });
  assert.deepEqual(player.lines.slice(1), ["In fm1 | -10.00", "In ctl1 | 0.00", "Out gate | 5.00"]);
});

Deno.test("a knob's value shows for a moment, and over a menu takes only the heading", () => {
  const home = new MenuPlayer().set({ "op2.attack": 0.25, "op3.attack": 0.25, "amp.attack": 0.25 });
  assert.deepEqual(home.wait(1).lines, ["Amp Attack", "250 ms"]);
  assert.equal(home.wait(1).lines[0], "init");
  assert.deepEqual(inMenu().set({ "op2.level": 0.5 }).lines.slice(0, 2), ["Op 2 Level | 0.50", "Edit sound"]);
});

Deno.test("neither a patch's load nor the menu's own change is shown as a knob's", () => {
  assert.equal(new MenuPlayer().set({ "op2.level": 0.5 }, 2).lines[0], "init");
  assert.equal(inMenu("Edit sound", "PLL", "Switch").lines[0], "PLL");
});

Deno.test("it dims after a minute, unless a key, a knob or the encoder is touched", () => {
  const idle = (player: MenuPlayer) => isIdle(player.state, player.view.now);
  assert.deepEqual([idle(new MenuPlayer().wait(59)), idle(new MenuPlayer().wait(61))], [false, true]);
  assert.ok(!idle(new MenuPlayer().wait(61).hold()));
  assert.ok(!idle(new MenuPlayer().wait(61).set({ "pll.mix": 0 })));
  assert.ok(!idle(new MenuPlayer().wait(61).change({}, { voices: [voice(60)] })));
});

Deno.test("the cursor stays on a list that shrinks under it", () => {
  const player = new MenuPlayer().turn(9).change({ patches: ["default", "init"] });
  assert.deepEqual(player.press().actions, [{ type: "load", name: "init" }]);
});

Deno.test("no run of gestures and no name draws off the screen or asks for a value that is not allowed", () => {
  const gesture = fc.oneof(
    fc.record({ turn: fc.integer({ min: -12, max: 12 }), fast: fc.boolean() }),
    fc.record({ press: fc.constantFrom("short", "short", "long") }),
  );
  const name = fc.string({ unit: "grapheme", minLength: 1, maxLength: 100, size: "max" });
  fc.assert(
    fc.property(name, fc.array(gesture, { maxLength: 40, size: "max" }), (name, gestures) => {
      const player = new MenuPlayer().change({ name, patches: [name, "init"], channel: 16 });
      for (const each of gestures) assert.ok(player.do(each).screen.frame.some(Boolean));
    }),
    { seed: 1, numRuns: 40 },
  );
});

Deno.test("macros that are named or routed stand in the main menu, and go by their names everywhere", () => {
  const player = new MenuPlayer().change({ macros: ["", "Tone"] }).set({ "mod1.via": "macro4" }, 2).press();
  assert.deepEqual(player.lines.slice(3), ["Save patch", "Tone | 0.00", "Macro 4 | 0.00"]);
  assert.deepEqual(player.choose("Tone").turn(2).lines, ["Tone", "0.02"]);
  assert.deepEqual(player.press().choose("CTL 1", "Tone").screen.highlighted, ["CTL 1", "Tone"]);
  assert.deepEqual(player.actions, [
    { type: "set", id: "macro2.value", value: 0.02 },
    { type: "set", id: "ctl1.target", value: "macro2.value" },
  ]);
  player.set({ "mod1.source": "macro2" }, 3);
  assert.equal(player.choose("Edit sound", "Matrix", "Mod 1").lines[1], "Source | Tone");
  assert.equal(player.set({ "macro2.value": 1 }).lines[0], "Tone | 1.00");
});

Deno.test("an effect is picked up, carried along the chain and put down", () => {
  const player = inMenu("Edit sound", "Effect order").turn(4);
  assert.deepEqual([player.screen.highlighted, player.actions], [["5 Echo", "off"], []]);
  assert.deepEqual(player.press().turn(-1).turn(-9).turn(-1).turn(1).lines.slice(0, 4), [
    "Turn to move it",
    "1 Wah | off",
    "2 Echo | ↑↓",
    "3 Distortion | off",
  ]);
  player.press().turn(1);
  assert.deepEqual(effectOrder(player.view.synth.values), ["wah", "echo", "distortion", "phaser", "bbd", "reverb"]);
  assert.deepEqual([player.lines[0], player.actions.length], ["Press to move one", 3]);
  assert.deepEqual(player.hold().lines.slice(3), ["Effect order", "Wah | off", "Echo | off"]);
  assert.doesNotMatch(player.choose("Reverb").turn(99).lines.join(), /Place/);
});

Deno.test("the matrix is one line of Edit sound, and lists one row past the last in use", () => {
  const player = inMenu("Edit sound", "Matrix");
  assert.deepEqual(player.lines, ["Matrix", "Mod 1 | none"]);
  player.set({ "mod2.target": "filter.cutoff" }, 2);
  assert.deepEqual(player.lines.slice(1), ["Mod 1 | none", "Mod 2 | Filter Cutoff", "Mod 3 | none"]);
  assert.deepEqual(player.hold().lines.slice(2, 5), ["Macros", "Matrix | 1 of 16", "Arpeggio | off"]);
});

Deno.test("Hertz takes the place of Ratio while an operator is fixed", () => {
  const player = inMenu("Edit sound", "Carrier");
  assert.deepEqual(player.lines.slice(2, 4), ["Ratio | 1", "Fixed | off"]);
  assert.deepEqual(player.choose("Fixed").lines.slice(2, 4), ["Hertz | 440 Hz", "Fixed | on"]);
});
