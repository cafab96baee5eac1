import assert from "node:assert/strict";
import { readVoiceFile } from "../../../../io/files/dx7/voice_file.ts";
import { wavHeader } from "../../../../io/files/wav_encoding.ts";
import { filesUnder, ROOT } from "../../../../scripts/project.ts";
import {
  bankFile,
  joined,
  madeVoice,
  madeVoices,
  packed,
  seeded,
  TOPS,
  voiceFile,
  yamahaDump,
} from "../../../support/dx7_files.ts";
import { midiFile, variableLength } from "../../../support/midi_files.ts";

const VOICES = madeVoices();
const BANK = bankFile(VOICES);
const OTHERS = madeVoices(32, 100);
const raw = (voices: readonly Uint8Array[]) => joined(...voices.map(packed));

/** Checks the banks, and that there is just one note for each pattern, as "kind: message". */
function assertRead(bytes: Uint8Array, banks: readonly (readonly Uint8Array[])[], ...notes: RegExp[]): void {
  const file = readVoiceFile(bytes);
  const said = file.notes.map(({ kind, message }) => `${kind}: ${message}`);
  assert.deepEqual(file.banks.map(({ length }) => length), banks.map(({ length }) => length), said.join("\n"));
  assert.deepEqual(file.banks, banks);
  assert.equal(said.length, notes.length, said.join("\n"));
  notes.forEach((note, index) => assert.match(said[index], note));
}

Deno.test("a voice or a bank is read on any channel, with nothing to say", () => {
  for (let channel = 1; channel <= 16; channel++) {
    assertRead(bankFile(VOICES, channel), [VOICES]);
    assertRead(voiceFile(VOICES[0], channel), [[VOICES[0]]]);
  }
});

Deno.test("several dumps are read in order, and single voices in a row make a bank", () => {
  const singles = madeVoices(34, 200);
  const file = joined(BANK, ...singles.map((voice) => voiceFile(voice)), bankFile(OTHERS), voiceFile(VOICES[0]));
  assertRead(file, [VOICES, singles.slice(0, 32), singles.slice(32), OTHERS, [VOICES[0]]]);
});

Deno.test("a DX7II's file gives its two banks, and names the rest", () => {
  const half = (bank: Uint8Array) =>
    joined([0xf0, 0x43, 0x10, 0x19, 0x4d, 0, 0xf7], yamahaDump(6, Array(1120).fill(0)), bank);
  assertRead(
    joined(half(BANK), half(bankFile(OTHERS)), yamahaDump(0x7e, joined("LM  8973PM", Array(1632).fill(0)))),
    [VOICES, OTHERS],
    /^passed_over: a Yamaha parameter change or request \(2 times\)/,
    /^left_out: a DX7II or TX802 supplement to a bank.*\(2 times\)/,
    /^left_out: DX7II performance/,
  );
});

Deno.test("a dump is found behind a librarian's header and ahead of a modem's padding", () => {
  const header = joined("\x00\x08Bank one\xf0\x01SysxMIDI", Array(108).fill(0));
  assertRead(joined(header, BANK, Array(120).fill(0x1a)), [VOICES], /^passed_over: 248 bytes outside/);
});

Deno.test("a MIDI file gives its dumps, whole, in packets or cut off", () => {
  const event = (status: number, bytes: Uint8Array) => [10, status, ...variableLength(bytes.length), ...bytes] as const;
  const whole = midiFile([[
    event(0xf0, BANK.subarray(1)),
    [0, 0x90, 60, 100],
    event(0xf0, voiceFile(OTHERS[0]).subarray(1)),
  ]]);
  assertRead(whole, [VOICES, [OTHERS[0]]]);
  assertRead(midiFile([[event(0xf0, BANK.subarray(1, 1000)), event(0xf7, BANK.subarray(1000))]]), [VOICES]);
  assertRead(whole.subarray(0, 1400), [VOICES.slice(0, 10)], /^left_out: 22 voices of a bank that is cut short/);
  assertRead(joined(Array(128).fill(0), whole), [VOICES, [OTHERS[0]]], /bytes outside/);
  assertRead(midiFile([[[0, 0x90, 60, 100]]]), [], /a MIDI file with no DX7 dump/);
  assertRead(midiFile([[event(0xf0, yamahaDump(4, Array(4096).fill(0)).subarray(1))]]), [], /TX81Z/);
});

