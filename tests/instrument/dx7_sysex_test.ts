import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { INIT } from "../../engine/patch/patch.ts";
import { parseMidiFile } from "../../io/files/midi_file.ts";
import { Api } from "../support/api.ts";
import {
  ascii,
  bankMessage,
  bankRequest,
  Byte,
  change,
  distinctVoice,
  functionChange,
  packedBank,
  sysexInTrack,
  voice,
  voiceMessage,
  voiceRequest,
} from "../support/dx7_messages.ts";
import { midiFile } from "../support/midi_files.ts";
import { ScratchFolder } from "../support/scratch_folder.ts";
import { becomes, until } from "../support/until.ts";

const HEXTER_ROMS = "/usr/share/hexter/dx7_roms.dx7";

/** A DX7 editor, by way of `POST /api/midi`. */
function editorOf(api: Api) {
  return {
    send: async (...messages: number[][]): Promise<number[][]> =>
      (await api.ok("POST /api/midi", { bytes: messages.flat() })).replies,
    lastSeen: async (): Promise<string> => {
      const { text, ignored } = (await api.ok("GET /api/monitor")).at(-1);
      return ignored ? `${text} (ignored: ${ignored})` : text;
    },
    displaced: () => api.instrument.displaced.entries.map(({ patch }) => patch),
    name: () => api.instrument.sound.patch.name,
  };
}

Deno.test("a DX7 editor works the instrument", async ({ step }) => {
  await using api = await Api.start({ start: { patch: INIT } });
  const { send, lastSeen, displaced, name } = editorOf(api);

  await step("three operators answer a request, and the monitor says why a change is not heard", async () => {
    assert.deepEqual(await send(voiceRequest(16)), [voiceMessage(voice("init"), 16)]);
    await send(change(Byte.FEEDBACK, 2));
    assert.match(await lastSeen(), /dx.feedback = 2; not heard, since part 1 plays three operators/);
    await send(change(Byte.NAME, 88));
    assert.equal(name(), "init");
  });

  await step("a voice loads under its name, keeps the unsaved sound, and comes back byte for byte", async () => {
    const dump = voiceMessage(distinctVoice(" TINES  \\2", 70, { [Byte.ALGORITHM]: 4 }), 5);
    assert.deepEqual(await send(dump, voiceRequest(5)), [dump]);
    assert.equal(name(), "TINES ¥2");
    assert.deepEqual(displaced().map(({ name, params }) => [name, params]), [["init", { "dx.feedback": 2 }]]);
  });

  await step("ten changes spell a new name, through a blank one", async () => {
    const spell = (text: string) => ascii(text).map((byte, place) => change(Byte.NAME + place, byte));
    await send(...spell(""), ...spell("MY  BELL"));
    const [reply] = await send(voiceRequest());
    assert.deepEqual([name(), reply.slice(151, 161)], ["MY BELL", ascii("MY  BELL")]);
  });

  await step("stepping through voices keeps the one that was edited here, and no others", async () => {
    for (let rate = 40; rate < 70; rate++) await send(voiceMessage(distinctVoice(`STEP ${rate}`, rate)));
    assert.deepEqual(displaced().map(({ name }) => name), ["MY BELL", "init"]);
    await api.instrument.sound.set({ "dx2.level": 50 });
    await send(voiceMessage(distinctVoice("STEP 69", 69)));
    assert.deepEqual([displaced()[0].name, displaced()[0].params["dx2.level"]], ["STEP 69", 50]);
  });

  await step("an edit made here is kept even after the editor has read it and sent it back", async () => {
    await api.instrument.sound.set({ "dx3.level": 60 });
    await send(...await send(voiceRequest()));
    await send(voiceMessage(distinctVoice("NEXT", 20)));
    assert.equal(displaced()[0].params["dx3.level"], 60);
  });

  await step("a patch keeps its long name and its PLL while an editor sends it whole", async () => {
    await api.instrument.sound.set({ "pll.on": true });
    await api.instrument.sound.save({ name: "Piano through a PLL" });
    await send(voiceMessage(distinctVoice("Piano thro", 20, { [Byte.FEEDBACK]: 7 })));
    const { params } = api.instrument.sound.patch;
    assert.deepEqual([name(), params["pll.on"], params["dx.feedback"]], ["Piano through a PLL", true, 7]);
  });

  await step("the monitor says what became of each message", async () => {
    const dx21Bank = [0xf0, 0x43, 0x00, 0x04, 0x20, 0x00, ...new Array(4097).fill(0), 0xf7];
    const cases: [number[], RegExp][] = [
      [voiceMessage(voice("A"), 2), /^channel 2: DX7 voice "A" for part 1$/],
      [voiceMessage(voice("A")).with(-2, 0), /"A" for part 1; mended: its checksum is wrong$/],
      [voiceMessage(voice("A")).toSpliced(9, 56), /ignored: the voice has only 100 of its 155 bytes/],
      [change(Byte.ALGORITHM, 40), /dx.algorithm = 32; mended: 40 was lowered to 31$/],
      [functionChange(65, 7), /voices.bend_range = 7$/],
      [functionChange(68, 1), /ignored: function parameter 68 has no counterpart/],
      [voiceRequest(), /voice request, answered from part 1$/],
      [dx21Bank, /ignored: it is a bank of a four-operator DX21/],
    ];
    for (const [message, expected] of cases) {
      await send(message);
      assert.match(await lastSeen(), expected);
    }
  });

  await step("the socket takes a dump in pieces, and answers in a binary frame", async () => {
    const { socket, messages } = await api.socket();
    const dump = voiceMessage(distinctVoice("SOCKET", 33));
    for (const piece of [dump.slice(0, 80), dump.slice(80), voiceRequest()]) socket.send(Uint8Array.from(piece));
    const reply = await until(() => messages.find((message) => message instanceof ArrayBuffer));
    assert.deepEqual([...new Uint8Array(reply)], dump);
  });

  await step("a song's voice is loaded and named at its time", async () => {
    const track = [sysexInTrack(300, voiceMessage(distinctVoice("IN A SONG", 44))), [0, 0x90, 60, 100] as const];
    await api.instrument.playback.play(parseMidiFile(midiFile([track])), "song");
    assert.equal(name(), "SOCKET");
    await becomes(name, "IN A SONG");
  });

  await step("in a multi, a voice and a request reach the part on their channel", async () => {
    await api.ok("PUT /api/multi", { parts: [{ patch: "init", channel: 1 }, { patch: "init", channel: 2 }] });
    const dump = voiceMessage(distinctVoice("SECOND", 55), 2);
    assert.deepEqual(await send(dump, voiceRequest(2), voiceRequest(1)), [dump, voiceMessage(voice("init"))]);
    assert.deepEqual(api.instrument.multi.parts.map(({ sound }) => sound.patch.name), ["init", "SECOND"]);
  });
});

