/** The table as a later release might have it. It is changed before anything that derives from it is loaded. */
import assert from "node:assert/strict";
import { MODULATION_GROUPS } from "../../engine/parameters/modulation_rows.ts";
import { amount } from "../../engine/parameters/row.ts";

const group = (id: string) => MODULATION_GROUPS.find((group) => group.id === id)!;
const { division } = group("arp").rows;
const RELEASED = division.choices;
Object.assign(division, {
  choices: [...RELEASED, "1/32t", "1/64"],
  amounts: [...division.amounts, 1 / 12, 1 / 16],
  span: 16,
});
Object.assign(group("lfo2"), { shown: { while: "arp.on", is: true } });

const { describeParameters, Synth } = await import("../../engine/mod.ts");
const { GROUPS, parameter, placeRows } = await import("../../engine/parameters/table.ts");
const { control, nrpn } = await import("../support/playing.ts");
const { MenuPlayer } = await import("../support/menu.ts");
const { Api } = await import("../support/api.ts");

Deno.test("a list of choices that has grown keeps its NRPN values, and increment reaches the new ones", () => {
  const synth = new Synth();
  const after = (...actions) => (synth.send(actions.flat().map(({ event }) => event)), synth.get("arp.division"));
  const { number } = parameter("arp.division");
  for (let value = 0; value < 16384; value += 43) {
    assert.equal(after(nrpn(0, number, value >> 7, value & 127)), RELEASED[Math.round(value / 16383 * 15)]);
  }
  assert.equal(after(nrpn(0, number, 127)), "1/32");
  assert.deepEqual([96, 96, 96, 97].map((step) => after(control(0, step, 0))), ["1/32t", "1/64", "1/64", "1/32t"]);
  assert.equal(describeParameters().find(({ id }) => id === "arp.division").span, 16);
});

Deno.test("a later release's rows take slots after the old ones, whatever their groups", () => {
  const [old, added] = [amount("Old", 0, ""), { ...amount("New", 0, ""), since: 2 }];
  const rows = placeRows([
    { number: 64, id: "a", title: "", rows: { x: added } },
    { number: 1, id: "b", title: "", rows: { x: old, y: added } },
    { number: 2, id: "c", title: "", rows: { x: old } },
  ]);
  assert.deepEqual(rows.map(({ id, slot, number }) => [id, slot, number]), [
    ["b.x", 0, 128],
    ["c.x", 1, 256],
    ["a.x", 2, 8192],
    ["b.y", 3, 129],
  ]);
});

Deno.test("what is newer than the first release says so, and a new group's number is 64 or more", () => {
  const rows = describeParameters().map(({ id }) => parameter(id));
  const first = rows.filter(({ since }) => !since);
  assert.equal(first.length, 176);
  assert.deepEqual(
    rows.filter(({ group, number }) => number < 64 * 128 && !first.some((row) => row.group === group)),
    [],
  );
});

Deno.test("the display lists a group only while it is to be shown, and the API says when that is", async () => {
  const afterLfo1 = (params) => {
    const menu = new MenuPlayer().set(params).wait(10).press().choose("Edit sound");
    const lines = GROUPS.map(() => menu.turn(1).screen.highlighted[0]);
    return lines[lines.indexOf("LFO 1") + 1];
  };
  assert.deepEqual([afterLfo1({}), afterLfo1({ "arp.on": true })], ["Envelope 1", "LFO 2"]);
  await using api = await Api.start();
  const conditional = (await api.ok("GET /api/groups")).filter(({ shown }) => shown);
  assert.deepEqual(conditional.at(-1), { id: "lfo2", title: "LFO 2", shown: { while: "arp.on", is: true } });
});