Deno.test("faults in a dump's frame lose no voice, and each is named", () => {
  assertRead(BANK.with(4102, BANK[4102] ^ 1), [VOICES], /^mended: the checksum is wrong/);
  assertRead(BANK.with(4102, 0x80), [VOICES], /^mended: the checksum is wrong/);
  assertRead(joined(BANK.subarray(0, 4102), [0xf7]), [VOICES], /^mended: the checksum is missing/);
  assertRead(BANK.subarray(0, 4103), [VOICES], /^mended: the closing F7 is missing/);
  assertRead(BANK.with(4103, 0), [VOICES], /F7 is missing/);
  assertRead(BANK.subarray(0, 4102), [VOICES], /checksum is missing/, /F7 is missing/);
  assertRead(BANK.with(3, 0), [VOICES], /^mended: the bank calls itself a single voice/);
  assertRead(BANK.with(4, 0x10), [VOICES], /^mended: the byte count is wrong/);
  assertRead(joined(BANK.subarray(0, 4103), bankFile(OTHERS)), [VOICES, OTHERS], /F7 is missing/);
  assertRead(voiceFile(VOICES[0]).subarray(0, 162), [[VOICES[0]]], /F7 is missing/);
  assertRead(BANK.subarray(1), [VOICES], /7 bytes that hold no whole voice/);
  assertRead(yamahaDump(9, raw([...VOICES, ...OTHERS])), [VOICES, OTHERS], /wrong length/, /byte count/);
});

Deno.test("a bank that is cut short gives its whole voices, and does not swallow the next dump", () => {
  const cut = BANK.subarray(0, 6 + 128 * 20 + 100);
  assertRead(cut, [VOICES.slice(0, 20)], /^left_out: 12 voices of a bank that is cut short/);
  assertRead(joined(cut, bankFile(OTHERS)), [VOICES.slice(0, 20), OTHERS], /12 voices/);
  // The voice's F7 lies just where the bank's would.
  const file = joined(BANK.subarray(0, 4104 - 163), voiceFile(OTHERS[0]));
  assertRead(file, [VOICES.slice(0, 30), [OTHERS[0]]], /2 voices/);
  assertRead(voiceFile(VOICES[0]).subarray(0, 100), [], /^left_out: a voice that is cut short/);
});

Deno.test("bytes lost or gained inside a bank cost only the voice that they were in", () => {
  const at = 6 + 128 * 5 + 40;
  const without = VOICES.toSpliced(5, 1);
  assertRead(joined(BANK.subarray(0, at), BANK.subarray(at + 3)), [without], /^left_out: 1 voice of a bank/);
  assertRead(joined(BANK.subarray(0, at), [1, 2, 3], BANK.subarray(at)), [without], /^left_out: 1 voice of a bank/);
});

Deno.test("active sensing in a captured dump, and line ends from a transfer as text, are taken out", () => {
  const sensed = joined(BANK.subarray(0, 900), [0xfe], BANK.subarray(900, 2000), [0xf8], BANK.subarray(2000));
  assertRead(sensed, [VOICES], /^mended: clock or active sensing/);
  assert.ok(BANK.includes(0x0a));
  assertRead(joined([...BANK].flatMap((byte) => byte === 0x0a ? [0x0d, byte] : byte)), [VOICES], /^mended: line ends/);
});

Deno.test("values out of range and stray bits are mended, with the voices' names", () => {
  const wild = VOICES.with(2, VOICES[2].with(0, 127).with(20, 15).with(142, 7).with(144, 60));
  const tamed = VOICES.with(2, VOICES[2].with(0, 99).with(20, 14).with(142, 5).with(144, 48));
  assertRead(bankFile(wild), [tamed], /^mended: values out of range .*, in "VOICE 3"$/);
  assertRead(raw(wild), [tamed], /out of range/);
  assertRead(voiceFile(VOICES[0].with(134, 99)), [[VOICES[0].with(134, 31)]], /out of range/);

  const unused = raw(VOICES).map((byte, at) => at % 128 === 11 ? byte | 0x70 : byte);
  assertRead(yamahaDump(9, unused), [VOICES], /^mended: bits with no meaning .*"VOICE 4" and 28 more$/);
  assertRead(unused, [VOICES], /bits with no meaning/);
  // With its high bit, a "w" is an F7.
  const named = VOICES.with(0, madeVoice(1, "wp"));
  assertRead(bankFile(named).with(124, 0xf7).with(125, 0xf0), [named], /bits with no meaning .*"wp"$/);
});

