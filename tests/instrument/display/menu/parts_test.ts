import assert from "node:assert/strict";
import fc from "fast-check";
import { DEFAULT_PART, PART_FIELDS, type PartSettings } from "../../../../engine/multi/part_settings.ts";
import { isIdle } from "../../../../instrument/display/menu/machine.ts";
import { KEYBOARD_ROWS, MIXER_ROWS } from "../../../../instrument/display/menu/part_rows.ts";
import { isLit } from "../../../../io/oled/frame.ts";
import { MenuPlayer, part } from "../../../support/menu.ts";

const TRIO = [part("Bass", { channel: 1 }), part("Pad", { channel: 2 }, { unsaved: true }), part("Hat")];
const ENTRIES = [{ patch: "Glass" }, { multi: "Trio" }, { multi: "Lost", missing: true }];

const trio = () => new MenuPlayer().change({ multi: { name: "Trio", unsaved: false, parts: TRIO } }).withParts(TRIO);
const inParts = (...labels: string[]) => trio().press().choose("Parts", ...labels);
const many = (count: number) => Array.from({ length: count }, () => part("init"));
const settingsOf = ({ view }: MenuPlayer) => view.multi.parts[view.part - 1].settings;

/** Every line of the list on show. */
function wholeList(player: MenuPlayer): string[] {
  player.turn(-1000);
  return [...new Set(Array.from({ length: 30 }, () => player.turn(1).lines.slice(1)).flat())];
}

Deno.test("with one part, the main menu names no part, and ends with Parts, the demo and panic", () => {
  const lines = wholeList(new MenuPlayer().press());
  assert.deepEqual(lines.slice(0, 3), ["Edit sound", "Load patch", "Save patch"]);
  assert.deepEqual(lines.slice(8), [
    "CV monitor",
    "Parts",
    "Undo | nothing",
    "Redo | nothing",
    "Play demo",
    "All notes off",
  ]);
});

Deno.test("with several parts, the performance page shows the multi and the chosen part", () => {
  const player = trio().withParts(TRIO.with(2, part("Hat", { mute: true })), 2);
  assert.deepEqual(player.lines, ["Trio", "2 Pad * | ch 2", "1 | 2 | M", "Out"]);
  assert.deepEqual(player.screen.highlighted, ["2"]);
  player.change({ multi: { ...player.view.multi, unsaved: true }, setList: { entries: ENTRIES, position: 2 } });
  assert.equal(player.lines[0], "Trio * | 2/3");
  for (let count = 2; count <= 16; count++) {
    assert.equal(player.withParts(many(count), count).lines[2].split(" | ").length, count);
    assert.match(player.screen.highlighted.join(), new RegExp(`^1?${count % 10}$`));
  }
});

Deno.test("each part's meter rises with its louder side, evenly in decibels from -48", () => {
  const levels = [[1, 0], [0, 10 ** (-24 / 20)], [0.001, 0.001], [4, 4]];
  const { frame } =
    trio().withParts(levels.map(([left, right]) => part("init", {}, { meters: { left, right } }))).screen;
  const lit = (x: number) => Array.from({ length: 19 }, (_, row) => isLit(frame, x, 22 + row)).filter(Boolean).length;
  assert.deepEqual([8, 24, 40, 56].map(lit), [18, 9, 0, 18]);
});

Deno.test("pressing a part chooses it, and the pages that act on it say so", () => {
  const player = inParts("2 Pad *");
  assert.deepEqual([player.lines[0], player.actions], ["Part 2: Pad *", [{ type: "choose_part", part: 2 }]]);
  assert.deepEqual(player.hold().lines.slice(0, 4), ["Parts | Trio", "1 Bass", "2 Pad * | ✓", "3 Hat"]);
  assert.deepEqual(wholeList(player.hold()).slice(0, 3), [
    "Edit sound | part 2",
    "Load patch | part 2",
    "Save patch | part 2",
  ]);
  assert.equal(player.choose("Edit sound", "Filter", "Cutoff").lines[0], "Filter Cutoff | part 2");
  assert.equal(player.hold().hold().hold().choose("Save patch").lines[0], "Name: Pad_");
});

Deno.test("a patch that is loaded from a part's page leads back to that page", () => {
  const player = inParts("3 Hat", "Load patch", "Glass");
  assert.deepEqual([player.actions.at(-1), player.lines[0]], [{ type: "load", name: "Glass" }, "Part 3: Hat"]);
});

