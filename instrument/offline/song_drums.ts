/** Which channels of a song hold drums, as its GS, XG and General MIDI 2 messages define them. Channels count from 0. */
import {
  channelOfRolandPart,
  ROLAND,
  type SoundStandard,
  standardOfReset,
  YAMAHA,
} from "../../engine/events/universal_sysex.ts";
import { Controller, Status } from "../../engine/midi/controllers.ts";
import type { MessageBytes } from "../../io/files/song.ts";
import { MIDI_CHANNELS } from "../../voices/key.ts";

export const DRUM_CHANNEL = 9;

/** Addresses within a part: the channel that it receives, and whether it is a kit. */
const GS = { channel: 0x02, drums: 0x15 };
const XG = { channel: 0x04, drums: 0x07 };
/** By the high half of bank select. */
const GM2_BANKS = { drums: 120, melodic: 121 };
const XG_DRUM_BANKS = [126, 127];

interface ModulePart {
  /** From 16 up it is on no channel of this port. */
  channel: number;
  drums: boolean;
  /** The bank that the next program change will choose, if one was selected. */
  bank?: number;
}

/** The sound module that a port is taken to lead to. */
class SoundModule {
  readonly parts: readonly ModulePart[] = Array.from(
    { length: MIDI_CHANNELS },
    (_, channel) => ({ channel, drums: channel === DRUM_CHANNEL }),
  );

  constructor(private readonly standard: SoundStandard = "GM") {}

  partsOn(channel: number): ModulePart[] {
    return this.parts.filter((part) => part.channel === channel);
  }

  /** GS has melodic sounds in the banks that XG keeps for drums. */
  changeProgram(part: ModulePart): void {
    const { bank } = part;
    if (bank === undefined || this.standard === "GS") return;
    if (bank === GM2_BANKS.drums || bank === GM2_BANKS.melodic) part.drums = bank === GM2_BANKS.drums;
    else if (this.standard === "XG") part.drums = XG_DRUM_BANKS.includes(bank);
  }
}

/** Follows a song's messages in their order. */
export class DrumChannels {
  private readonly modules = new Map<number, SoundModule>();

  has(port: number, channel: number): boolean {
    let isHeard = false;
    for (const part of this.moduleOn(port).parts) {
      if (part.channel !== channel) continue;
      if (part.drums) return true;
      isHeard = true;
    }
    return !isHeard && channel === DRUM_CHANNEL;
  }

  follow(port: number, bytes: MessageBytes): void {
    if (bytes[0] === Status.SYSEX) return this.followSysex(port, bytes);
    const kind = bytes[0] & 0xf0;
    const selectsBank = kind === Status.CONTROLLER && bytes[1] === Controller.BANK;
    if (!selectsBank && kind !== Status.PROGRAM) return;
    const module = this.moduleOn(port);
    for (const part of module.partsOn(bytes[0] & 15)) {
      if (selectsBank) part.bank = bytes[2];
      else module.changeProgram(part);
    }
  }

  private followSysex(port: number, bytes: MessageBytes): void {
    const standard = standardOfReset(bytes);
    const [, maker, device, model] = bytes;
    if (standard) {
      this.modules.set(port, new SoundModule(standard));
    } else if (maker === ROLAND && model === 0x42 && bytes[4] === 0x12 && bytes[6] >> 4 === 1) {
      // Block 50 has the parts of the module's other port.
      if (bytes[5] !== 0x40 && bytes[5] !== 0x50) return;
      const { parts } = this.moduleOn(bytes[5] === 0x40 ? port : port ^ 1);
      write(parts[channelOfRolandPart(bytes[6] & 15)], GS, bytes[7], bytes.slice(8, -2));
    } else if (maker === YAMAHA && device >> 4 === 1 && model === 0x4c && bytes[4] === 0x08 && bytes.length > 8) {
      // Parts and channels are numbered on through the module's ports.
      const group = bytes[5] >> 4;
      const part = this.moduleOn(group === 0 ? port : group).parts[bytes[5] & 15];
      write(part, XG, bytes[6], bytes.slice(7, -1));
      if (part.channel >> 4 === group) part.channel &= 15;
    }
  }

  private moduleOn(port: number): SoundModule {
    if (!this.modules.has(port)) this.modules.set(port, new SoundModule());
    return this.modules.get(port)!;
  }
}

/** One message may set a run of addresses, from `first`. */
function write(part: ModulePart, addresses: typeof GS, first: number, values: MessageBytes): void {
  part.channel = values[addresses.channel - first] ?? part.channel;
  const mode = values[addresses.drums - first];
  if (mode === undefined) return;
  part.drums = mode > 0;
  part.bank = undefined;
}
