import assert from "node:assert/strict";
import type { LiveEvent } from "../../../io/audio/link/event_writer.ts";
import { Switchboard } from "../../../io/midi/switchboard.ts";

const UNPLUGGED = { type: "release", source: 1, controllers: true };
const NOTE = [0x90, 60, 100];

/** A MIDI system in which every device has an input and an output of one name. */
function rig(devices: string[]) {
  const ports = new Set<Port>();
  const sent: [string, number[]][] = [];
  const wires = new Map<string, string>();
  const busy = new Set<string>();
  const arrive = (name: string, bytes: number[]) =>
    [...ports].forEach((port) => port.name === name && port.listener?.(0, Uint8Array.from(bytes)));
  class Port {
    name = "";
    listener?: (delta: number, bytes: Uint8Array) => void;
    constructor() {
      ports.add(this);
    }
    getPortCount = () => devices.length;
    getPortName = (index: number) => devices[index];
    openPort(index: number) {
      if (busy.has(devices[index])) throw new Error("in use");
      this.name = devices[index];
    }
    openVirtualPort = (name: string) => void devices.push(this.name = name);
    ignoreTypes() {}
    on = (_: string, listener: Port["listener"]) => this.listener = listener;
    destroy = () => void ports.delete(this);
    sendMessage(bytes: number[]) {
      if (!devices.includes(this.name)) throw new Error("Internal RtMidi error");
      sent.push([this.name, bytes]);
      arrive(wires.get(this.name) ?? "nowhere", bytes);
    }
  }
  const played: LiveEvent[] = [];
  const board = new Switchboard({ Input: Port, Output: Port }, "quadrature", (event) => played.push(event));
  const heard = () =>
    played.splice(0).map((event) => [event.source, event.type === "midi" ? Array.from(event.bytes) : event]);
  return { board, ports, sent, wires, busy, arrive, heard };
}

Deno.test("a message for one device reaches no other, nor the virtual output", () => {
  const { board, sent } = rig(["Keys", "Desk"]);
  board.route({ inputs: {}, thru: false, output: "Keys" });
  for (const port of ["Desk", "quadrature", "Gone"]) board.sendTo(port, Uint8Array.from(NOTE));
  assert.deepEqual(sent, [["Desk", NOTE], ["quadrature out", NOTE]]);
});

Deno.test("unplugging a keyboard releases its notes, and it plays again when it is back", () => {
  const devices = ["Keys"];
  const { board, ports, arrive, heard } = rig(devices);
  board.route({ inputs: { Keys: 1, quadrature: 2 }, thru: false, output: null });
  arrive("Keys", NOTE);
  devices.shift();
  board.poll();
  devices.push("Keys");
  board.poll();
  arrive("Keys", NOTE);
  assert.deepEqual(heard(), [[1, NOTE], [1, UNPLUGGED], [1, NOTE]]);
  assert.deepEqual(board.report.inputs.map(({ name }) => name), ["Keys"], "its own ports are not offered");
  board.close();
  assert.equal(ports.size, 0);
});

Deno.test("a keyboard that goes just as it is opened, and is back by the next poll, is opened then", () => {
  const devices = ["Keys"];
  const { board } = rig(devices);
  devices.shift();
  board.route({ inputs: { Keys: 1 }, thru: false, output: null });
  devices.push("Keys");
  board.poll();
  assert.deepEqual([board.report.open, board.report.problems], [["Keys"], []]);
});

Deno.test("a keyboard whose active sensing stops has its notes released", () => {
  const { board, arrive, heard } = rig(["DIN", "Pads"]);
  board.route({ inputs: { DIN: 1, Pads: 2 }, thru: false, output: null });
  for (let poll = 0; poll < 5; poll++) {
    arrive("DIN", [0xfe]);
    board.poll();
  }
  assert.deepEqual(heard(), []);
  for (let poll = 0; poll < 9; poll++) board.poll();
  assert.deepEqual(heard(), [[1, UNPLUGGED]]);
});

Deno.test("a port that another program holds is reported, leaks nothing, and is tried again when switched", () => {
  const { board, ports, busy } = rig(["Keys"]);
  const route = (inputs: Record<string, number>) => board.route({ inputs, thru: false, output: null });
  busy.add("Keys");
  route({ Keys: 1 });
  board.poll();
  assert.match(board.report.problems.join(), /"Keys" cannot be opened \(in use\)/);
  assert.equal(ports.size, 2);
  busy.clear();
  route({});
  route({ Keys: 1 });
  assert.deepEqual([board.report.open, board.report.problems], [["Keys"], []]);
});

Deno.test("thru copies to the outputs, and a reply also goes to the device that asked", () => {
  const { board, sent, arrive } = rig(["Keys", "Rack"]);
  const reply = [0xf0, 0x7e, 0xf7];
  board.route({ inputs: { Keys: 1 }, thru: true, output: "Rack" });
  arrive("Keys", NOTE);
  board.send(Uint8Array.from(reply), "Keys");
  assert.deepEqual(sent, [["quadrature out", NOTE], ["Rack", NOTE], ["quadrature out", reply], ["Rack", reply], [
    "Keys",
    reply,
  ]]);
});

Deno.test("an output that throws once it is unplugged, as on Windows, stops no note and is opened afresh", () => {
  const devices = ["Keys", "Rack"];
  const { board, ports, sent, arrive, heard } = rig(devices);
  board.route({ inputs: { Keys: 1 }, thru: true, output: "Rack" });
  arrive("Keys", NOTE);
  devices.splice(1, 1);
  arrive("Keys", NOTE);
  assert.ok(![...ports].some(({ name }) => name === "Rack"));
  devices.push("Rack");
  arrive("Keys", NOTE);
  assert.equal(heard().length, 3);
  assert.equal(sent.filter(([name]) => name === "Rack").length, 2);
});

Deno.test("thru does not go round for ever, however the output is wired back", () => {
  for (const [back, most] of [["Midi Through Port-0", 1], ["DIN", 1], ["quadrature", 30]] as const) {
    const { board, sent, wires, arrive } = rig(["Midi Through Port-0", "DIN"]);
    board.route({ inputs: { quadrature: 1, "Midi Through Port-0": 2, DIN: 3 }, thru: true, output: null });
    wires.set("quadrature out", back);
    arrive("quadrature", NOTE);
    assert.ok(sent.length >= 1 && sent.length <= most, `${sent.length} times through ${back}`);
  }
});

Deno.test("what thru has passed on is let go when the keyboard goes, or thru does", () => {
  const routing = { inputs: { Keys: 1 }, thru: true, output: "Rack" };
  for (const change of [undefined, { inputs: {} }, { thru: false }, { output: null }]) {
    const devices = ["Keys", "Rack"];
    const { board, sent, arrive } = rig(devices);
    board.route(routing);
    arrive("Keys", [0xb1, 64, 127, 0x91, 60, 100, 62, 100, 62, 0]);
    sent.length = 0;
    if (change) board.route({ ...routing, ...change });
    else devices.shift();
    board.poll();
    assert.deepEqual(sent.filter(([name]) => name === "Rack").map(([, bytes]) => bytes), [[0xb1, 64, 0], [
      0x81,
      60,
      0,
    ]]);
  }
});
