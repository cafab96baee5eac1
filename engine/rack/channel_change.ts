import { MIDI_CHANNELS } from "../../voices/key.ts";
import { VoiceInput } from "../host/layout.ts";
import { ALL_CHANNELS } from "../part/channel.ts";
import type { Part } from "../part/part.ts";

/**
 * Moves a part to a channel, as if it had been listening there all along.
 *
 * @param known A bit for each channel whose controllers the part has already.
 */
export function changeChannel(part: Part, channel: number, listener: Part, known: number): void {
  const { channels, voices } = part;
  channels.listened = channel;
  const regrouped = channels.adoptZones(listener.channels);
  part.liftKeysAndPedals(ALL_CHANNELS & (~channels.heard | regrouped));
  const fresh = channels.heard & (~known | regrouped);
  for (let index = 0; index < MIDI_CHANNELS; index++) if (fresh >> index & 1) copyChannel(part, listener, index);
  voices.refresh(fresh);
  if (channel < 0) return;
  const { wheel, foot, pressure, timbre } = channels.all[channel];
  voices.moveBus(VoiceInput.WHEEL, 127 * wheel + 0.5 | 0, channel);
  voices.moveBus(VoiceInput.FOOT, 127 * foot + 0.5 | 0, channel);
  voices.moveBus(VoiceInput.PRESSURE, 127 * pressure + 0.5 | 0, channel);
  voices.moveBus(VoiceInput.TIMBRE, 127 * timbre + 0.5 | 0, channel);
}

function copyChannel(part: Part, listener: Part, index: number): void {
  const channel = part.channels.all[index];
  const heard = listener.channels.all[index];
  part.allocator.monoChannels &= ~(1 << index);
  // To a part that does not hear a zone's manager, a member is a plain channel, and the zone's pedals would never lift.
  if (heard.manager.index !== channel.manager.index) {
    part.keyboard.liftPedals(1 << index);
    return channel.resetAll();
  }
  channel.cells.set(heard.cells);
  part.allocator.monoChannels |= listener.allocator.monoChannels & 1 << index;
  part.keyboard.copyPedals(listener.keyboard, index);
  part.owners.copyChannel(listener.owners, index);
  part.vibrato.wake(channel);
}
