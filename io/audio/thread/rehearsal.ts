/** A short piece for the warm-up, which does everything that a player does often. */
import type { EventPart } from "../../../engine/events/events.ts";
import { Controller, Status } from "../../../engine/midi/controllers.ts";
import { FIRST_KNOB_CONTROLLER, KNOB_NAMES } from "../../../engine/parameters/knobs.ts";
import { parameter, PARAMETERS } from "../../../engine/parameters/table.ts";
import type { LiveEvent } from "../link/event_writer.ts";

export const REHEARSAL_BARS = 32;

const KEYBOARD = 1;
const [KNOB, ENCODER, FADER] = [20, 21, 22];
const SET_LIST_CHANNEL = 16;
/** The bars in which the set list goes to three parts, and back to one. Few have three, since those cost more. */
const [TRIO_BAR, SOLO_BAR] = [24, 30];
const { WHEEL, BREATH, FOOT, VOLUME, PAN, EXPRESSION, TIMBRE, SUSTAIN, PORTAMENTO_TIME } = Controller;
const { RPN, RPN_FINE, NRPN, NRPN_FINE, DATA, DATA_FINE } = Controller;
const MASTER_VOLUME = [0x7f, 0x7f, 4, 1, 0, 100];
const EXPRESSIVE = [WHEEL, BREATH, FOOT, VOLUME, PAN, EXPRESSION, TIMBRE];
/** One of each curve, and a choice. */
const MOVED = ["filter.cutoff", "amp.decay", "op1.detune", "arp.order"];
const MODES = ["mono", "legato", "unison", "poly"];

const midi = (...bytes: number[]): LiveEvent => ({ type: "midi", bytes, source: KEYBOARD });
const control = (controller: number, value: number): LiveEvent => midi(Status.CONTROLLER, controller, value);

/** Every effect is switched on, and the second program arpeggiates on six operators. */
export function rehearsalSetUp(): LiveEvent[] {
  const switches = PARAMETERS.filter(({ id }) => id.endsWith(".on") && id !== "hall.on").map(({ id }) => [id, true]);
  const params = { ...Object.fromEntries(switches), "op2.level": 1, "arp.octaves": 2 };
  const plain = { params: {} };
  const trio: EventPart[] = [
    { patch: plain, level: -0.5, send: 0.5 },
    { patch: plain, keys: [0, 59], transpose: 12, choke: 1, output: "direct" },
    { patch: plain, channel: 1, keys: [60, 127], note: 60, choke: 1, pan: 0.5 },
  ];
  return [
    { type: "entry", entry: 1, parts: trio, params: { "hall.decay": 0.5 }, token: 3 },
    { type: "entry", entry: 2, parts: [{ patch: { params: { ...params, "dx.on": false } } }], token: 4 },
    { type: "set_list", length: 2, channel: SET_LIST_CHANNEL },
    { type: "program", program: 0, params: { ...params, "arp.on": false, "dx.on": false }, token: 1 },
    { type: "program", program: 1, params: { ...params, "arp.division": "1/32", "arp.latch": true }, token: 2 },
    // V8 throws code away when a field meets its first fraction, so each has one now.
    { type: "set", id: "master.tempo", value: 120.5 },
    midi(Status.SYSEX, ...MASTER_VOLUME, Status.END_OF_SYSEX),
    ...[[PORTAMENTO_TIME, 9], [RPN, 0], [RPN_FINE, 1], [DATA, 65]].map(([a, b]) => control(a, b)),
    { type: "tempo", bpm: 99.5, beat: 0.5 },
    { type: "tempo", bpm: null },
    { type: "send_notes", on: true },
    { type: "send_clock", on: true },
    { type: "port", hardware: true, source: KEYBOARD },
    { type: "report_edits", on: true },
    {
      type: "mappings",
      mappings: [
        { controller: KNOB, target: "filter.cutoff", mode: "absolute" },
        { controller: ENCODER, target: "amp.decay", mode: "relative" },
        { controller: KNOB, target: "amp.attack", mode: "absolute", min: 0.02, max: 0.002 },
        { controller: ENCODER, target: "sub.width", mode: "relative", min: 0.25, max: 0.75 },
        { controller: FADER, target: "part.level", mode: "absolute" },
      ],
    },
  ];
}