Deno.test("every setting of a part can be changed with the encoder alone", () => {
  const player = inParts("3 Hat", "Mute", "Solo", "Output", "Audio input", "CV for knobs");
  const clicks = {
    "Level": -7,
    "Pan": 15,
    "Send": 35,
    "Channel": 10,
    "Lowest key": 36,
    "Highest key": -67,
    "Lowest velocity": 19,
    "Highest velocity": -27,
    "Transpose": -12,
    "Fixed note": 61,
    "Choke group": 2,
  };
  for (const [label, turn] of Object.entries(clicks)) player.choose(label).turn(turn).press();
  player.choose("CV inputs", "Pair 3", "Pair 1").hold().choose("CV outputs", "Pair 2", "Pair 4", "Pair 2").hold();
  player.choose("Skipped keys", "A#2 (46)", "F#2 (42)", "A#2 (46)").hold();
  const expected: PartSettings = {
    level: -3.5,
    pan: 0.3,
    mute: true,
    solo: true,
    output: "direct",
    channel: 10,
    keys: [36, 60],
    velocities: [20, 100],
    transpose: -12,
    note: 60,
    choke: 2,
    input: true,
    cv_knobs: true,
    cv_in: [1, 3],
    cv_out: [4],
    send: 0.35,
    skip: [42],
  };
  assert.deepEqual(settingsOf(player), expected);
  assert.deepEqual(PART_FIELDS.filter((field) => `${expected[field]}` === `${DEFAULT_PART[field]}`), []);
  assert.deepEqual(wholeList(player).slice(2, 12), [
    "Level | -3.5 dB",
    "Pan | right 30",
    "Send | 35%",
    "Mute | on",
    "Solo | on",
    "Output | direct",
    "Channel | 10",
    "Lowest key | C2 (36)",
    "Highest key | C4 (60)",
    "Lowest velocity | 20",
  ]);
});

Deno.test("every value of a setting is allowed, and is shown whole on its page and in the list", () => {
  for (const { label, detents } of [...MIXER_ROWS, ...KEYBOARD_ROWS]) {
    const player = trio().withParts(many(16), 16).press().choose("Parts", "16 init", label).turn(-1000);
    const shown = new Set<string>();
    for (const _ of detents) {
      shown.add(player.lines[1]);
      assert.doesNotMatch([...player.lines, ...player.press().lines].join(), /…|undefined|NaN/);
      player.press().turn(1);
    }
    assert.equal(shown.size, detents.length, label);
  }
});

Deno.test("one end of a range stops at the other, and a turn that changes nothing asks for nothing", () => {
  const player = inParts("3 Hat", "Lowest key").turn(42).press().choose("Highest key").turn(-1000);
  assert.deepEqual(settingsOf(player).keys, [42, 42]);
  const { length } = player.actions;
  assert.equal(player.turn(-1).press().choose("Lowest key").turn(1).actions.length, length);
});

Deno.test("a spun encoder hurries a key, but not a channel", () => {
  assert.equal(inParts("3 Hat", "Lowest key").turn(1, true).lines[1], "F-1 (5)");
  assert.equal(inParts("3 Hat", "Channel").turn(1, true).lines[1], "1");
});

Deno.test("a jack says which part has it", () => {
  const parts = [part("Bass"), part("Pad", { cv_in: [2] }), part("Hat", { cv_in: [3] })];
  const owners = (label: string) =>
    trio().withParts(parts).press().choose("Parts", label, "CV inputs").lines.slice(1, 4);
  assert.deepEqual(owners("1 Bass"), ["Pair 1 | by default", "Pair 2 | part 2", "Pair 3 | part 3"]);
  assert.deepEqual(owners("2 Pad"), ["Pair 1 | off", "Pair 2 | on", "Pair 3 | part 3"]);
});

Deno.test("a part is added with a patch and its page opens, unless that fails or there are sixteen", () => {
  const player = inParts("Add part", "Glass");
  assert.deepEqual([player.actions, player.lines[0]], [[{ type: "add_part", name: "Glass" }], "Part 4: Glass"]);
  player.failure = "the patch has gone";
  assert.equal(player.hold().choose("Add part", "init").press().lines[0], "Parts | Trio");
  assert.ok(wholeList(player.withParts(many(15))).includes("Add part"));
  assert.ok(!wholeList(player.withParts(many(16))).includes("Add part"));
});

Deno.test("removing a part asks first and starts on no, and the only part cannot be removed", () => {
  const player = inParts("3 Hat", "Remove part");
  assert.deepEqual([player.lines[0], player.press().lines[0]], ["Remove part 3?", "Part 3: Hat"]);
  player.press().choose("Yes, remove it");
  assert.deepEqual(player.actions.slice(1), [{ type: "remove_part" }]);
  assert.deepEqual(player.lines.slice(0, 4), ["Parts | Trio", "1 Bass", "2 Pad * | ✓", "Add part"]);
  assert.equal(wholeList(new MenuPlayer().press().choose("Parts", "1 init")).at(-1), "CV outputs");
});

