/** Files that ffmpeg, SoX, flac, LAME and oggenc write, against the samples that went in or that ffmpeg decodes. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { InputError, readAudio, writeWav } from "../../../../mod.ts";
import { succeed } from "../../../support/cli.ts";
import { ScratchFolder } from "../../../support/scratch_folder.ts";
import { systemTest } from "../../../support/system.ts";

const TOOLS = ["ffmpeg", "sox", "flac", "lame", "oggenc"];
const FFMPEG = "ffmpeg -v error -y -i in.wav";

/** Makes files from `in.wav`: a sweep that differs by channel, in steps that 16 bits hold exactly. */
class Studio extends ScratchFolder {
  sound: Float32Array[] = [];

  async record({ rate = 44_100, channels = 2, frames = 30_011 } = {}): Promise<void> {
    this.sound = Array.from({ length: channels }, (_, channel) =>
      Float32Array.from({ length: frames }, (_, at) => {
        const phase = at * (0.01 + 0.004 * channel + 1e-7 * at);
        return Math.round(12_000 * Math.sin(phase)) / 2 ** 15;
      }).map((sample) => sample || 0));
    await writeWav(this.file("float.wav"), { rate, channels: this.sound }, 32);
    await this.run("sox -D float.wav -b 16 in.wav");
  }

  run(command: string): Promise<string> {
    return succeed(this.path, "sh", "-c", command);
  }

  /** The bytes of the file called `out` that a command writes. */
  async make(command: string): Promise<Buffer> {
    await this.run(`rm -f out; ${command}`);
    return Buffer.from(Deno.readFileSync(this.file("out")));
  }

  read(...pieces: Uint8Array[]): ReturnType<typeof readAudio> {
    return readAudio(this.file("take", Buffer.concat(pieces)));
  }

  async ffmpegReads(options = ""): Promise<Float32Array> {
    await this.run(`ffmpeg -v error -y ${options} -i out -f f32le raw`);
    return new Float32Array(Deno.readFileSync(this.file("raw")).buffer);
  }
}

function assertClose(channels: Float32Array[], interleaved: Float32Array, tolerance: number, label: string): void {
  assert.equal(channels.length * channels[0].length, interleaved.length, label);
  const worst = interleaved.reduce(
    (most, sample, at) => Math.max(most, Math.abs(sample - channels[at % channels.length][at / channels.length | 0])),
    0,
  );
  assert.ok(worst <= tolerance, `${label} is out by ${worst}`);
}

/** A failed `deepEqual` would take minutes to list the differences. */
function assertSame(actual: unknown, expected: unknown, label?: string): void {
  const digests = (value: unknown) =>
    JSON.stringify(
      value,
      (_, part) =>
        part instanceof Float32Array ? `${part.length} ${createHash("md5").update(part).digest("hex")}` : part,
    );
  assert.equal(digests(actual), digests(expected), label && `${label}: ${digests(actual)} is not ${digests(expected)}`);
}

const ID3 = Buffer.concat([
  Buffer.from("ID3\x03\0\0\0\x04\0\0", "latin1"),
  Buffer.alloc(4 << 14, "\xff\xfb\x90", "latin1"),
]);
const OLD_TAG = Buffer.from("TAG".padEnd(128));

systemTest("FLAC and AIFF give back exactly the samples that went in", TOOLS, async () => {
  using studio = new Studio();
  await studio.record();
  for (
    const command of [
      "flac -s -8 in.wav -o out",
      "flac -s --lax -b 65535 in.wav -o out",
      "flac -s --ogg in.wav -o out",
      "sox in.wav -b 24 -t flac out",
      `${FFMPEG} -f flac - | cat > out`,
      "sox in.wav -t aiff out",
      "sox in.wav -b 24 -t aifc out",
      "sox in.wav -t aiff - | cat > out",
      `${FFMPEG} -f aiff - | cat > out`,
      `${FFMPEG} -metadata title=Odd -write_id3v2 1 -c:a pcm_s16le -f aiff out`,
      ...["s32be", "f32be", "f64be"].map((codec) => `${FFMPEG} -c:a pcm_${codec} -f aiff out`),
    ]
  ) {
    const expected = { rate: 44_100, channels: studio.sound, warnings: [] };
    assertSame(await studio.read(await studio.make(command)), expected, command);
  }
});

systemTest("FLAC of any rate, depth and number of channels is read", TOOLS, async () => {
  using studio = new Studio();
  for (const [rate, channels, bits] of [[8000, 1, 16], [192_000, 8, 24], [96_001, 3, 16], [48_000, 2, 32]]) {
    await studio.record({ rate, channels, frames: 9001 });
    const file = await studio.make(
      `sox in.wav -b ${bits} deep.wav && flac -s --lax --channel-map=none deep.wav -o out`,
    );
    assertSame(await studio.read(file), { rate, channels: studio.sound, warnings: [] }, `${rate} Hz`);
  }
});

