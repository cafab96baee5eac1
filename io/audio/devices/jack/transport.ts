/** Reads JACK's transport, once a cycle. Nothing here allocates. */
import { HostPosition } from "../../../../engine/clock/host_position.ts";
import { POSITION_BYTES, PositionAt, PositionHas, TransportIs } from "./library.ts";

const SLOWEST_BPM = 1;
const FASTEST_BPM = 2000;
/** Over fewer ticks than this, rounding hides how fast the position moves. */
const TELLING_TICKS = 16;
const LITTLE_ENDIAN = true;

export class JackTransport {
  readonly position = new HostPosition();
  /** The `jack_position_t` for JACK to fill. */
  readonly bytes = new Uint8Array(new ArrayBuffer(POSITION_BYTES));
  private readonly fields = new DataView(this.bytes.buffer);
  /** How many frames a sound takes from the engine to the loudspeakers, where the transport's position is heard. */
  lead = 0;
  /** Where the next cycle starts if the transport plays on. In an array, it is never boxed. */
  private readonly expected = new Int32Array(1);
  /** In 6/8 some programs give the tempo in eighths and others in quarters. Only their positions tell which. */
  private countsQuarters = false;
  /** The tempo as given, and where it was first seen. */
  private readonly steady = { tempo: NaN, seconds: NaN, beat: NaN };
  /** In quarter notes: a bar, and what earlier bars of other lengths have added to the position. */
  private readonly metre = { barLength: NaN, offset: NaN };
  private readonly rate: number;

  constructor(rate: number) {
    this.rate = rate;
  }

  /** Call once `bytes` has been filled, with the `state` that came with it. */
  read(state: number, frames: number): void {
    const { position, fields, expected } = this;
    const frame = fields.getInt32(PositionAt.frame, LITTLE_ENDIAN);
    position.engaged = state !== TransportIs.STOPPED;
    position.rolling = state === TransportIs.ROLLING;
    position.atStart = frame === 0;
    position.moved = frame !== expected[0];
    position.seconds = ((frame >>> 0) + this.lead) / this.rate;
    position.lead = this.lead / this.rate;
    expected[0] = position.rolling ? frame + frames : frame;
    position.bpm = 0;
    if (fields.getInt32(PositionAt.valid, LITTLE_ENDIAN) & PositionHas.BEATS) this.readBeats();
  }

  private readBeats(): void {
    const { position, fields, steady, metre } = this;
    const valid = fields.getInt32(PositionAt.valid, LITTLE_ENDIAN);
    const tempo = fields.getFloat64(PositionAt.beats_per_minute, LITTLE_ENDIAN);
    const ticksPerBeat = fields.getFloat64(PositionAt.ticks_per_beat, LITTLE_ENDIAN);
    const quartersPerBeat = 4 / fields.getFloat32(PositionAt.beat_type, LITTLE_ENDIAN);
    const tick = valid & PositionHas.FINE_TICK
      ? fields.getFloat64(PositionAt.tick_double, LITTLE_ENDIAN)
      : fields.getInt32(PositionAt.tick, LITTLE_ENDIAN);
    const barLength = quartersPerBeat * fields.getFloat32(PositionAt.beats_per_bar, LITTLE_ENDIAN);
    const bars = fields.getInt32(PositionAt.bar, LITTLE_ENDIAN) - 1;
    // JACK's `bar_start_tick` would spare this count, but Ardour 7 fills it with nonsense.
    if (position.moved || !Number.isFinite(metre.offset)) metre.offset = 0;
    else metre.offset += bars * (metre.barLength - barLength) || 0;
    metre.barLength = barLength;
    const inBar = fields.getInt32(PositionAt.beat, LITTLE_ENDIAN) - 1 + tick / ticksPerBeat;
    const beat = metre.offset + bars * barLength + inBar * quartersPerBeat;
    if (!(tempo > 0 && quartersPerBeat > 0 && ticksPerBeat > 0 && beat >= 0 && beat < Infinity)) return;

    position.tick = valid & PositionHas.FINE_TICK ? 0 : quartersPerBeat / ticksPerBeat;
    const fresh = position.moved || tempo !== steady.tempo;
    const told = !fresh && beat - steady.beat >= TELLING_TICKS * quartersPerBeat / ticksPerBeat;
    if (told && quartersPerBeat !== 1) {
      const scale = (beat - steady.beat) / ((position.seconds - steady.seconds) * tempo / 60);
      this.countsQuarters = Math.abs(scale - 1) < Math.abs(scale - quartersPerBeat);
    }
    if (fresh || told) {
      steady.tempo = tempo;
      steady.seconds = position.seconds;
      steady.beat = beat;
    }
    position.bpm = Math.max(SLOWEST_BPM, Math.min(this.countsQuarters ? tempo : tempo * quartersPerBeat, FASTEST_BPM));
    const age = valid & PositionHas.BEATS_OFFSET ? fields.getInt32(PositionAt.bbt_offset, LITTLE_ENDIAN) : 0;
    position.beat = beat + (age + this.lead) / this.rate * position.bpm / 60;
  }
}
