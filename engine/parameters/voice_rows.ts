/** The parameters of a voice, in the order of its signal path. */
import { addedIn, amount, choice, ENVELOPE, type Group, hertz, range, type Row, seconds, toggle } from "./row.ts";
import { SIX_OPERATOR_GROUPS } from "./six_operator_rows.ts";

const WAVES = ["sine", "triangle", "saw", "square"];

const wave = choice("Wave", WAVES, "The waveform; all are band-limited.");
const detune = range("Detune", [-100, 100], 0, "Fine tuning.", { unit: "cents" });
const feedback = amount("Feedback", 0, "How far the operator modulates its own phase.");

function ratio(init: number): Row {
  return range("Ratio", [0.125, 32], init, "Frequency as a multiple of the note's.", { curve: "exponential" });
}

const fixedFrequency = addedIn(3, {
  fixed: toggle("Fixed", "Gives it one frequency on every key, which only the free envelopes move."),
  hertz: hertz("Hertz", [0.1, 20000], 440, "Its frequency while it is fixed."),
});

const modulator = {
  wave,
  ratio: ratio(1),
  detune,
  feedback,
  level: range("Level", [0, 4], 0, "Phase depth, in units of π."),
  ...ENVELOPE,
  velocity: amount("Velocity", 0, "How much softer playing lowers the depth."),
  key_scale: range("Key scale", [-1, 1], 0, "Depth across the keyboard: at 1 it doubles every two octaves above C4."),
  ...fixedFrequency,
};

const WITH_THREE_OPERATORS = { while: "dx.on", is: false };

