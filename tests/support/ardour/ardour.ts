/** A real Ardour 7, with no display, that plays a MIDI file into a JACK synthesizer and takes the sound back. */
import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { readWav } from "../../../io/files/wav_reader.ts";
import { runProgram } from "../cli.ts";
import { buildTimebase, type JackServer } from "../jack.ts";
import { ScratchFolder } from "../scratch_folder.ts";

export const ARDOUR_PROGRAMS = ["ardour7-lua", "gcc"];

export interface Job {
  readonly job: "record" | "loop" | "export" | "midi";
  readonly song: Uint8Array;
  readonly seconds: number;
  /** How the synthesizer learns the tempo. */
  readonly sync?: "none" | "clock" | "jack";
  readonly bpm?: number;
  readonly loopBeats?: number;
  readonly ports?: { readonly midi: string; readonly left: string; readonly right: string };
  /** The manual's remedy for the way round: the take is aligned with capture time, and MIDI is so many frames early. */
  readonly early?: number;
}

const QUADRATURE = { midi: "quadrature:midi_in", left: "quadrature:out_left", right: "quadrature:out_right" };
/** When Ardour follows an outside transport, it is to be JACK's. */
const PREFERENCES = `<Ardour><TransportMasters current="JACK Transport">
  <TransportMaster type="Engine" name="JACK Transport" removeable="0"/>
</TransportMasters></Ardour>`;
const SUPERCLOCKS_A_SECOND = 282_240_000;
const TICKS_A_BEAT = 1920;
const SESSION_BEATS = 64;
/** Ardour sometimes loses JACK while it loads, or records no take, with or without a synthesizer there. */
const TRIES = 10;

function replaceOnce(xml: string, pattern: RegExp, replacement: string): string {
  assert.match(xml, pattern);
  return xml.replace(pattern, replacement);
}

/** Without a display Ardour cannot import, so the region is written into the session. */
function withSong(xml: string, { bpm = 120, loopBeats = 4 }: Job): string {
  const until = (beats: number) =>
    `start="a0" end="a${Math.round(beats * 60 / bpm * SUPERCLOCKS_A_SECOND)}" locked="0"`;
  const source = '<Source name="song.mid" type="midi" flags="Writable,CanRename" id="9001" origin=""/>';
  const region = `<Region name="song" id="9002" type="midi" start="b0" length="b${SESSION_BEATS * TICKS_A_BEAT}@b0" ` +
    'opaque="1" source-0="9001" master-source-0="9001"/>';
  const ranges = `<Location id="9003" name="Loop" flags="IsAutoLoop" ${until(loopBeats)}/>` +
    `<Location id="9004" name="session" flags="IsSessionRange" ${until(SESSION_BEATS)}/>`;
  xml = replaceOnce(xml, /id-counter="\d+"/, 'id-counter="9100"');
  xml = replaceOnce(xml, /<Sources\/>/, `<Sources>${source}</Sources>`);
  xml = replaceOnce(xml, /(<Playlist [^>]*name="Synth"[^>]*)\/>/, `$1>${region}</Playlist>`);
  xml = replaceOnce(xml, /<Locations\/>/, `<Locations>${ranges}</Locations>`);
  return replaceOnce(xml, /npm="120" enpm="120"/, `npm="${bpm}" enpm="${bpm}"`);
}

function withAlignment(xml: string, { early }: Job): string {
  if (early === undefined) return xml;
  const latency = /(name="ACE MIDI Monitor" active="1") user-latency="0" use-user-latency="0"/;
  xml = replaceOnce(xml, latency, `$1 user-latency="${early}" use-user-latency="1"`);
  return replaceOnce(xml, /(name="Return"[^>]*alignment-choice=)"Automatic"/, '$1"UseCaptureTime"');
}

async function lua(jack: JackServer, folder: ScratchFolder, script: string, ...args: string[]) {
  const env = { ...jack.env, HOME: folder.path, XDG_CONFIG_HOME: folder.file("config") };
  const path = fileURLToPath(new URL(script, import.meta.url));
  const command = ["-s", "KILL", "120", "ardour7-lua", path, folder.file("s"), ...args];
  const { stdout, stderr } = await runProgram("timeout", command, { env, cwd: folder.path });
  return stdout + stderr;
}

