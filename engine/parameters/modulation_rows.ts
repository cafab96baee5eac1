/** The parameters that move other parameters or play notes: LFOs, envelopes, macros, the matrix, the arpeggiator and the CTL knobs. */
import {
  addedIn,
  amount,
  choice,
  type ChoiceRow,
  division,
  ENVELOPE,
  type Group,
  hertz,
  range,
  type Row,
  seconds,
  sync,
  toggle,
} from "./row.ts";

export const MACROS = 4;
export const MATRIX_ROWS = 16;
const FIRST_MATRIX_ROWS = 8;

const FIRST_SOURCES = [
  "none",
  "lfo1",
  "lfo2",
  "amp_envelope",
  "filter_envelope",
  "op2_envelope",
  "op3_envelope",
  "velocity",
  "key",
  "pressure",
  "timbre",
  "wheel",
  "foot",
  "random",
];
const SOURCES = [
  ...FIRST_SOURCES,
  "env1",
  "env2",
  "macro1",
  "macro2",
  "macro3",
  "macro4",
  "breath",
  "release_velocity",
];

function countTo(last: number): number[] {
  return Array.from({ length: last }, (_, index) => index + 1);
}

function lfo(index: number): Group {
  return {
    number: 32 + index,
    id: `lfo${index}`,
    title: `LFO ${index}`,
    rows: {
      wave: choice(
        "Wave",
        ["sine", "triangle", "saw", "square", "sample_hold"],
        "The shape, which swings from −1 to 1.",
      ),
      rate: hertz("Rate", [0.01, 50], 5, "Speed."),
      sync: sync("A note length that replaces the rate."),
      retrigger: toggle("Retrigger", "Each note starts its own cycle; otherwise all voices share one."),
    },
  };
}

function freeEnvelope(index: number): Group {
  return {
    number: 72 + index,
    id: `env${index}`,
    title: `Envelope ${index}`,
    rows: addedIn(3, {
      delay: seconds("Delay", 20, 0, "Time from the key to the attack."),
      ...ENVELOPE,
      sustain: { ...ENVELOPE.sustain, init: 0 },
      loop: toggle("Loop", "While the key is held, it attacks again each time that its attack and decay have passed."),
      pitch: range("Pitch", [-48, 48], 0, "How far it moves the note at its peak.", { unit: "semitones" }),
    }),
  };
}

function macro(index: number): Group {
  const value = {
    ...amount("Value", 0, "A source for the matrix, so that one control moves several."),
    modulates: false,
  };
  return { number: 76 + index, id: `macro${index}`, title: `Macro ${index}`, rows: addedIn(3, { value }) };
}

function source(name: string, description: string): ChoiceRow {
  return { ...choice(name, SOURCES, description), span: FIRST_SOURCES.length };
}

function matrixRow(index: number): Group {
  const rows: Record<string, Row> = {
    source: source("Source", "What moves the target."),
    target: { kind: "target", name: "Target", description: "What is moved.", init: "none", reach: "modulation" },
    amount: range("Amount", [-1, 1], 0, "How far, as a part of the target's travel.", { modulates: false }),
    via: source("Via", "A second source that scales the first, such as the wheel for a vibrato."),
  };
  const label = { id: `mod${index}`, title: `Mod ${index}` };
  return index <= FIRST_MATRIX_ROWS
    ? { number: 40 + index, ...label, rows }
    : { number: 80 + index, ...label, rows: addedIn(3, rows) };
}

function ctl(index: number, init: string): Group {
  return {
    number: 60 + index,
    id: `ctl${index}`,
    title: `CTL ${index}`,
    rows: { target: { kind: "target", name: "Target", description: "What the knob sweeps.", init, reach: "patch" } },
  };
}

export const MODULATION_GROUPS: readonly Group[] = [
  lfo(1),
  lfo(2),
  freeEnvelope(1),
  freeEnvelope(2),
  ...countTo(MACROS).map(macro),
  ...countTo(MATRIX_ROWS).map(matrixRow),
  {
    number: 60,
    id: "arp",
    title: "Arpeggio",
    rows: {
      on: toggle("On", "Plays the held keys one after another."),
      order: choice("Order", ["up", "down", "up_down", "played", "random"], "The order of the steps."),
      octaves: range("Octaves", [1, 4], 1, "How many octaves the pattern climbs through.", { step: 1 }),
      division: division("Division", "1/16", "Length of a step."),
      gate: range("Gate", [0.05, 1], 0.5, "The part of each step for which its note is held.", { modulates: false }),
      latch: toggle("Latch", "Keeps playing a chord after its keys are lifted, until the next chord."),
    },
  },
  ctl(1, "sub.width"),
  ctl(2, "voices.spread"),
];