Deno.test("raw voices are read in any number, packed or not, in banks of 32", () => {
  assertRead(raw(VOICES.slice(0, 1)), [VOICES.slice(0, 1)]);
  assertRead(raw([...VOICES, ...OTHERS.slice(0, 16)]), [VOICES, OTHERS.slice(0, 16)]);
  assertRead(VOICES[0], [[VOICES[0]]]);
  assertRead(joined(...VOICES), [VOICES]);
  // As editors save them, each with the byte that switches its operators.
  assertRead(joined(...VOICES.flatMap((voice) => [voice, [0x3f]])), [VOICES], /32 bytes/);
  assertRead(joined("Librarian 1.0", Array(659).fill(0), raw(VOICES), "end"), [VOICES], /675 bytes/);
  assertRead(raw(VOICES).subarray(0, 1000), [VOICES.slice(0, 7)], /^left_out: 104 bytes/);
  assertRead(joined(raw(VOICES), Array(4096).fill(0)), [VOICES], /4,096 bytes/);
  const unnamed = VOICES.map((voice) => joined(voice.subarray(0, 145), Array(10).fill(0)));
  assertRead(raw(unnamed), [unnamed], /^mended: control codes/);
});

Deno.test("another model's dump is refused by name, even if its data would pass for voices", () => {
  const universal = (format: number, name: string) => yamahaDump(format, joined(name, Array(50).fill(0)));
  const dumps: [Uint8Array, RegExp][] = [
    [yamahaDump(3, Array(93).fill(0)), /a voice of a four-operator DX21, DX27, DX100/],
    [yamahaDump(4, raw(VOICES), 5), /a bank of a four-operator .*TX81Z/],
    [yamahaDump(4, raw(VOICES)).subarray(0, 3000), /a bank of a four-operator/],
    [yamahaDump(2, raw(VOICES)), /TX7 or TX816 performances/],
    [universal(0x7e, "LM  8976AE"), /TX81Z/],
    [universal(0x7e, "LM  8952PM"), /TX802/],
    [universal(0x7a, "LM  8101VC"), /SY77, TG77/],
    [universal(0x7e, "PK  2203AE"), /SY22/],
    [universal(0x7e, "LM  9999XX"), /another Yamaha model/],
    [joined([0xf0, 0x43, 0x75, 0, 0, 0, 0, 0, 0x40, 0xf7]), /FB-01/],
    [joined([0xf0, 0x43, 0, 0x7f, 0x1c, 0, 4, 5, 0x0e, 0x0f, 0, 0x5e, 0xf7]), /reface DX/],
    [joined([0xf0, 0x41, 0, 0x14, 0x12, 2, 0, 0, 0xf7]), /Roland/],
  ];
  for (const [bytes, name] of dumps) assertRead(bytes, [], new RegExp(`^left_out: .*${name.source}.*not a DX7 voice`));
});

Deno.test("text, JSON, sound, pictures and noise are not taken for voices", () => {
  const random = seeded(1);
  const noise = (top: number, from = 0) => Uint8Array.from({ length: 128 * 155 }, () => from + random(top));
  const quiet = new Uint8Array(Int16Array.from({ length: 8192 }, (_, at) => 9 * Math.sin(at / 20) + 9).buffer);
  const text = "1 2 3\n\n\n\n\n\n\n\n\t\tREAD ME NOW\n".repeat(200);
  const files = [
    ...[2, 8, 16, 32, 50, 100, 128, 256].map((top) => noise(top)),
    noise(16, 32),
    ...[0, 1, 32, 0xff].map((byte) => new Uint8Array(4096).fill(byte)),
    joined(text),
    joined([...joined(text)].flatMap((byte) => [byte, 0])),
    joined("\n".repeat(118), "TEN LETTER"),
    quiet,
    joined(wavHeader({ rate: 8000, channels: 1, bits: 16 }, 2048), raw(VOICES)),
    ...filesUnder("docs", "tests/released").map((path) => Deno.readFileSync(ROOT + path)),
  ];
  files.forEach((bytes, index) => {
    for (const size of [128, 155, 4096, 300_000]) {
      assert.deepEqual(readVoiceFile(bytes.subarray(0, size)).banks, [], `${index}`);
    }
  });
});

