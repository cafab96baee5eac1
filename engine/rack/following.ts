import { channelOf, isCvKey, type Key, KeyList, noteOf } from "../../voices/key.ts";
import { MAX_VOICES, State } from "../../voices/voice.ts";
import { inRanges, Strip, STRIP_AT } from "../multi/packed_part.ts";
import { slotOf } from "../parameters/table.ts";
import type { Part } from "../part/part.ts";

const COUNT = slotOf("voices.count");
const MODE = slotOf("voices.mode");
const ARP_ON = slotOf("arp.on");

/** Whether the packed part at `start` would play a key, at a velocity, in the place of `part`. */
export function wouldPlay(
  { channels }: Part,
  packed: Float64Array,
  start: number,
  key: Key,
  velocity: number,
): boolean {
  const heard = channels.heardOn(packed[start + STRIP_AT + Strip.CHANNEL] | 0) >> channelOf(key) & 1;
  return isCvKey(key) || heard > 0 && inRanges(packed, start + STRIP_AT, noteOf(key), velocity);
}

/** Works out which of a part's notes go over to its new sound. */
export class Following {
  readonly keys: KeyList = new KeyList();
  /** A bit for each voice that sounds one of them. */
  voices = 0;

  clear(): void {
    this.keys.clear();
    this.voices = 0;
  }

  /** Those whose keys are down, if the packed part at `start` plays them and has a voice for them. */
  find(part: Part, packed: Float64Array, start: number): void {
    const { arpeggiator, arpeggiator: { down: held }, values: { stored }, voices: { all } } = part;
    this.clear();
    // An arpeggiator strikes its keys anew, and so needs none of the present voices.
    const needsVoices = !arpeggiator.on && packed[start + ARP_ON] === 0;
    if (needsVoices && packed[start + MODE] !== stored[MODE]) return;
    for (let index = 0; index < held.length; index++) {
      const key = held.at(index);
      if (wouldPlay(part, packed, start, key, held.velocityOf(key))) this.keys.add(key, held.velocityOf(key));
    }
    // An arpeggio's step ends with the sound that it began with.
    for (let voice = 0; voice < MAX_VOICES && !arpeggiator.on; voice++) {
      const { state, key } = all[voice];
      if (state !== State.HELD || !this.keys.has(key)) continue;
      const isUnisonOfFirst = all[0].key === key && all[0].state === State.HELD;
      if (needsVoices && voice >= packed[start + COUNT] && !isUnisonOfFirst) this.keys.remove(key);
      else this.voices |= 1 << voice;
    }
  }
}