export const VOICE_GROUPS: readonly Group[] = [
  {
    // Not 1, under which GS and XG songs edit their own sounds.
    number: 11,
    id: "voices",
    title: "Voices",
    rows: {
      count: range("Count", [1, 16], 4, "How many notes sound at once.", { step: 1 }),
      mode: choice(
        "Mode",
        ["poly", "mono", "legato", "unison"],
        "Mono restarts the envelopes on every key, legato only on a detached one, and unison stacks every voice.",
      ),
      glide: seconds("Glide", 5, 0, "Time to slide from the last note's pitch."),
      detune: range("Detune", [0, 50], 0, "How far the outermost voices are tuned from the note.", { unit: "cents" }),
      spread: amount("Spread", 0, "How far the voices are panned apart."),
      transpose: range("Transpose", [-48, 48], 0, "Shifts the keyboard.", { unit: "semitones", step: 1 }),
      bend_range: range("Bend range", [0, 48], 2, "Reach of the pitch wheel.", { unit: "semitones", modulates: false }),
      oversampling: {
        kind: "choice",
        name: "Oversample",
        description: "The oscillators and PLLs run at this multiple of the sample rate.",
        choices: [1, 2, 4],
        amounts: [1, 2, 4],
        init: 2,
        player: true,
      },
      pitch: range("Pitch", [-12, 12], 0, "Continuous tuning: the target for vibrato.", { unit: "semitones" }),
      ...addedIn(3, {
        priority: choice("Priority", ["last", "low", "high"], "Which key sounds in mono, legato and unison."),
        velocity_curve: range(
          "Vel curve",
          [-1, 1],
          0,
          "Above 0 a light touch plays louder, and below 0 it takes more force. The hardest stays at 127.",
          { player: true, modulates: false },
        ),
        repeat: choice(
          "Repeat",
          ["restrike", "afresh"],
          "In poly, a key that still sounds attacks again from its level, or starts afresh, as a drum must. " +
            "Six operators always start afresh.",
        ),
      }),
    },
  },
  {
    number: 2,
    id: "pm",
    title: "Algorithm",
    shown: WITH_THREE_OPERATORS,
    rows: {
      algorithm: choice(
        "Algorithm",
        ["chain", "parallel", "pair"],
        "Chain is 3→2→1, parallel is 2 and 3 into 1, and pair is 3→1 with 2 heard.",
      ),
    },
  },
  {
    number: 3,
    id: "op1",
    title: "Carrier",
    shown: WITH_THREE_OPERATORS,
    rows: {
      wave,
      ratio: ratio(1),
      detune,
      feedback,
      level: amount("Level", 1, "Loudness of the carrier."),
      ...fixedFrequency,
    },
  },
  { number: 4, id: "op2", title: "Operator 2", shown: WITH_THREE_OPERATORS, rows: modulator },
  { number: 5, id: "op3", title: "Operator 3", shown: WITH_THREE_OPERATORS, rows: modulator },
  ...SIX_OPERATOR_GROUPS,
  {
    number: 6,
    id: "sub",
    title: "Sub pulse",
    rows: {
      level: amount("Level", 0, "Loudness of the pulse an octave below the note."),
      width: range("Width", [0.05, 0.95], 0.5, "The part of each cycle for which the pulse is high."),
    },
  },
  {
    number: 7,
    id: "extra",
    title: "Extra osc",
    rows: { level: amount("Level", 0, "Loudness of the extra oscillator."), wave, ratio: ratio(2), detune },
  },
  {
    number: 71,
    id: "noise",
    title: "Noise",
    rows: addedIn(3, {
      level: amount("Level", 0, "Loudness of each voice's own noise, which joins it ahead of the filter."),
      color: range("Color", [-1, 1], 0, "From a rumble under 120 Hz, through white at 0, to a hiss over 8 kHz."),
      ...ENVELOPE,
    }),
  },
  {
    number: 8,
    id: "pll",
    title: "PLL",
    rows: {
      on: toggle("On", "Switches in the harmonizer of every voice, and the audio input's."),
      mix: amount("Mix", 1, "From the carrier alone to the harmonizer alone."),
      source: choice(
        "Source",
        ["fundamental", "carrier"],
        "What the loop follows: the note itself, or the whole wave, whose extra zero crossings make it jump octaves.",
      ),
      start: choice(
        "Start",
        ["locked", "carry", "cold"],
        "A note's loop starts in tune, from where the voice's last note left it, or from 0 V.",
      ),
      preamp: amount("Preamp", 0.5, "Gain ahead of the comparator."),
      trigger: amount("Trigger", 0.48, "The comparator's threshold, which sets the square's width and gates silence."),
      response: amount("Response", 0.2921, "Loop resistor, 10 kΩ to 2 MΩ: higher is slower."),
      loop_track: amount("Loop track", 0.5626, "Damping resistor, 0 to 500 kΩ: near 0 the loop rings as a vibrato."),
      lag: amount("Lag", 0.1, "Lowers the VCO's ceiling from 20 kHz to 1.25 kHz, so that rises glide too."),
      loop_speed: range("Loop speed", [1, 3], 1, "Loop capacitor: 0.47, 2.67 or 33.47 µF.", { step: 1 }),
      multiplier: range("Multiplier", [1, 9], 4, "The harmonic that the VCO locks to.", { step: 1, modulates: true }),
      divider: range("Divider", [2, 9], 5, "What the divider divides the VCO by.", { step: 1, modulates: true }),
      multiplier_phase: toggle("Mult phase", "Inverts the multiplier's square."),
      divider_phase: toggle("Div phase", "Inverts the divider's pulse."),
      square_level: amount("Square", 0.4, "Level of the comparator's square."),
      multiplier_level: amount("Mult level", 0.35, "Level of the multiplier."),
      divider_level: amount("Div level", 0.5, "Level of the divider."),
      wave_shape: amount("Wave shape", 0.1732, "Tone: dark at 0, and the bare squares at 1."),
      master: amount("Master", 0.5, "Output level; at 0.5 it is about as loud as the carrier."),
    },
  },
  {
    number: 9,
    id: "filter",
    title: "Filter",
    rows: {
      on: toggle("On", "Switches in each voice's filter."),
      cutoff: hertz("Cutoff", [20, 20000], 2000, "Corner frequency."),
      resonance: amount("Resonance", 0, "From no peak to a Q of about 22."),
      envelope: range("Envelope", [-8, 8], 0, "How far the envelope moves the cutoff.", { unit: "octaves" }),
      key_track: amount("Key track", 0, "At 1 the cutoff follows the note's pitch, from C4."),
      ...ENVELOPE,
      mode: choice("Mode", ["lowpass", "bandpass", "highpass"], "The two-pole response."),
    },
  },
  {
    number: 10,
    id: "amp",
    title: "Amp",
    rows: {
      ...ENVELOPE,
      release: {
        ...ENVELOPE.release,
        description: `${ENVELOPE.release.description} At 20 s it leaves the ending to six operators.`,
      },
      velocity: amount("Velocity", 1, "How much softer playing lowers the level."),
      level: amount("Level", 1, "Level of each voice: the target for tremolo."),
      pan: range("Pan", [-1, 1], 0, "Moves every voice left or right."),
    },
  },
];
