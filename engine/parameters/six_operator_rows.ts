/** The parameters of the six-operator voice, in the DX7's own numbers. */
import { addedIn, choice, type Group, range, type RangeRow, type Row, toggle } from "./row.ts";

const CURVES = ["down_linear", "down_exponential", "up_exponential", "up_linear"];
const LFO_WAVES = ["triangle", "saw_down", "saw_up", "square", "sine", "sample_hold"];

function whole(name: string, max: number, init: number, description: string): RangeRow {
  return range(name, [0, max], init, description, { step: 1 });
}

function modulated(row: RangeRow): RangeRow {
  return { ...row, modulates: true };
}

/** A change to the whole voice, which leaves it as it is at 0. */
function relative(name: string, description: string): RangeRow {
  return range(name, [-1, 1], 0, description);
}

function ratioSteps(name: string, which: string): RangeRow {
  const description = `Multiplies the ratios of the ${which} modulators by 1.5, 2, 2.5… or divides them.`;
  return modulated(range(name, [-8, 8], 0, description, { step: 1 }));
}

/** The four rates and four levels of an envelope. */
function stages(key: string, label: string, levels: readonly number[], meaning: string): Record<string, Row> {
  const rates = levels.map((_, stage) => {
    const start = stage === 3 ? "once the key is lifted" : stage === 0 ? "from the key's start" : `from level ${stage}`;
    return [`${key}rate${stage + 1}`, whole(`${label}R${stage + 1}`, 99, 99, `Speed to level ${stage + 1}, ${start}.`)];
  });
  const ends = levels.map((level, stage) => {
    const where = stage === 2 ? "Where it rests while the key is held" : `Where stage ${stage + 1} ends`;
    return [`${key}level${stage + 1}`, whole(`${label}L${stage + 1}`, 99, level, `${where}${meaning}.`)];
  });
  return Object.fromEntries([...rates, ...ends]);
}

/** Where one controller goes. `label` is short enough for the display. */
function controller(key: string, label: string, source: string, pitch = false): Record<string, Row> {
  return {
    [`${key}_range`]: whole(`${label} range`, 99, 99, `How much of ${source} reaches the next three.`),
    [`${key}_pitch`]: toggle(`${label} pitch`, "It deepens the LFO's vibrato.", pitch),
    [`${key}_amp`]: toggle(`${label} amp`, "It deepens the LFO's tremolo."),
    [`${key}_bias`]: toggle(`${label} bias`, "It opens the operators that have an amp sensitivity."),
  };
}

const VOICE_ROWS: Record<string, Row> = {
  on: toggle("On", "Plays six operators in place of three."),
  algorithm: range("Algorithm", [1, 32], 1, "Which operators are heard, and which modulate them.", { step: 1 }),
  feedback: modulated(whole("Feedback", 7, 0, "Depth of the algorithm's loop. Each step doubles it.")),
  key_sync: toggle("Key sync", "Starts every operator's wave afresh with each note.", true),
  transpose: range("Transpose", [-24, 24], 0, "Shifts the voice.", { unit: "semitones", step: 1 }),
  ...stages("pitch_", "Pitch ", [50, 50, 50, 50], "; 50 is the note, and the ends are four octaves away"),
  lfo_wave: choice("LFO wave", LFO_WAVES, "The shape of the LFO that all voices share."),
  lfo_speed: whole("LFO speed", 99, 35, "From 0.06 Hz to 51 Hz."),
  lfo_delay: whole("LFO delay", 99, 0, "How long the LFO waits and fades in, from the first key."),
  lfo_pitch_depth: modulated(whole("LFO pitch", 99, 0, "Depth of vibrato.")),
  lfo_amp_depth: modulated(whole("LFO amp", 99, 0, "Depth of tremolo, for operators with an amp sensitivity.")),
  lfo_sync: toggle("LFO sync", "The first key starts the LFO's cycle.", true),
  pitch_sensitivity: whole("Pitch sens", 7, 3, "Scales all vibrato; at 7 it reaches an octave."),
  ...controller("wheel", "Whl", "the mod wheel", true),
  ...controller("breath", "Brth", "breath, CC 2,"),
  ...controller("foot", "Foot", "the pedal, CC 4,"),
  ...controller("pressure", "Pres", "aftertouch"),
  brightness: relative("Brightness", "Scales every modulator, from nothing to four times its depth."),
  edge: relative("Edge", "The same for the second and fourth of them alone."),
  ratio1: ratioSteps("Ratio 1", "first, third and fifth"),
  ratio2: ratioSteps("Ratio 2", "second and fourth"),
  attack: relative("Attack", "Shortens or lengthens every operator's first stage."),
  release: relative("Release", "Shortens or lengthens every operator's last stage."),
  oversample: toggle("Oversample", "Uses `voices.oversampling` even with no PLL, and so aliases less than a DX7."),
};

function operatorRows(operator: number): Record<string, Row> {
  return {
    on: toggle("On", "Off mutes the operator.", true),
    level: modulated(whole("Level", 99, operator === 1 ? 99 : 0, "Loudness or depth, about 0.75 dB a step.")),
    fixed: toggle("Fixed", "Gives it one frequency on every key."),
    coarse: whole("Coarse", 31, 1, "The ratio, where 0 is 0.5. If fixed: 1, 10, 100 or 1,000 Hz, and round again."),
    fine: modulated(whole("Fine", 99, 0, "Adds hundredths of the ratio. If fixed: hundredths of a decade.")),
    detune: range("Detune", [-7, 7], 0, "About a cent a step, and more on low keys.", { step: 1 }),
    ...stages("", "", [99, 99, 99, 0], ""),
    velocity: whole("Velocity", 7, 0, "How much softer playing lowers the level."),
    amp_sensitivity: whole("Amp sens", 3, 0, "How far tremolo and bias move the level."),
    rate_scaling: whole("Rate scale", 7, 0, "How much quicker the envelope is on higher keys."),
    break_point: whole("Break pt", 99, 39, "The key from which the level is scaled; 39 is middle C."),
    left_depth: whole("Left depth", 99, 0, "How far the level changes below the break point."),
    left_curve: choice("Left curve", CURVES, "Which way, and how."),
    right_depth: whole("Rt depth", 99, 0, "How far the level changes above the break point."),
    right_curve: choice("Rt curve", CURVES, "Which way, and how."),
  };
}

export const SIX_OPERATOR_GROUPS: readonly Group[] = [
  { number: 64, id: "dx", title: "Six ops", rows: addedIn(2, VOICE_ROWS) },
  ...[1, 2, 3, 4, 5, 6].map((operator) => ({
    number: 64 + operator,
    id: `dx${operator}`,
    title: `DX op ${operator}`,
    shown: { while: "dx.on", is: true },
    rows: addedIn(2, operatorRows(operator)),
  })),
];
