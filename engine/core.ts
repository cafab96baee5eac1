import { StateMemory } from "../voices/state_memory.ts";
import { BeatWatch } from "./clock/beat_watch.ts";
import type { HostPosition } from "./clock/host_position.ts";
import { Jump, Transport } from "./clock/transport.ts";
import { Bank, BANK_BYTES } from "./control/bank.ts";
import { JackField } from "./control/cv/jack_field.ts";
import { Dx7Receiver } from "./control/dx7_receiver.ts";
import { takeCancelled } from "./control/midi/channel_messages.ts";
import { Interpreter } from "./control/midi/interpreter.ts";
import { playKey, takeCancelledKey } from "./control/keys.ts";
import { SET_LIST_BYTES, SetList } from "./control/set_list.ts";
import { silence } from "./control/silence.ts";
import { Stage } from "./control/stage.ts";
import type { CvSignals } from "./cv/jacks.ts";
import { NoticeKind, NoticeWriter } from "./events/notices.ts";
import { Field, Kind, lastsBeats, Leaving, RECORD_SIZE } from "./events/records.ts";
import type { RecordRing } from "./events/ring.ts";
import { Schedule, SCHEDULE_BYTES } from "./events/schedule.ts";
import { Kernel, kernelModule } from "./host/kernel.ts";
import { BLOCK_FRAMES } from "./host/layout.ts";
import { MasterStage, type PartOutputs, wiredOutputs } from "./host/master_stage.ts";
import { MAX_PARTS } from "./multi/part_settings.ts";
import { ALL_CHANNELS } from "./part/channel.ts";
import { Checkpoint } from "./rack/checkpoint.ts";
import type { Lineup } from "./rack/lineup.ts";
import { Feed } from "./rack/mixer.ts";
import { Rack } from "./rack/rack.ts";
import { USUAL_TAILS } from "./rack/ring_out.ts";
import { Transmitter } from "./transmit/transmitter.ts";

/** Enough for what a snapshot holds of one part, or for all the small things together. */
const ROOM_BYTES = 3 << 16;
/** The memory for all that a snapshot holds. */
export const SNAPSHOT_BYTES: number = SCHEDULE_BYTES + BANK_BYTES + SET_LIST_BYTES + (MAX_PARTS + 2) * ROOM_BYTES;

const NO_OUTPUTS: PartOutputs = [];

export interface CoreOptions {
  readonly rate: number;
  readonly seed?: number;
  readonly tails?: number;
  /** What the parts' own outputs carry (`Feed.BY_PART`). */
  readonly feed?: Feed;
  readonly notices?: RecordRing;
  readonly kernel?: WebAssembly.Module;
  /** `SNAPSHOT_BYTES` of zeros. If they are shared, another thread can take a snapshot between blocks. */
  readonly memory?: ArrayBufferLike;
}

/** The clock, the schedule, the rack of parts, what controls them, and the master stage. Once built, it allocates nothing. */
export class SynthCore {
  readonly memory: StateMemory;
  readonly transport: Transport;
  readonly schedule: Schedule;
  readonly rack: Rack;
  readonly master: MasterStage;
  readonly setList: SetList;
  readonly interpreter: Interpreter;
  readonly cv: JackField;
  readonly transmitter: Transmitter;
  private readonly lineup: Lineup;
  private readonly beatWatch: BeatWatch;
  private readonly stage = new Stage();
  private readonly bank: Bank;
  private readonly dx7: Dx7Receiver;
  private readonly notices: NoticeWriter;
  private readonly record = new Float64Array(RECORD_SIZE);
  /** As of the last `checkpoint`: the multi, and the schedule's next serial number. */
  private readonly lastGood: Checkpoint;
  private readonly lastGoodSerial: Float64Array;

  constructor({ rate, seed = 1, tails = USUAL_TAILS, feed = Feed.BY_PART, ...options }: CoreOptions) {
    const memory = this.memory = new StateMemory(options.memory ?? new ArrayBuffer(SNAPSHOT_BYTES));
    const kernel = new Kernel(options.kernel ?? kernelModule(), rate, seed);
    const transport = this.transport = new Transport(rate, kernel.timeline, memory);
    const notices = this.notices = new NoticeWriter(options.notices);
    const schedule = this.schedule = new Schedule(transport, memory);
    const rack = this.rack = new Rack({ kernel, transport, schedule, notices, seed, tails, feed }, memory);
    this.lineup = rack.lineup;
    this.beatWatch = new BeatWatch(transport, kernel.timeline);
    this.master = new MasterStage(kernel);
    this.bank = new Bank(rack, this.stage, memory);
    this.setList = new SetList(rack, this.stage, memory);
    this.interpreter = new Interpreter(rack, this.bank, this.setList, notices, memory);
    this.dx7 = new Dx7Receiver(rack, notices);
    this.cv = new JackField(rack, memory);
    this.transmitter = new Transmitter(rack.lineup, memory);
    this.lastGood = new Checkpoint(rack, memory);
    this.lastGoodSerial = memory.array(Float64Array, 1);
    this.lastGood.take();
  }