systemTest("AIFF of eight bits is read as ffmpeg reads it", TOOLS, async () => {
  using studio = new Studio();
  await studio.record({ channels: 1, frames: 3001 });
  for (const codec of ["s8", "u8", "alaw", "mulaw"]) {
    const { channels } = await studio.read(await studio.make(`${FFMPEG} -c:a pcm_${codec} -f aiff out`));
    assertClose(channels, await studio.ffmpegReads(), 0, codec);
  }
});

systemTest("MP3, Vorbis and Opus are read as ffmpeg reads them, and are as long as what went in", TOOLS, async () => {
  using studio = new Studio();
  const cases: [shape: { rate: number; channels: number }, commands: string[]][] = [
    [{ rate: 44_100, channels: 2 }, [
      "lame --quiet -V 2 in.wav out",
      `${FFMPEG} -f mp3 out`,
      "oggenc -Q in.wav -o out",
    ]],
    [{ rate: 8000, channels: 1 }, ["lame --quiet -b 64 in.wav out", "sox in.wav -t ogg out"]],
    [{ rate: 48_000, channels: 1 }, [`${FFMPEG} -f opus out`]],
    [{ rate: 48_000, channels: 6 }, ["oggenc -Q in.wav -o out", `${FFMPEG} -f opus out`]],
  ];
  for (const [shape, commands] of cases) {
    await studio.record(shape);
    for (const command of commands) {
      const { rate, channels, warnings } = await studio.read(await studio.make(command));
      assert.deepEqual([rate, channels.length, channels[0].length, warnings], [shape.rate, shape.channels, 30_011, []]);
      // ffmpeg's own Vorbis and Opus decoders do not always trim to the stated length.
      const decoder = command.includes("opus") ? "-request_sample_fmt flt -c:a libopus" : "";
      const expected = await studio.ffmpegReads(decoder);
      const frames = Math.min(expected.length / shape.channels, 30_011);
      assert.ok(frames > 29_000);
      const start = channels.map((samples) => samples.subarray(0, frames));
      assertClose(start, expected.subarray(0, frames * shape.channels), 1e-4, command);
    }
  }
});

systemTest("MP2, and MP3 that does not state its length, are read as ffmpeg reads them", TOOLS, async () => {
  using studio = new Studio();
  await studio.record({ rate: 24_000 });
  for (const command of [`${FFMPEG} -f mp2 out`, "lame --quiet -t -p in.wav out"]) {
    const { channels, warnings } = await studio.read(await studio.make(command));
    assert.deepEqual(warnings, []);
    assertClose(channels, await studio.ffmpegReads(), 1e-4, command);
  }
});

const COMPRESSED = {
  FLAC: "flac -s --no-padding in.wav -o out",
  MP3: "lame --quiet in.wav out",
  Vorbis: `${FFMPEG} -page_duration 50000 -f ogg -c:a libvorbis out`,
  Opus: `${FFMPEG} -page_duration 50000 -f opus out`,
};

systemTest("tags before and after the sound change nothing", TOOLS, async () => {
  using studio = new Studio();
  await studio.record();
  for (const [name, command] of Object.entries(COMPRESSED)) {
    const file = await studio.make(command);
    const plain = await studio.read(file);
    assertSame(await studio.read(ID3, file, OLD_TAG), plain, name);
    assertSame(await studio.read(file, Buffer.alloc(50_000)), plain, name);
    assertSame(await studio.read(ID3, Buffer.alloc(50_000), file), plain, name);
  }
});

systemTest("a file that is cut off is read as far as it is whole, with a warning", TOOLS, async () => {
  using studio = new Studio();
  await studio.record({ frames: 88_200 });
  for (const [name, command] of Object.entries({ ...COMPRESSED, AIFF: "sox in.wav -t aiff out" })) {
    const file = await studio.make(command);
    const [whole] = (await studio.read(file)).channels;
    const { channels: [left], rate, warnings } = await studio.read(file.subarray(0, Math.round(0.8 * file.length)));
    assert.ok(left.length > whole.length / 2 && left.length < 0.9 * whole.length, name);
    assertSame(left, whole.slice(0, left.length), name);
    const seconds = (left.length / rate).toFixed(1);
    assert.deepEqual(warnings, [`${studio.file("take")} is cut off; read the ${seconds} s that are there`]);
    await assert.rejects(studio.read(file.subarray(0, 30)), /ends before its samples begin|is cut off/, name);
  }
});

