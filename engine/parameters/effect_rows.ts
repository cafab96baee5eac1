/** The parameters of the audio input, the effects, the master stage and the hall. */
import { addedIn, amount, choice, type Group, hertz, range, type Row, seconds, sync, toggle } from "./row.ts";

const MIX = "From dry at 0 to wet at 1.";

/** More than there are effects, since a range that has been released cannot grow. */
const LAST_PLACE = 12;

function place(init: number): Row {
  const description = "Its position in the chain. Of two in one place, the one that was moved there has it.";
  return { ...range("Place", [1, LAST_PLACE], init, description, { step: 1 }), since: 3 };
}

/** The kernel reads these from `on`, for a patch's reverb and for the hall alike. */
const REVERB_ROWS = {
  on: toggle("On", "Switches in the reverb."),
  decay: range("Decay", [0.2, 20], 2.5, "Time to fall 60 dB at 1 kHz.", { unit: "s", curve: "exponential" }),
  size: amount("Size", 0.5, "From a small room to a cathedral. A short decay limits it."),
  predelay: range("Predelay", [0, 0.5], 0.01, "Time before the reverb begins.", {
    unit: "s",
    curve: "cubic",
    modulates: false,
  }),
  damping: amount("Damping", 0.4, "How much sooner the treble dies."),
  mix: amount("Mix", 0.25, MIX),
};

const HALL_ROWS = {
  ...REVERB_ROWS,
  on: toggle("On", "Off silences the hall, whatever the parts send to it.", true),
  mix: amount("Mix", 1, "Its level in the mix."),
};

/** The reverb that the parts of a multi share. */
export const HALL_GROUP: Group = {
  number: 98,
  id: "hall",
  title: "Hall",
  rows: Object.fromEntries(
    Object.entries(addedIn(3, HALL_ROWS)).map((
      [key, row],
    ) => [key, { ...row, multi: true, ...row.kind === "range" && { modulates: false } }]),
  ),
};