  /** Takes `count` records from `first`, going round the array's end. Gives false, taking none, if too many wait. */
  admit(records: Float64Array, first: number, count: number): boolean {
    this.followBeat();
    if (this.schedule.isTooFullFor(records, first, count)) return false;
    // The records of one event must not be parted, so all of them wait or none does.
    const mayWait = count <= this.schedule.room;
    for (let index = 0; index < count; index++) {
      let at = (first + index * RECORD_SIZE) % records.length;
      if (records[at + Field.KIND] === Kind.ON_BEAT) {
        const leadAt = at;
        at = (first + ++index * RECORD_SIZE) % records.length;
        if (this.schedule.addOnBeat(records, leadAt, at, mayWait)) continue;
      }
      this.take(records, at, mayWait);
    }
    return true;
  }

  /** Takes a MIDI message other than sysex, to act `offset` frames into the next block. */
  midi(offset: number, status: number, first: number, second: number, source: number): void {
    const { record } = this;
    record[Field.FRAME] = this.transport.frame + offset;
    record[Field.KIND] = Kind.MIDI;
    record[Field.SOURCE] = source;
    record[Field.A] = status | 0x80;
    record[Field.B] = first & 127;
    record[Field.C] = second & 127;
    this.take(record, 0, this.schedule.room > 0);
  }

  /** Call before each block, and before its MIDI, where a transport is shared with other programs. */
  followHost(host: HostPosition): void {
    if (!this.transport.followHost(host)) return;
    const { all, total } = this.lineup;
    for (let index = 0; index < total; index++) all[index].unlatchSource(host.source, ALL_CHANNELS);
  }

  render(left: Float32Array, right: Float32Array, input?: Float32Array, cv?: CvSignals, outputs = NO_OUTPUTS): void {
    const wired = wiredOutputs(outputs);
    this.rack.mixer.connect(wired);
    this.cv.begin(cv);
    this.transmitter.begin();
    for (let start = 0; start < left.length; start += BLOCK_FRAMES) {
      const length = Math.min(left.length - start, BLOCK_FRAMES);
      if (input) this.master.begin(input, start, length);
      for (let done = 0; done < length;) {
        const frames = this.advance(length - done);
        if (this.transmitter.awake) this.transmitter.run(start + done, frames);
        this.transport.jump = Jump.NONE;
        this.master.kernel.call.render(done, frames, input ? 1 : 0, done + frames < length ? 0 : wired);
        if (cv) this.cv.finish(frames);
        this.transport.frame += frames;
        done += frames;
      }
      this.master.finish(left, right, outputs, start, length);
    }
  }

  /** Moves the clock on without rendering. */
  skip(frames: number): void {
    this.followBeat();
    this.transport.frame += frames;
    this.schedule.trimOverdueNotes();
    this.master.kernel.call.setFrame(this.transport.frame);
  }

  /** Call after a block, before a snapshot can be taken. */
  checkpoint(): void {
    this.transport.keepPosition();
    this.lastGood.take();
    this.lastGoodSerial[0] = this.schedule.serial;
  }

  /**
   * Call before `restore`, for a snapshot from a block that never ended. A note or a new value may have crashed it, so
   * the notes end, and the multi and the schedule go back to the last checkpoint.
   */
  undoUnfinishedBlock(): void {
    const { lineup } = this;
    this.lastGood.goBack();
    this.schedule.drop(0, this.lastGoodSerial[0], Infinity);
    for (let index = 0; index < lineup.count; index++) lineup.all[index].silence(ALL_CHANNELS);
    this.cv.panic();
  }

  /**
   * Carries on from the snapshot that has been copied into `memory`, which may be from another rate. Call it before
   * anything is played. Without `frame`, the clock goes on from where the snapshot's stood.
   */
  restore(frame?: number): void {
    const stretch = this.transport.restore(frame);
    this.schedule.restore(stretch);
    this.rack.restore(stretch);
    this.cv.restore(stretch);
    this.beatWatch.restart();
    this.moveWithBeat();
    this.skip(0);
  }

  /** A record that cannot wait acts now, after all that come before it. It is early, but never lost. */
  private take(records: Float64Array, at: number, mayWait: boolean): void {
    const { schedule } = this;
    if (mayWait && records[at + Field.FRAME] > this.transport.frame) return schedule.add(records, at);
    this.catchUp();
    while (schedule.nextFrame <= records[at + Field.FRAME]) this.act(schedule.records, schedule.take());
    this.act(records, at);
  }

  /** Does all that is due before the next frame, and gives how many frames, up to `most`, may then be rendered. */
  private advance(most: number): number {
    const { transport, schedule, lineup, lineup: { all } } = this;
    if (lineup.tailCount > 0) this.rack.ringOut.sweep();
    this.catchUp();
    for (let index = 0; index < lineup.total; index++) all[index].stepVibrato();
    if (this.cv.awake) most = this.cv.advance(most);
    // A pulse at the clock input may have brought a beat.
    if (this.cv.awake && this.followBeat()) this.actOnDue();
    // After the events, so that every key of a chord is down before its first step.
    for (let index = 0; index < lineup.total; index++) most = all[index].advance(most);
    const next = Math.min(schedule.nextFrame, schedule.nextBeatFrame, transport.clockDeadline);
    return Math.min(next - transport.frame, most) | 0;
  }

