/** The demo: 21 bars in D minor for `DEMO_MULTI`, in which the parts come in one by one to show what their PLLs do. */
import type { Song } from "../../io/files/midi_file.ts";
import { Score, type Touch } from "./score.ts";

const TEMPO = 104;
const [KEYS, BASS, LEAD, CHOIR, HARP, ORGAN, DRUMS] = [1, 2, 3, 4, 5, 6, 10];
const [KICK, SIDE_STICK, SNARE, CLOSED_HAT, OPEN_HAT, CRASH] = [36, 37, 38, 42, 46, 49];
/** The bar at which each section starts. */
const [INTRO, GROOVE, VERSE, BRIDGE, BREAK, ENDING, END] = [0, 4, 8, 12, 16, 18, 21];

/** A chord a bar. They are thin, since every key brings its own harmony. */
const VERSE_CHORDS = ["F3+A3+E4", "F3+A3+D4", "F3+A3+C4", "E3+G3+D4"];
const BRIDGE_CHORDS = ["F3+Bb3+D4", "G3+C4+E4", "A3+D4+F4", "G3+C#4+E4"];
const VERSE_ROOTS = ["D", "Bb", "F", "C"];
const BRIDGE_ROOTS = ["G", "A", "Bb", "A"];

/** By harmonic: the velocity that picks it on the harp. */
const HARP_VELOCITIES: Readonly<Record<number, number>> = { 3: 48, 4: 72, 5: 96, 6: 127 };

const SMOOTH: Touch = { velocity: 84, gate: 0.98 };
const DETACHED: Touch = { velocity: 96, gate: 0.7 };
const JOINED: Touch = { velocity: 100, gate: 1.04 };

/** Wide leaps between the chords, so that each voice's loop is heard to travel. */
function keys(score: Score): void {
  const intro = `D3+A3:1.5@88 F4+E5:2.5@76 | Bb2+F3:1.5@88 A4+D5:2.5@78 |
    F3+C4:1.5@90 A4+E5:1@80 G4+C5:1.5@72 | C3+G3:1.5@94 E4+D5:1@84 G4+E5:0.5@80 E4+C5:1@74`;
  score.notes(KEYS, INTRO, intro, SMOOTH);
  const comping = (chords: readonly string[]): string =>
    chords.map((chord) => `${chord}:1.5@86 ${chord}:1@70 -:0.5 ${chord}:1@76`).join(" ");
  score.notes(KEYS, GROOVE, comping([...VERSE_CHORDS, ...VERSE_CHORDS, ...BRIDGE_CHORDS]), { ...SMOOTH, gate: 0.85 });
  score.notes(KEYS, ENDING, "D3+A3:1@92 F4+C5:1@80 A4+E5:4@74", SMOOTH);
}

/** It is written an octave high, since its PLL sounds the octave below. */
function bass(score: Score): void {
  const riff = (root: string): string => {
    const [low, high] = "CDF".includes(root) ? [`${root}3`, `${root}4`] : [`${root}2`, `${root}3`];
    return `${low}:1.5@108 ${low}:0.5@84 -:0.5 ${low}:0.5@100 ${high}:0.5@90 ${low}:0.5@80`;
  };
  score.notes(BASS, GROOVE, [...VERSE_ROOTS, ...VERSE_ROOTS, ...BRIDGE_ROOTS].map(riff).join(" "), DETACHED);
  score.notes(BASS, ENDING, "D3:5@108", SMOOTH);
}

/** It stays on one key for a bar. The tune is in the velocities, which pick the harmonics. */
function harp(score: Score): void {
  // The fifth harmonic is a major third, so the one minor chord does without it.
  const harmonics = (root: string): number[] => root === "D" ? [3, 4, 6, 4, 6, 3, 6, 4] : [3, 4, 5, 6, 5, 3, 6, 4];
  const bar = (root: string): string =>
    harmonics(root).map((harmonic) => `${root}${root === "Bb" ? 3 : 4}:0.5@${HARP_VELOCITIES[harmonic]}`).join(" ");
  score.notes(HARP, GROOVE, VERSE_ROOTS.map(bar).join(" "), DETACHED);
  score.notes(HARP, BREAK, ["Bb", "C"].map(bar).join(" "), DETACHED);
}

function lead(score: Score): void {
  const verse = `-:0.5 A4:0.5 D5 E5:0.5 F5:1.5 | D5:1.5 A4:0.5 F4:1.5 -:0.5 |
    -:0.5 A4:0.5 C5 A5:1.5@112 G5:0.5 | E5:1.5 D5:0.5 G4:1.5 -:0.5`;
  const bridge = `Bb4:0.5 D5:0.5 A5:2@114 G5 | E5:1.5 C5:0.5 A4 G5 |
    F5:1.5 A5:0.5 D6:2@120 | C#6:1.5@110 A5:0.5 E5 A4 | D5:3`;
  score.notes(LEAD, VERSE, `${verse} ${bridge}`, JOINED);
  score.wheel(LEAD, BRIDGE + 1, [0, 30, 80, 20, 0]);
}

function choir(score: Score): void {
  score.notes(CHOIR, INTRO + 2, "F3+C4:4@64 G3+E4:4@72", SMOOTH);
  score.notes(CHOIR, BRIDGE, "G3+D4:4 A3+E4:4 Bb3+F4:4@92 A3+E4:4@96", SMOOTH);
  score.notes(CHOIR, ENDING, "D3+A3+F4+E5:7", SMOOTH);
}

function drums(score: Score): void {
  for (let bar = GROOVE; bar < BREAK; bar++) {
    const [isFull, turns] = [bar >= VERSE, bar % 4 === 3];
    score.drum(DRUMS, KICK, bar, isFull ? "X... ..x. ..X. ...." : "X... .... ..x. ....");
    if (isFull) score.drum(DRUMS, SNARE, bar, turns ? ".... X... .... X.ox" : ".... X... .o.. X...");
    else score.drum(DRUMS, SIDE_STICK, bar, ".... x... .... x...");
    score.drum(DRUMS, CLOSED_HAT, bar, turns ? "x.o. x.o. x.o. x..." : "x.o. x.oo x.o. x.o.");
    if (turns) score.drum(DRUMS, OPEN_HAT, bar, ".... .... .... ..x.");
  }
  for (const bar of [VERSE, BREAK, ENDING]) score.drum(DRUMS, CRASH, bar, "x");
  for (const bar of [BREAK, ENDING]) score.drum(DRUMS, KICK, bar, "X");
}

export function demoSong(): Song {
  const score = new Score(TEMPO);
  for (const write of [keys, bass, harp, lead, choir, drums]) write(score);
  score.notes(ORGAN, BREAK, "Bb2+F3+D4:4 C3+G3+D4:2 C3+G3+E4:2", SMOOTH);
  return score.song(END);
}