/** The left side of the take, laid where the session has it. */
async function readTake(folder: ScratchFolder): Promise<Float32Array> {
  const xml = Deno.readTextFileSync(folder.file("s/s.ardour"));
  const playlist = xml.match(/<Playlist [^>]*name="Return"[^]*?<\/Playlist>/)![0];
  const regions = Array.from(playlist.matchAll(/<Region [^>]*>/g), ([region]) => {
    const frames = (pattern: RegExp) => Math.round(Number(region.match(pattern)![1]) / SUPERCLOCKS_A_SECOND * 48_000);
    return { start: frames(/ start="a(\d+)"/), length: frames(/ length="a(\d+)@/), position: frames(/@a(\d+)"/) };
  });
  const files = folder.file("s/interchange/s/audiofiles");
  const name = [...Deno.readDirSync(files)].find(({ name }) => name.includes("%L"))!.name;
  const [recorded] = (await readWav(`${files}/${name}`)).channels;
  // A loop's passes lie on top of each other, and are laid end to end here.
  const [{ start, position }] = regions.sort((a, b) => a.start - b.start);
  const take = new Float32Array(position + recorded.length - start);
  take.set(recorded.subarray(start), position);
  return take;
}

async function tryJob<T>(jack: JackServer, job: Job, read: (folder: ScratchFolder) => T): Promise<Awaited<T> | string> {
  using folder = new ScratchFolder();
  const { sync = "none", ports = QUADRATURE } = job;
  Deno.mkdirSync(folder.file("config/ardour7"), { recursive: true });
  folder.file("config/ardour7/config", PREFERENCES);
  if (sync === "jack") await buildTimebase(folder);
  const made = await lua(jack, folder, "new_session.lua");
  if (made.includes("JACK HALTED")) return made;
  Deno.writeFileSync(folder.file("s/interchange/s/midifiles/song.mid"), job.song);
  const session = folder.file("s/s.ardour");
  Deno.writeTextFileSync(session, withAlignment(withSong(Deno.readTextFileSync(session), job), job));
  const cables = [
    ["ardour:Synth/midi_out 1", ports.midi],
    [ports.left, "ardour:Return/audio_in 1"],
    [ports.right, "ardour:Return/audio_in 2"],
    job.job === "midi" ? ["quadrature:midi_out", "ardour:Sent/midi_in 1"] : [],
    sync === "clock" ? ["ardour:MIDI Clock out", ports.midi] : [],
  ];
  const log = await lua(jack, folder, "play.lua", job.job, sync, `${job.seconds}`, ...cables.flat());
  // If it loses JACK while it loads, it may still finish, with no ports and an empty export.
  const ranWhole = log.includes("finished") && !/ardour:.* not a valid port/.test(log);
  if (log.includes("JACK HALTED") && !ranWhole) return log;
  assert.match(log, /finished/);
  const takes = Deno.readTextFileSync(session).match(/<Playlist [^>]*name="(Return|Sent)"[^>]*[^\/]>\s*<Region /);
  return job.job === "export" || takes ? await read(folder) : `Ardour recorded nothing: ${log}`;
}

async function runJob<T>(jack: JackServer, job: Job, read: (folder: ScratchFolder) => T): Promise<Awaited<T>> {
  for (let tries = 1;; tries++) {
    const outcome = await tryJob(jack, job, read);
    if (typeof outcome !== "string") return outcome;
    assert.ok(tries < TRIES, outcome);
  }
}

/** Gives the left side of the take or the export, from the session's start. `jack` must run at 48 kHz. */
export function throughArdour(jack: JackServer, job: Job): Promise<Float32Array> {
  const readExport = async (folder: ScratchFolder) => (await readWav(folder.file("s/bounce.wav"))).channels[0];
  return runJob(jack, job, job.job === "export" ? readExport : readTake);
}

/** Gives the MIDI file in which Ardour has recorded what the instrument sent while the song played. */
export function recordMidi(jack: JackServer, job: Omit<Job, "job">): Promise<Uint8Array> {
  return runJob(jack, { ...job, job: "midi" }, (folder) => {
    const files = folder.file("s/interchange/s/midifiles");
    return Deno.readFile(`${files}/${[...Deno.readDirSync(files)].find(({ name }) => name.includes("Sent"))!.name}`);
  });
}