Deno.test("a DX7 librarian works the instrument", async ({ step }) => {
  using folder = new ScratchFolder();
  const start = () => Api.start({ start: { patch: INIT }, data: folder.path });
  const [first, second] = [bankMessage(packedBank("ONE")), bankMessage(packedBank("TWO", 1))];
  const namesIn = (bank: number[]) =>
    Array.from({ length: 32 }, (_, place) => String.fromCharCode(...bank.slice(124 + 128 * place, 134 + 128 * place)));
  await using api = await start();
  const { send, lastSeen, name } = editorOf(api);

  await step("before a bank has come, a request gets the library's six-operator patches", async () => {
    await api.ok("PUT /api/patches/Mine", { params: { "dx.on": true, "dx.feedback": 5 } });
    const [bank] = await send(bankRequest(4));
    assert.deepEqual(bank, bankMessage(bank.slice(6, 4102), 4));
    assert.ok(namesIn(bank).includes("Mine      "));
    assert.equal(namesIn(bank)[31], "INIT VOICE");
  });

  await step("or else the bank of the voice that is playing", async () => {
    const bank = bankMessage(packedBank("FILE", 6));
    await api.instrument.imports.add(Uint8Array.from(bank), { name: "File.syx" });
    await api.instrument.sound.load(await api.instrument.patches.get("FILE 9"));
    assert.deepEqual(await send(bankRequest()), [bank]);
  });

  await step("a bank is kept, replaces nothing, is told of, and comes back", async () => {
    const own = await api.ok("PUT /api/patches/ONE 3", { params: { "op2.level": 1 } });
    const programs = await api.ok("GET /api/programs");
    assert.deepEqual(await send(first, bankRequest()), [first]);
    assert.deepEqual(api.warnings, [`a DX7 bank came by MIDI, and is kept as "MIDI bank", with 32 new voices`]);
    assert.deepEqual([name(), await api.ok("GET /api/programs")], ["FILE 9", programs]);
    assert.deepEqual((await api.ok("GET /api/patches/ONE 3")).params, own.params);
    assert.equal((await api.ok("GET /api/banks/MIDI bank")).patches[2], "ONE 3 (2)");
  });

  await step("the same bank adds nothing, and a damaged one is mended or refused", async () => {
    await send(first);
    assert.match(await lastSeen(), /kept as "MIDI bank", with 0 new voices$/);
    await send([...first.slice(0, 60), 0xf7]);
    assert.match(await lastSeen(), /ignored: .*cut short/);
    await send(second.with(-2, second.at(-2)! ^ 1));
    assert.match(await lastSeen(), /kept as "MIDI bank \(2\)", with 32 new voices; mended: the checksum is wrong/);
  });

  await step("the last bank outlasts a restart, and a deleted voice leaves its place to the init voice", async () => {
    await using next = await start();
    assert.deepEqual(await editorOf(next).send(bankRequest()), [second]);
    await next.ok("DELETE /api/patches/TWO 2");
    const [bank] = await editorOf(next).send(bankRequest());
    assert.deepEqual(namesIn(bank).slice(0, 3), ["TWO 1     ", "INIT VOICE", "TWO 3     "]);
  });

  await step({
    name: "each of the DX7's own banks comes back byte for byte",
    ignore: !existsSync(HEXTER_ROMS),
    async fn() {
      const roms = Deno.readFileSync(HEXTER_ROMS);
      for (let at = 0; at < roms.length; at += 4096) {
        const bank = bankMessage(roms.subarray(at, at + 4096));
        assert.deepEqual(await send(bank, bankRequest()), [bank]);
      }
    },
  });
});