/** Each change of multi leaves tails. */
function multiEvents(bar: number, value: number): LiveEvent[] {
  const step = midi(Status.PROGRAM + SET_LIST_CHANNEL - 1, bar === TRIO_BAR ? 0 : 1);
  return [
    ...bar === TRIO_BAR || bar === SOLO_BAR ? [step] : [],
    control(FADER, value),
    { type: "set_part", part: bar > TRIO_BAR ? 2 : 1, settings: { level: -value / 10, pan: value / 127 } },
  ];
}

/** The events of one bar, which is a pulse of the clock and lasts for `seconds`. */
export function rehearsalBar(bar: number, seconds: number): LiveEvent[] {
  const key = (at: number): number => 48 + at % REHEARSAL_BARS * 7 % 24;
  const value = bar * 37 % 128;
  const { number } = parameter(MOVED[bar % MOVED.length]);
  const voicing = { "voices.mode": MODES[bar >> 3], "voices.count": bar > 16 ? 4 : 8 };
  const turns: LiveEvent[][] = [
    [midi(bar & 8 ? Status.STOP : Status.START)],
    [control(SUSTAIN, bar & 8 ? 0 : 127), midi(Status.KEY_PRESSURE, key(bar + 3), value)],
    [{ type: "set", id: "pll.mix", value: value / 127, ramp: 5 * seconds }, midi(Status.PROGRAM, bar >> 4)],
    [{ type: "set", id: "phaser.rate", value: 0.1 + value / 127, ramp_beats: 0.1 }],
    [{ type: "set", id: "wah.position", value: value / 127 }],
    [{ type: "knob", knob: "fm2", position: value / 127, pickup: bar < 16 }],
    [{ type: "cv", input: "gate1", volts: bar & 8 ? 0 : 5 }, { type: "cv", input: "clock", volts: bar & 8 ? 0 : 5 }],
    [{ type: "load", params: { "op2.level": value / 127, "arp.on": bar > 16, ...voicing } }],
  ];
  const events: LiveEvent[] = [
    ...turns[bar % turns.length],
    ...multiEvents(bar, value),
    midi(Status.NOTE_ON, key(bar + 3), 1 + value % 127),
    ...bar % 4 === 2 ? [midi(Status.NOTE_ON, key(bar + 1), 1)] : [],
    midi(Status.NOTE_OFF, key(bar), 0),
    midi(Status.BEND, 0, value),
    midi(Status.CHANNEL_PRESSURE, value),
    midi(Status.CLOCK),
    control(EXPRESSIVE[bar % EXPRESSIVE.length], value),
    { type: "sent", bytes: [Status.CONTROLLER, KNOB, 127 - value], feedback: true, source: KEYBOARD },
    control(FIRST_KNOB_CONTROLLER + bar % KNOB_NAMES.length, value),
    bar % 2 === 0 ? control(KNOB, value) : control(ENCODER, value),
    ...[[NRPN, number >> 7], [NRPN_FINE, number & 127], [DATA, value], [DATA_FINE, bar]].map(([a, b]) => control(a, b)),
    { type: "cv", input: (["fm1", "ratio1", "pitch1", "release"] as const)[bar % 4], volts: bar & 16 ? 0 : value / 50 },
  ];
  // Some are due at once and some wait, which takes them down different paths.
  const soon = events.map((event, index) => ({ ...event, after: (index + bar) % 3 / 24_000 }));
  const inBeats: LiveEvent = { type: "note", hz: 200 + value, duration_beats: 0.05, afterBeats: bar % 4 / 50 };
  return [...soon, inBeats, { type: "note", note: key(bar) + 24, duration: 2 * seconds, after: bar % 8 * seconds }];
}
