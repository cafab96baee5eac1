import { Ignored } from "../../events/notices.ts";
import { CENTRE, coarseOnly, Controller, Rpn } from "../../midi/controllers.ts";
import { TARGETS_A_PART } from "../../mapping/targets.ts";
import { type Parameter, parameterByNumber } from "../../parameters/table.ts";
import { clamp, CONTROL_SCALES, toTravel, TravelConverter } from "../../parameters/values.ts";
import { type Channel, NO_DATA, NO_NUMBER } from "../../part/channel.ts";
import { type Part, UNPLACED } from "../../part/part.ts";
import type { Dials } from "./dials.ts";

const TOP = 16383;

/** RPNs, which set up a channel, and NRPNs, which set the parameter that has their number. */
export class DataEntry {
  private readonly converter = new TravelConverter();

  constructor(private readonly dials: Dials) {}

  /** Takes one of the eight controllers that select a number or enter its value. */
  receive(part: Part, channel: Channel, controller: number, value: number): Ignored {
    if (controller >= Controller.NRPN_FINE) return this.select(channel, controller, value);
    const number = channel.registered ? channel.rpn : channel.nrpn;
    if (number === NO_NUMBER) return Ignored.UNKNOWN_NUMBER;
    const row = channel.registered ? undefined : parameterByNumber(number);
    const coarse = controller === Controller.DATA;
    const clicks = controller === Controller.INCREMENT ? 1 : controller === Controller.DECREMENT ? -1 : 0;
    if (clicks !== 0) channel.data = NO_DATA;
    else if (coarse) channel.data = value << 7;
    else channel.data = (channel.data === NO_DATA ? this.present(part, channel, row) : channel.data) & ~127 | value;

    if (channel.registered) return this.setRegistered(part, channel, clicks, coarse);
    if (!row) return Ignored.UNKNOWN_NUMBER;
    if (part.index === UNPLACED) return Ignored.UNUSED;
    if (clicks !== 0) this.dials.increment(part, channel.index, row.slot, clicks);
    else if (row.kind === "target") return coarse ? Ignored.NO : this.aim(part, row, channel.data);
    else this.enter(part, row.slot, coarse ? coarseOnly(value) : channel.data);
    return Ignored.NO;
  }

  private enter(part: Part, slot: number, data: number): void {
    const scale = CONTROL_SCALES[slot];
    part.values.set(slot, this.converter.followController(scale, data, TOP).findValue(scale));
    this.dials.edits.entered(part.index * TARGETS_A_PART + slot);
  }

  private select(channel: Channel, controller: number, value: number): Ignored {
    if (controller === Controller.RPN) channel.rpn = value << 7 | channel.rpn & 127;
    else if (controller === Controller.RPN_FINE) channel.rpn = channel.rpn & ~127 | value;
    else if (controller === Controller.NRPN) channel.nrpn = value << 7 | channel.nrpn & 127;
    else channel.nrpn = channel.nrpn & ~127 | value;
    channel.registered = controller >= Controller.RPN_FINE;
    channel.data = NO_DATA;
    return Ignored.NO;
  }

  /** The selected value in 14 bits, for a low half that comes by itself to refine. */
  private present(part: Part, channel: Channel, row: Parameter | undefined): number {
    if (row?.kind === "target") return 0;
    if (row) return Math.min(Math.round(toTravel(CONTROL_SCALES[row.slot], part.values.stored[row.slot]) * TOP), TOP);
    if (channel.rpn === Rpn.BEND_RANGE) return part.voices.bendRangeOf(channel) << 7;
    if (channel.rpn === Rpn.FINE_TUNING) return Math.min(CENTRE + channel.fineTuning * CENTRE, TOP);
    if (channel.rpn === Rpn.VIBRATO_DEPTH) return channel.vibratoDepth * 128;
    return channel.coarseTuning + 64 << 7;
  }

  /** A target takes a parameter's number, or 0 for none, since a place in its list would move as parameters are added. */
  private aim(part: Part, row: Parameter, number: number): Ignored {
    const choice = row.kind === "target" && number > 0 ? row.choices.indexOf(parameterByNumber(number)?.id ?? "") : 0;
    if (choice < 0) return Ignored.UNKNOWN_NUMBER;
    this.converter.value = choice;
    part.values.set(row.slot, this.converter);
    this.dials.edits.entered(part.index * TARGETS_A_PART + row.slot);
    return Ignored.NO;
  }

  /** With `clicks` the value is stepped, by a cent, a 14-bit step or a semitone; otherwise it has been entered. */
  private setRegistered(part: Part, channel: Channel, clicks: number, coarse: boolean): Ignored {
    const { channels, voices } = part;
    const high = channel.data >> 7;
    if (channel.rpn === Rpn.BEND_RANGE) {
      const stepped = Math.max(voices.bendRangeOf(channel) + clicks / 100, 0);
      channels.setBendRange(channel, clicks === 0 ? high + (channel.data & 127) / 100 : stepped);
    } else if (channel.rpn === Rpn.FINE_TUNING) {
      const steps = clicks === 0 ? channel.data - CENTRE : channel.fineTuning * CENTRE + clicks;
      channel.fineTuning = clamp(steps / CENTRE, -1, 1);
    } else if (channel.rpn === Rpn.COARSE_TUNING) {
      channel.coarseTuning = clamp(clicks === 0 ? high - 64 : channel.coarseTuning + clicks, -64, 63);
    } else if (channel.rpn === Rpn.VIBRATO_DEPTH) {
      channel.vibratoDepth = clamp(clicks === 0 ? channel.data : channel.vibratoDepth * 128 + clicks, 0, TOP) / 128;
      part.vibrato.wake(channel);
    } else if (channel.rpn !== Rpn.MPE_ZONE) {
      return Ignored.UNKNOWN_NUMBER;
    } else if (coarse) {
      const fresh = channels.setZone(channel.index, high);
      if (fresh === 0) return Ignored.UNUSED;
      part.liftKeysAndPedals(fresh);
      part.allocator.monoChannels &= ~fresh;
    }
    voices.refresh();
    return Ignored.NO;
  }
}