Deno.test("whatever is done to a file, the reader gives voices in range or a reason, and keeps most of a bank", () => {
  const random = seeded(7);
  const originals = [BANK, raw(VOICES), joined(...VOICES), joined(...VOICES.map((voice) => voiceFile(voice)))];
  const telling = [0xf0, 0xf7, 0x43, 0, 9, 0x20, 0xfe, 0x7f, 0xff];
  const known = new Set(VOICES.map(String));
  for (let round = 0; round < 600; round++) {
    let bytes = originals[round % originals.length];
    const edits = 1 + random(3);
    for (let edit = 0; edit < edits; edit++) {
      const at = random(4) === 0 ? random(8) : random(bytes.length);
      const inserted = Array.from(
        { length: random(4) },
        () => random(2) ? telling[random(telling.length)] : random(256),
      );
      bytes = joined(bytes.subarray(0, at), inserted, bytes.subarray(at + random(4)));
    }
    const { banks, notes } = readVoiceFile(bytes);
    const intact = banks.flat().filter((voice) => known.has(String(voice))).length;
    // An edit to the header can make it another model's.
    const isRefused = notes.some(({ message }) => message.includes("not a DX7 voice")) && bytes[3] !== 9;
    assert.ok(isRefused || intact >= 32 - 2 * edits, `round ${round}: ${intact} voices after ${edits} edits`);

    const piece = readVoiceFile(bytes.subarray(random(2) * random(bytes.length), random(bytes.length)));
    assert.ok(piece.banks.length + piece.notes.length > 0, `round ${round}`);
    for (const bank of [...banks, ...piece.banks]) assert.ok(bank.length >= 1 && bank.length <= 32);
    for (const voice of [...banks, ...piece.banks].flat()) {
      assert.ok(voice.length === 155 && voice.every((byte, at) => byte <= (TOPS[at] ?? 127)), `round ${round}`);
    }
  }
});

Deno.test("a voice that lost or gained a byte is left out, and never read with its values shifted", () => {
  const sounds = new Set(VOICES.map((voice) => String(voice.subarray(0, 145))));
  const places = (first: number, count: number) => Array.from({ length: count }, (_, at) => 6 + first + at);
  // In the last places of the last voice, nothing but the checksum could tell, and a note says so.
  const cases = [
    [voiceFile(VOICES[0]), places(0, 140), 0],
    [BANK, [...places(0, 128), ...places(128 * 5, 128), ...places(128 * 31, 110)], 30],
  ] as const;
  for (const [file, ats, fewest] of cases) {
    for (const at of ats) {
      for (const [gained, lost] of [[[], 1], [[41], 0]] as const) {
        const { banks, notes } = readVoiceFile(joined(file.subarray(0, at), gained, file.subarray(at + lost)));
        const what = `byte ${at} of ${file.length}, ${lost ? "lost" : "gained"}`;
        assert.ok(banks.flat().every((voice) => sounds.has(String(voice.subarray(0, 145)))), what);
        assert.ok(banks.flat().length >= fewest && notes.length > 0, what);
      }
    }
  }
});

Deno.test("a voice with no checksum, or with a byte for its operators' switches, is not taken for shifted", () => {
  assertRead(joined(voiceFile(VOICES[0]).subarray(0, 161), [0xf7]), [[VOICES[0]]], /checksum is missing/);
  assertRead(yamahaDump(0, joined(VOICES[0], [0x3f])), [[VOICES[0]]], /wrong length/, /byte count/);
  const unused = raw(VOICES).map((byte, at) => at % 128 === 11 ? byte | 0x70 : byte);
  assertRead(joined(BANK.subarray(0, 6), unused, [0xf7]), [VOICES], /checksum is missing/, /no meaning/);
});

Deno.test("a gained byte is not mistaken for a line end that the bank had already", () => {
  const voices = VOICES.with(0, VOICES[0].with(0, 0x0d).with(1, 0x0a));
  const [bank, at] = [bankFile(voices), 6 + 128 * 20 + 60];
  assertRead(joined(bank.subarray(0, at), [0x0d], bank.subarray(at)), [voices.toSpliced(20, 1)], /1 voice of a bank/);
});
