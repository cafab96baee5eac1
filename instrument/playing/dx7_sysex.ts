/** The instrument's side of a talk with a DX7 editor: it answers, keeps banks, and tells the monitor what happened. */
import { claimToMessage } from "../../engine/rack/dx7_addressing.ts";
import { bankDump, voiceDump, YAMAHA } from "../../engine/dx7/dumps.ts";
import type { Dx7Message } from "../../engine/dx7/messages.ts";
import { bytesFromName, nameBytesOf, nameFromBytes } from "../../engine/dx7/names.ts";
import { hasSixOperators, voiceNameOf } from "../../engine/dx7/patches.ts";
import { voiceFromParams } from "../../engine/dx7/voice.ts";
import { EVERY_CHANNEL } from "../../engine/multi/packed_part.ts";
import { noteOfOtherSysex } from "../../io/files/dx7/other_models.ts";
import type { InstrumentContext } from "../context/context.ts";
import type { CurrentMulti } from "../sound/current_multi.ts";
import type { CurrentSound } from "../sound/current_sound.ts";
import type { Dx7Banks } from "./dx7_banks.ts";
import type { Monitor } from "./monitor.ts";

/** What became of a message. */
interface Outcome {
  readonly text: string;
  readonly ignored?: string;
  readonly reply?: Uint8Array;
}

/** Why a dump of another Yamaha instrument has no effect, or nothing if the message is no such dump. */
export function otherModel(bytes: ArrayLike<number>): string | undefined {
  const note = bytes[1] === YAMAHA ? noteOfOtherSysex(Uint8Array.from(bytes).subarray(1, -1)) : undefined;
  return note?.kind === "left_out" ? `it is ${note.message}` : undefined;
}

export class Dx7Sysex {
  constructor(
    private readonly context: InstrumentContext,
    private readonly helpers: { multi: CurrentMulti; monitor: Monitor; banks: Dx7Banks },
  ) {}

  /** Call once the synth has acted on a message for a DX7, and on all before it. Gives the reply, if there is one. */
  async hear(message: Dx7Message, bytes: ArrayLike<number>, source: number): Promise<Uint8Array | undefined> {
    const { seconds } = this.context.live.clock;
    const { text, ignored, reply } = await this.carryOut(message, bytes);
    const mended = message.mended ? `; mended: ${message.mended}` : "";
    this.helpers.monitor.add(bytes, source, seconds, ignored, `channel ${message.channel}: DX7 ${text}${mended}`);
    return reply;
  }

  private carryOut(message: Dx7Message, bytes: ArrayLike<number>): Outcome | Promise<Outcome> {
    const sound = this.soundFor(message.channel);
    const { patch } = sound;
    const part = `part ${sound.number}`;
    const unheard = hasSixOperators(patch) ? undefined : `${part} plays three operators; send it a voice first`;
    switch (message.type) {
      case "voice":
        return { text: `voice ${JSON.stringify(nameFromBytes(nameBytesOf(message.voice)))} for ${part}` };
      case "change": {
        const values = Object.entries(message.params);
        const text = `change for ${part}: ${values.map(([id, value]) => `${id} = ${value}`).join(", ")}`;
        return { text: unheard && values[0][0].startsWith("dx") ? `${text}; not heard, since ${unheard}` : text };
      }
      case "letter": {
        const letter = JSON.stringify(nameFromBytes([message.byte]) || " ");
        return { text: `change for ${part}: character ${message.place + 1} of the name = ${letter}`, ignored: unheard };
      }
      case "voice_request": {
        // An editor that got no answer would wait for ever, so three operators answer with the six that are off.
        const reply = voiceDump(voiceFromParams(patch.params, bytesFromName(voiceNameOf(patch))), message.channel);
        return { text: `voice request, answered from ${part}${unheard ? ", whose six operators are off" : ""}`, reply };
      }
      case "bank":
        return this.keepBank(Uint8Array.from(bytes));
      case "bank_request":
        return this.helpers.banks.answer(patch.name).then(
          ({ voices, origin }) => ({
            text: `bank request, answered with ${origin}`,
            reply: bankDump(voices, message.channel),
          }),
          (error: Error) => ({ text: "bank request", ignored: error.message }),
        );
      case "unusable":
        return { text: "message", ignored: message.reason };
    }
  }

  /** The sound that is playing stays as it is, so the player is told. */
  private async keepBank(dump: Uint8Array): Promise<Outcome> {
    try {
      const outcome = await this.helpers.banks.keep(dump);
      this.context.warn(`a DX7 bank came by MIDI, and is ${outcome}`);
      return { text: `bank, ${outcome}` };
    } catch (error) {
      const { message } = error as Error;
      this.context.warn(`a DX7 bank came by MIDI, and could not be kept: ${message}`);
      return { text: "bank", ignored: message };
    }
  }

  /** The engine chooses in the same way. */
  private soundFor(channel: number): CurrentSound {
    const { parts } = this.helpers.multi;
    const claims = parts.map(({ settings, sound }) => {
      const own = settings.channel === "all" ? EVERY_CHANNEL : settings.channel - 1;
      return claimToMessage(channel - 1, own, hasSixOperators(sound.patch));
    });
    return parts[claims.indexOf(Math.max(...claims))].sound;
  }
}
