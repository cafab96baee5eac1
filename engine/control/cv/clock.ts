import { keptFields, type StateMemory } from "../../../voices/state_memory.ts";
import { CV_LIMITS, DEFAULT_CV_MAPPING } from "../../cv/mapping.ts";
import type { Lineup } from "../../rack/lineup.ts";
import { CV_SOURCE } from "./pair.ts";

const SLOWEST_BPM = 20;
const FASTEST_BPM = 1000;
/** A clock has stopped once this many pulses are missing, and this many seconds have gone by. */
const MISSED_PULSES = 3;
const LEAST_PATIENCE_SECONDS = 0.5;

/** The clock and reset inputs. The first pulse after a pause or a reset is the first beat. */
export class ClockInput extends keptFields({ ppqn: DEFAULT_CV_MAPPING.ppqn }) {
  /** The frames of the latest pulses, round and round. */
  private readonly times = new Float64Array(CV_LIMITS.ppqn + 1);
  private pulses = 0;
  /** Pulses since the first beat. */
  private position = 0;

  constructor(private readonly lineup: Lineup, memory: StateMemory) {
    super(memory);
  }

  setPulsesPerBeat(ppqn: number): void {
    if (ppqn !== this.ppqn) this.pulses = this.position = 0;
    this.ppqn = ppqn;
  }

  reset(): void {
    this.position = 0;
  }

  pulse(): void {
    const { lineup: { transport, all, total }, times, ppqn } = this;
    const { frame, rate } = transport;
    if (!transport.heeds(CV_SOURCE)) return;
    if (!transport.running) this.pulses = this.position = 0;
    times[this.pulses % times.length] = frame;
    // The mean over a beat, and over an even number of pulses, is the same for a clock that swings.
    const known = Math.min(this.pulses, Math.max(ppqn, 2));
    const span = known > 1 ? known & ~1 : known;
    const period = span === 0 ? 0 : (frame - times[(this.pulses - span) % times.length]) / span;
    const beatFrames = span === 0 ? 0 : Math.max(period * ppqn, 60 * rate / FASTEST_BPM);
    const patience = span === 0 ? 60 * rate / (SLOWEST_BPM * ppqn) + 1 : MISSED_PULSES * period;
    const deadline = frame + Math.ceil(Math.max(patience, LEAST_PATIENCE_SECONDS * rate));
    transport.pulseAt(this.position / ppqn, beatFrames, deadline);
    for (let index = 0; this.position === 0 && index < total; index++) all[index].arpeggiator.realign();
    this.pulses++;
    this.position++;
  }
}