  /** What has run its course ends before anything else happens on its frame. */
  private catchUp(): void {
    const { transport, lineup } = this;
    this.notices.frame = transport.frame;
    if (transport.clockDeadline <= transport.frame) transport.loseClock();
    for (let index = 0; index < lineup.total; index++) lineup.all[index].catchUp();
    this.followBeat();
    this.actOnDue();
  }

  private actOnDue(): void {
    const { transport, schedule } = this;
    while (schedule.nextFrame <= transport.frame) this.act(schedule.records, schedule.take());
  }

  private act(records: Float64Array, at: number): void {
    if (lastsBeats(records, at)) this.schedule.writeEndBeat(records, at);
    this.apply(records, at);
    this.followBeat();
  }

  /** Call after whatever may change the tempo or the position. Gives whether it did. */
  private followBeat(): boolean {
    const changed = this.beatWatch.hasChanged();
    if (changed) this.moveWithBeat();
    this.schedule.takeUpBeats();
    return changed;
  }

  private moveWithBeat(): void {
    const { lineup, beatWatch: { jump } } = this;
    this.schedule.followBeat(jump);
    for (let index = 0; index < lineup.total; index++) lineup.all[index].followBeat(jump);
  }

  private apply(records: Float64Array, at: number): void {
    const { lineup, stage } = this;
    const source = records[at + Field.SOURCE] | 0;
    const a = records[at + Field.A] | 0;
    switch (records[at + Field.KIND] | 0) {
      case Kind.MIDI:
        return this.interpreter.receive(a, records[at + Field.B] | 0, records[at + Field.C] | 0, source);
      case Kind.NOTE:
      case Kind.KEY:
        return playKey(lineup, records, at);
      case Kind.LOAD_MULTI:
        return this.rack.loadMulti(stage.multi, 0, a, records[at + Field.B]);
      case Kind.ADD_PART:
        return this.rack.addPart(stage.part);
      case Kind.RELEASE:
        return this.release(source, a > 0);
      case Kind.LEAVE:
        return this.leave(records, at);
      case Kind.CANCEL:
        return this.cancel(records, at);
      case Kind.SILENCE:
        return silence(lineup, records, at);
      case Kind.PANIC:
        this.schedule.cancel(records, at);
        for (let index = 0; index < lineup.total; index++) lineup.all[index].panic();
        return this.cv.panic();
      default:
        // Each takes its own kinds, and passes over the others.
        this.interpreter.edits.apply(records, at);
        for (let index = 0; index < lineup.total; index++) lineup.all[index].apply(records, at);
        this.rack.apply(records, at);
        stage.apply(records, at);
        this.bank.apply(records, at);
        this.setList.apply(records, at);
        this.dx7.apply(records, at);
        this.transport.apply(records, at);
        this.interpreter.apply(records, at);
        this.cv.apply(records, at);
        this.transmitter.apply(records, at);
    }
  }

  private leave(records: Float64Array, at: number): void {
    const { schedule, lineup: { all, total } } = this;
    const source = records[at + Field.SOURCE] | 0;
    const leaving = records[at + Field.A];
    if (leaving === Leaving.AT_LIKELY_END) {
      let end = -1;
      for (let index = 0; index < total; index++) end = Math.max(end, all[index].timed.lastEndOf(source));
      if (schedule.repeatAfterSource(records, at, end)) return;
    }
    this.release(source, true);
    if (leaving === Leaving.AT_ONCE && schedule.repeatAfterSource(records, at, -1)) return;
    this.notices.post(NoticeKind.LEFT, source, 0);
  }

  private release(source: number, controllers: boolean): void {
    const { all, total } = this.lineup;
    this.cv.unplug(source);
    for (let index = 0; index < total; index++) {
      all[index].liftSource(source, ALL_CHANNELS);
      if (controllers) all[index].owners.letGo(source);
    }
  }

  /** What a cancelled event was to end ends now, or it would hang. */
  private cancel(cancel: Float64Array, cancelAt: number): void {
    const { schedule, lineup: { all, total } } = this;
    const { records } = schedule;
    const count = schedule.cancel(cancel, cancelAt);
    for (let index = 0; index < count; index++) {
      const at = schedule.dropped(index);
      const kind = records[at + Field.KIND];
      const source = records[at + Field.SOURCE];
      if (kind === Kind.KEY) takeCancelledKey(this.lineup, records, at);
      if (kind === Kind.CV) this.cv.takeCancelled(records, at);
      for (let place = 0; place < total; place++) {
        if (kind === Kind.RELEASE || kind === Kind.PANIC) all[place].liftSource(source, ALL_CHANNELS);
        if (kind !== Kind.MIDI) continue;
        takeCancelled(all[place], records[at + Field.A], records[at + Field.B], records[at + Field.C], source);
      }
    }
  }
}
