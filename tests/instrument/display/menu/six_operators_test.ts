import assert from "node:assert/strict";
import { KNOB_NAMES, knobCurve, knobSlots } from "../../../../engine/parameters/knobs.ts";
import { PARAMETERS } from "../../../../engine/parameters/table.ts";
import { paramsFromValues, withoutInitValues } from "../../../../engine/patch/patch.ts";
import { isLit } from "../../../../io/oled/frame.ts";
import { MenuPlayer } from "../../../support/menu.ts";

const sixOperators = (params = {}) => new MenuPlayer().set({ "dx.on": true, ...params }, 2);
const editing = (params, ...labels: string[]) => sixOperators(params).press().choose("Edit sound", ...labels);
const changed = (player: MenuPlayer) => withoutInitValues(paramsFromValues(player.view.synth.values));

/** The labels of the open list, from its top to its end. */
function labels(player: MenuPlayer): string[] {
  const seen = new Set([player.turn(-1000).screen.highlighted[0]]);
  for (let clicks = 0; clicks < 60; clicks++) seen.add(player.turn(1).screen.highlighted[0]);
  return [...seen];
}

Deno.test("a three-operator sound has one item for the six, and one switch in it", () => {
  const player = new MenuPlayer().press().choose("Edit sound");
  assert.deepEqual(labels(player).slice(1, 7), [
    "Algorithm",
    "Carrier",
    "Operator 2",
    "Operator 3",
    "Six ops",
    "Sub pulse",
  ]);
  assert.deepEqual(player.choose("Six ops").lines, ["Six ops", "Switch | off"]);
});

Deno.test("the switch moves the amp aside and back, and the cursor stays on its group", () => {
  const player = new MenuPlayer().press().choose("Edit sound", "Six ops", "Switch");
  assert.deepEqual(changed(player), { "dx.on": true, "amp.attack": 0, "amp.release": 20, "amp.velocity": 0 });
  assert.deepEqual(player.lines.slice(0, 3), ["Six ops", "Switch | on", "Algorithm | 1"]);
  assert.equal(player.hold().screen.highlighted[0], "Six ops");
  assert.deepEqual(labels(player).slice(0, 3), ["Voices", "Six ops", "DX op 1"]);
  assert.deepEqual(changed(player.choose("Six ops", "Switch")), {});
  assert.equal(player.hold().screen.highlighted[0], "Six ops");
});

Deno.test("a target is chosen from the source that plays, and one already chosen stays in the list", () => {
  const offered = (player: MenuPlayer) =>
    labels(player.press().choose("CTL 1")).filter((text) => /\bop|Carrier/i.test(text));
  assert.deepEqual(offered(new MenuPlayer()), ["Carrier", "Operator 2", "Operator 3"]);
  const six = ["Six ops", ...[1, 2, 3, 4, 5, 6].map((operator) => `DX op ${operator}`)];
  assert.deepEqual(offered(sixOperators({ "ctl1.target": "op3.level" })), ["Operator 3", ...six]);
});

Deno.test("an operator shows its ratio or its hertz, its level, and where it goes", () => {
  const params = {
    "dx.algorithm": 22,
    "dx2.coarse": 14,
    "dx2.level": 58,
    "dx3.fixed": true,
    "dx3.coarse": 2,
    "dx4.on": false,
  };
  assert.deepEqual(editing(params).turn(3).lines.slice(2), [
    "DX op 1 | ×1.00, 99",
    "DX op 2 | ×14.00, 58",
    "DX op 3 | 100.0 Hz, 0",
    "DX op 4 | off",
  ]);
  assert.deepEqual(editing(params, "DX op 3", "Fine").turn(64).lines, ["DX3 Fine", "436.5 Hz", "coarse 2, fine 64"]);
  assert.equal(editing(params, "DX op 1", "Coarse").turn(-1).lines[1], "×0.50");
  assert.equal(editing(params, "DX op 1", "Break pt").lines[1], "C4");
  assert.deepEqual([1, 6].map((n) => editing(params, `DX op ${n}`).lines[0]), ["Op 1: carrier", "Op 6: into 3, 4, 5"]);
});

Deno.test("every algorithm is drawn whole and unlike the others, with its carriers in reverse below", () => {
  // From the chart on a DX7's panel.
  const carriers =
    "13 13 14 14 135 135 13 13 13 14 14 13 13 13 13 1 1 1 145 124 1245 1345 1245 12345 12345 124 124 136 " +
    "1235 1236 12345 123456";
  const player = editing({}, "Six ops", "Algorithm");
  const diagrams = carriers.split(" ").map((heard) => {
    const { highlighted, lines, texts, frame } = player.screen;
    assert.equal(highlighted.join(""), heard);
    assert.equal(lines.at(-1)!.replaceAll(" | ", ""), heard);
    assert.equal(texts.filter(({ left }) => left > 24).map(({ text }) => text).sort().join(""), "123456");
    assert.ok(Array.from({ length: 16 }, (_, y) => !isLit(frame, 0, 48 + y)).every(Boolean), "it wraps round the edge");
    player.turn(1);
    return frame.filter((_, at) => at % 128 > 24).join();
  });
  assert.equal(new Set(diagrams).size, 32);
});

Deno.test("each of the six fixed knobs says what it does to a six-operator voice", () => {
  const shown = KNOB_NAMES.slice(0, 6).map((_, knob) => {
    const player = sixOperators();
    const [slot] = knobSlots(knob, player.view.synth.values);
    return player.set({ [PARAMETERS[slot].id]: knobCurve(knob, knob % 2, slot) }).lines;
  });
  assert.deepEqual(shown, [
    ["DX Brightness", "-1.00", "depth of all modulators"],
    ["DX Edge", "+1.00", "depth of even modulators"],
    ["DX Ratio 1", "/5", "pitch of odd modulators"],
    ["DX Ratio 2", "×5", "pitch of even modulators"],
    ["DX Attack", "-1.00", "time of every attack"],
    ["DX Release", "+1.00", "time of every release"],
  ]);
});