Deno.test("multis are loaded and saved, and only a multi's name is taken for one", () => {
  assert.deepEqual(inParts("Load multi").lines, ["Load multi", "None has been saved"]);
  const saved = inParts("Save multi").change({ patches: ["Trio"] }).press();
  assert.deepEqual([saved.actions, saved.lines], [[{ type: "save_multi", name: "Trio" }], ["Saved", "Trio"]]);

  const player = inParts().change({ multis: ["Duo", "trio"] }).choose("Save multi").press();
  assert.deepEqual([player.lines[0], player.actions], ["Replace Trio?", []]);
  player.choose("Yes, replace it").wait(2).press().choose("Parts", "Load multi", "Duo");
  assert.deepEqual(player.actions, [{ type: "save_multi", name: "Trio" }, { type: "load_multi", name: "Duo" }]);
  assert.deepEqual(player.state.pages, []);
});

Deno.test("the set list is stepped through a press at a time, or gone into at any entry", () => {
  const player = inParts("Set list");
  assert.deepEqual(player.lines, ["Set list", "It has no entries"]);
  player.change({ setList: { entries: ENTRIES, position: null } });
  assert.deepEqual(player.lines, ["Set list", "Next | Glass", "Previous", "Go to entry"]);
  player.press().press().change({ setList: { entries: ENTRIES, position: 2 } });
  assert.deepEqual(player.lines, ["Trio | 2/3", "Next", "Previous | Glass", "Go to entry"]);
  assert.deepEqual(player.choose("Previous", "Go to entry").lines.slice(1), [
    "1 Glass",
    "2 Trio | ✓",
    "3 Lost | missing",
  ]);
  assert.deepEqual(
    player.choose("1 Glass").actions,
    ["next", "next", "previous", 1].map((entry) => ({ type: "go", entry })),
  );
});

Deno.test("held notes flips between follow and keep", () => {
  const player = inParts("Held notes").change({ heldNotes: "keep" });
  assert.equal(player.lines.at(-1), "Held notes | keep");
  assert.deepEqual(player.press().actions, ["keep", "follow"].map((mode) => ({ type: "held_notes", mode })));
});

Deno.test("the values of another part with the same patch are not shown as a knob's", () => {
  const [player, edited] = [trio(), new MenuPlayer().set({ "op2.level": 0.5 })];
  assert.equal(player.change({ part: 2 }, edited.view.synth).lines[0], "Trio");
});

Deno.test("a key on any part keeps the display from dimming", () => {
  const { state, view } = trio().wait(61).withParts(TRIO.with(2, part("Hat", {}, { played: true })));
  assert.ok(!isIdle(state, view.now));
});

Deno.test("no gestures, names or changes of parts draw off the screen or ask for a setting that is not allowed", () => {
  const step = fc.oneof(
    { weight: 4, arbitrary: fc.record({ turn: fc.integer({ min: -12, max: 12 }), fast: fc.boolean() }) },
    { weight: 4, arbitrary: fc.record({ press: fc.constantFrom("short", "short", "long") }) },
    { weight: 1, arbitrary: fc.integer({ min: 1, max: 16 }) },
  );
  const name = fc.string({ unit: "grapheme", minLength: 1, maxLength: 100, size: "max" });
  fc.assert(
    fc.property(name, fc.array(step, { maxLength: 60, size: "max" }), (name, steps) => {
      const setList = { entries: [{ multi: name }, { patch: name, missing: true }], position: 1 };
      const player = inParts().change({
        multi: { name, unsaved: true, parts: TRIO },
        multis: [name],
        setList,
        channel: 16,
      });
      for (const each of steps) {
        if (typeof each === "number") player.withParts(Array(each).fill(part(name, { channel: 16, solo: true })));
        else player.do(each);
        assert.ok(player.screen.frame.some(Boolean));
      }
    }),
    { seed: 1, numRuns: 40 },
  );
});

Deno.test("the list of keys opens on the first that is skipped, and has those outside the range", () => {
  const opened = (settings: Partial<PartSettings>) =>
    new MenuPlayer().withParts([part("Toms", settings)]).press().choose("Parts", "1 Toms", "Skipped keys");
  assert.deepEqual(opened({}).screen.highlighted, ["C4 (60)", "plays"]);
  const toms = opened({ keys: [41, 43], skip: [42, 90] });
  assert.deepEqual(toms.screen.highlighted, ["F#2 (42)", "skipped"]);
  assert.deepEqual(toms.lines.slice(3), ["G2 (43) | plays", "F#6 (90) | skipped"]);
  assert.deepEqual(toms.hold().screen.highlighted, ["Skipped keys", "2 keys"]);
});