export const EFFECT_GROUPS: readonly Group[] = [
  {
    number: 16,
    id: "input",
    title: "Input",
    rows: {
      gain: range("Gain", [-24, 36], 0, "Gain of the audio input.", { unit: "dB", player: true, modulates: false }),
      gate: range(
        "Gate",
        [-120, 0],
        -60,
        "Threshold of the noise gate, which acts while the PLL or distortion is on; −120 is off.",
        {
          unit: "dB",
          player: true,
          modulates: false,
        },
      ),
      release: { ...seconds("Release", 20, 0.3, "Time for the gate to fall 60 dB."), player: true, modulates: false },
    },
  },
  {
    number: 17,
    id: "wah",
    title: "Wah",
    rows: {
      on: toggle("On", "Switches in the wah."),
      position: amount("Position", 0.5, "The treadle, from 460 Hz to 2,300 Hz."),
      mode: choice("Mode", ["pedal", "envelope", "lfo"], "What moves it: CC 4, the signal's level, or its own LFO."),
      q: choice("Q", ["fixed", "measured"], "A Q of 5, or the pedal's own, from 8.5 at the heel to 3.8 at the toe."),
      mix: amount("Mix", 1, MIX),
      depth: amount("Depth", 1, "How much of its travel the envelope or LFO moves it, around the position."),
      sensitivity: amount("Sens", 0.5, "How soft a signal opens it in envelope mode."),
      rate: hertz("Rate", [0.01, 20], 2, "Speed of the sweep in LFO mode."),
      gain: range("Gain", [0, 18], 0, "Gain at the peak, to make up for what the filter removes.", { unit: "dB" }),
      place: place(1),
    },
  },
  {
    number: 18,
    id: "distortion",
    title: "Distortion",
    rows: {
      on: toggle("On", "Switches in the Distortion+."),
      amount: amount("Amount", 0.5, "The distortion knob: op-amp gain from 6 dB to 46 dB."),
      output: amount("Output", 0.76, "The output knob."),
      mix: amount("Mix", 1, MIX),
      place: place(2),
    },
  },
  {
    number: 19,
    id: "phaser",
    title: "Phaser",
    rows: {
      on: toggle("On", "Switches in the phaser."),
      model: choice("Model", ["jfet", "ota"], "JFET stages as in a Phase 90, or OTA stages as in a Small Stone."),
      stages: range("Stages", [2, 12], 4, "All-pass stages; each pair makes a notch.", { step: 2 }),
      center: hertz("Center", [100, 5000], 700, "The stages' corner frequency at the middle of the sweep."),
      depth: amount("Depth", 0.7, "Width of the sweep."),
      rate: hertz("Rate", [0.01, 20], 0.5, "Speed of the sweep."),
      feedback: range("Feedback", [-0.95, 0.95], 0, "Sharpens the peaks between the notches."),
      stereo: amount("Stereo", 0, "How far the right side's sweep lags the left's, up to half a cycle."),
      mix: amount("Mix", 0.5, MIX),
      drive: range("Drive", [-24, 24], 0, "How hard the stages are driven, at the same loudness. Lower is cleaner.", {
        unit: "dB",
      }),
      place: place(3),
    },
  },
  {
    number: 20,
    id: "bbd",
    title: "BBD",
    rows: {
      on: toggle("On", "Switches in the bucket-brigade flanger, chorus and vibrato."),
      stages: range(
        "Stages",
        [256, 4096],
        1024,
        "Length of the chip. Fewer stages need a slower clock, which sounds darker.",
        { step: 2, curve: "exponential" },
      ),
      delay: range("Delay", [0.0005, 0.21], 0.008, "Delay at the middle of the sweep.", {
        unit: "s",
        curve: "exponential",
      }),
      depth: amount("Depth", 0.3, "Width of the sweep."),
      rate: hertz("Rate", [0.01, 20], 0.6, "Speed of the sweep."),
      feedback: range("Feedback", [-0.95, 0.95], 0, "Part of the output that goes round again."),
      stereo: amount("Stereo", 0, "How far the right side's sweep lags the left's, up to half a cycle."),
      compander: toggle("Compander", "Compresses before the chip and expands after it."),
      mix: amount("Mix", 0.5, MIX),
      wave: choice("Wave", ["sine", "triangle"], "A sine for vibrato, or a triangle for a chorus's steady detuning."),
      place: place(4),
    },
  },
  {
    number: 21,
    id: "echo",
    title: "Echo",
    rows: {
      on: toggle("On", "Switches in the bucket-brigade echo."),
      time: range("Time", [0.02, 1], 0.3, "Time between repeats.", { unit: "s", curve: "exponential" }),
      sync: sync("A note length that replaces the time. One over 4.12 s is halved until it fits."),
      feedback: range("Feedback", [0, 0.95], 0.35, "Level of each repeat against the last."),
      mix: amount("Mix", 0.3, MIX),
      tone: range("Tone", [-2, 2], 0, "Moves the filters from a third of the clock, for darker or brighter repeats.", {
        unit: "octaves",
      }),
      depth: amount("Depth", 0, "How much the clock wavers, up to 1 %."),
      rate: hertz("Rate", [0.01, 20], 0.8, "Speed of the wavering."),
      stereo: amount("Stereo", 0.5, "How far the right side's wavering lags the left's, up to half a cycle."),
      compander: toggle("Compander", "Compresses before the chips and expands after them."),
      place: place(5),
    },
  },
  { number: 97, id: "reverb", title: "Reverb", rows: addedIn(3, { ...REVERB_ROWS, place: place(6) }) },
  {
    number: 22,
    id: "master",
    title: "Master",
    rows: {
      trim: range("Trim", [-36, 24], 0, "The patch's own level.", { unit: "dB" }),
      volume: range("Volume", [-96, 12], 0, "The player's level.", { unit: "dB", player: true, modulates: false }),
      tempo: range("Tempo", [20, 400], 120, "Tempo when no clock or file gives one.", {
        unit: "bpm",
        player: true,
        modulates: false,
      }),
    },
  },
];