systemTest("damage is told with its place: FLAC and Ogg are refused, and MP3 goes on", TOOLS, async () => {
  using studio = new Studio();
  await studio.record({ frames: 88_200 });
  for (const [name, command] of Object.entries(COMPRESSED)) {
    const file = await studio.make(command);
    const reading = studio.read(file.fill(0x55, 0.8 * file.length, 0.8 * file.length + 450));
    const place = /take is damaged at 1\.[0-7] s/;
    if (name === "MP3") assert.match((await reading).warnings.join(), place);
    else await assert.rejects(reading, place, name);
  }
});

systemTest("files that were joined play in turn, unless their rates differ", TOOLS, async () => {
  using studio = new Studio();
  await studio.record({ rate: 32_000 });
  const others = [await studio.make(COMPRESSED.Vorbis), await studio.make(COMPRESSED.MP3)];
  await studio.record();
  const [ogg, mp3] = [await studio.make(COMPRESSED.Vorbis), await studio.make(COMPRESSED.MP3)];
  const [once] = (await studio.read(ogg)).channels;
  assertSame((await studio.read(ogg, ogg)).channels[0], Float32Array.from([...once, ...once]));
  const twice = await studio.read(mp3, OLD_TAG, ID3, mp3);
  assert.ok(twice.channels[0].length >= 2 * 30_011);
  assert.deepEqual(twice.warnings, []);
  await assert.rejects(studio.read(ogg, others[0]), /changes its rate or channels at 0.7 s/);
  await assert.rejects(studio.read(mp3, others[1]), /changes its rate or channels at 0.7 s/);
});

systemTest(
  "the sound is found in a film, in a piece of a stream and in an AIFF with its format last",
  TOOLS,
  async () => {
    using studio = new Studio();
    await studio.record();
    const film = "ffmpeg -v error -f lavfi -i testsrc=d=1:s=64x64";
    assertSame(
      (await studio.read(await studio.make(`${film} -i in.wav -c:a flac -f ogg out`))).channels,
      studio.sound,
    );
    await assert.rejects(studio.read(await studio.make(`${film} -f ogg out`)), /holds no Vorbis, Opus or FLAC audio/);

    const mp3 = await studio.make("lame --quiet -t in.wav out");
    const [[whole], [piece]] = [(await studio.read(mp3)).channels, (await studio.read(mp3.subarray(1000))).channels];
    assert.ok(piece.slice(-9000).every((sample, at) => Math.abs(sample - whole.at(at - 9000)!) < 1e-6));

    const aiff = await studio.make(`${FFMPEG} -f aiff out`);
    const [common, sound] = [aiff.indexOf("COMM"), aiff.indexOf("SSND")];
    const turned = await studio.read(aiff.subarray(0, common), aiff.subarray(sound), aiff.subarray(common, sound));
    assertSame(turned.channels, studio.sound);
  },
);

systemTest("what cannot be decoded is refused by name", TOOLS, async () => {
  using studio = new Studio();
  await studio.record();
  for (
    const [command, cause] of [
      [`${FFMPEG} -f ipod out`, /is an MP4 or M4A file, not a WAV, AIFF, FLAC, MP3 or Ogg file; convert it/],
      [`${FFMPEG} -c:a adpcm_ima_qt -f aiff out`, /holds "ima4" audio/],
      ["lame --quiet --freeformat -b 400 in.wav out", /free bit rate/],
      ["sox in.wav -r 4000 -t flac out", /sampled at 4000 Hz/],
      ["sox in.wav -r 4000 -t ogg out", /sampled at 4000 Hz/],
    ] as const
  ) await assert.rejects(studio.read(await studio.make(command)), cause);
});

systemTest("a byte changed anywhere gives sound or an InputError", TOOLS, async () => {
  using studio = new Studio();
  await studio.record({ frames: 5000 });
  const { error } = console;
  for (const command of [COMPRESSED.FLAC, COMPRESSED.MP3, COMPRESSED.Opus, "sox in.wav -t aifc out"]) {
    const file = await studio.make(command);
    for (let step = 0; step < 40; step++) {
      const at = step < 25 ? 4 + 3 * step : step * 7919 % file.length;
      await studio.read(file.with(at, file[at] ^ 1 + 37 * step % 255)).then(
        ({ channels }) => assert.ok(channels.every((samples) => samples.every(Number.isFinite))),
        (error) => assert.ok(error instanceof InputError && !/^cannot read/.test(error.message), `${at}: ${error}`),
      );
    }
  }
  assert.equal(console.error, error);
});
