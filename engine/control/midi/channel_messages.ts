/** What the messages of playing mean to one part or tail that hears their channel. */
import { CHANNELS, keyOf } from "../../../voices/key.ts";
import { HoldPedal } from "../../../voices/keyboard.ts";
import { Ignored } from "../../events/notices.ts";
import { VoiceInput } from "../../host/layout.ts";
import { CENTRE, Controller, restingValue, Status } from "../../midi/controllers.ts";
import { parameter } from "../../parameters/table.ts";
import { fromTravel } from "../../parameters/values.ts";
import { ALL_CHANNELS, type Channel } from "../../part/channel.ts";
import { Held, NOBODY } from "../../part/controller_owners.ts";
import type { Part } from "../../part/part.ts";
import { NO_TREADLE } from "../../part/values.ts";

/** By the value of CC 5. */
const PORTAMENTO_SECONDS = Float64Array.from(
  { length: 128 },
  (_, value) => fromTravel(parameter("voices.glide"), (value + 1) / 128),
);

/** Refines a controller that is kept as 0-1 by the seven bits that follow it. */
function withLowHalf(position: number, low: number): number {
  return Math.min((Math.floor(position * 127 + 1e-9) + low / 128) / 127, 1);
}

/** −1 to 1, reaching both ends although MIDI has one more value below the middle than above it. */
function bipolar(value: number, middle: number): number {
  return (value - middle) / (value > middle ? middle - 1 : middle);
}

/** A note-off, a bend, or either kind of pressure. */
export function gesture(
  part: Part,
  channel: Channel,
  kind: number,
  first: number,
  second: number,
  source: number,
): Ignored {
  const { voices, owners } = part;
  if (kind <= Status.NOTE_ON) {
    const key = keyOf(channel.index, first);
    if (kind === Status.NOTE_OFF && part.keyboard.held.has(key)) voices.releaseVelocities[key] = second;
    part.noteOff(key);
  } else if (kind === Status.KEY_PRESSURE) {
    if (channel.manager !== channel) return Ignored.ZONE_MEMBER;
    voices.pressKey(keyOf(channel.index, first), second);
    owners.holdBus(Held.PRESSURE, source);
  } else if (kind === Status.BEND) {
    channel.bend = bipolar(second << 7 | first, CENTRE);
    owners.hold(Held.BEND, channel, source);
    voices.refresh(channel.reach);
  } else {
    channel.pressure = first / 127;
    owners.hold(Held.PRESSURE, channel, source);
    voices.refresh(channel.reach);
    voices.moveBus(VoiceInput.PRESSURE, first, channel.index);
  }
  return Ignored.NO;
}

/** A controller that has its standard meaning because nobody has learned it. */
export function expression(part: Part, channel: Channel, controller: number, value: number, source: number): Ignored {
  const { voices } = part;
  switch (controller) {
    case Controller.WHEEL:
      channel.wheel = value / 127;
      part.owners.hold(Held.WHEEL, channel, source);
      voices.moveBus(VoiceInput.WHEEL, value, channel.index);
      break;
    case Controller.WHEEL_FINE:
      channel.wheel = withLowHalf(channel.wheel, value);
      part.owners.hold(Held.WHEEL, channel, source);
      break;
    case Controller.BREATH:
      channel.breath = value / 127;
      part.owners.hold(Held.BREATH, channel, source);
      voices.moveBus(VoiceInput.BREATH, value, channel.index);
      break;
    case Controller.FOOT:
      channel.foot = value / 127;
      part.owners.hold(Held.FOOT, channel, source);
      voices.moveBus(VoiceInput.FOOT, value, channel.index);
      part.values.moveTreadle(value);
      break;
    case Controller.TIMBRE:
      channel.timbre = value / 127;
      voices.moveBus(VoiceInput.TIMBRE, value, channel.index);
      break;
    case Controller.VOLUME:
      channel.volume = value / 127;
      break;
    case Controller.EXPRESSION:
      channel.expression = value / 127;
      part.owners.hold(Held.EXPRESSION, channel, source);
      break;
    case Controller.PAN:
      channel.pan = bipolar(value, 64);
      break;
    case Controller.PORTAMENTO_TIME:
      channel.portamentoSeconds = PORTAMENTO_SECONDS[value];
      break;
    case Controller.PORTAMENTO_FROM:
      channel.portamentoFrom = value;
      break;
    default:
      return Ignored.UNUSED;
  }
  part.owners.movers[channel.index << 7 | controller] = source;
  part.vibrato.wake(channel);
  voices.refresh(channel.reach);
  return Ignored.NO;
}

/** Undoes what a controller did before it was learned, since it can no longer bring the volume or the pan back. */
export function withdraw(part: Part, channel: Channel, controller: number, source: number): void {
  expression(part, channel, controller, restingValue(controller), source);
  if (controller === Controller.FOOT) part.values.moveTreadle(NO_TREADLE);
  if (controller === Controller.PORTAMENTO_TIME) channel.portamentoSeconds = 0;
  if (controller === Controller.PORTAMENTO_FROM) channel.portamentoFrom = -1;
  part.owners.movers[channel.index << 7 | controller] = NOBODY;
}

/** The controllers that MIDI learn cannot take, but for those of RPNs and NRPNs. */
export function reserved(part: Part, channel: Channel, controller: number, value: number, source: number): Ignored {
  if (controller >= Controller.ALL_SOUND_OFF) return channelMode(part, channel, controller);
  if (controller >= Controller.SOFT && controller <= Controller.LAST_PEDAL) return Ignored.UNUSED;
  if (controller === Controller.BANK) channel.bankCoarse = value;
  else if (controller === Controller.BANK_FINE) channel.bankFine = value;
  else if (controller === Controller.SUSTAIN) return pedal(part, HoldPedal.SUSTAIN, channel, value, source);
  else if (controller === Controller.PORTAMENTO) portamento(part, channel, value, source);
  else if (controller === Controller.SOSTENUTO) return pedal(part, HoldPedal.SOSTENUTO, channel, value, source);
  else return Ignored.UNUSED;
  return Ignored.NO;
}

function pedal(part: Part, pedal: HoldPedal, channel: Channel, value: number, source: number): Ignored {
  if (channel.manager !== channel) return Ignored.ZONE_MEMBER;
  for (let index = 0; index < CHANNELS; index++) {
    if (channel.reach >> index & 1) part.keyboard.setPedal(pedal, index, value >= 64, source);
  }
  return Ignored.NO;
}

function portamento(part: Part, channel: Channel, value: number, source: number): void {
  channel.portamento = value >= 64;
  part.owners.hold(Held.PORTAMENTO, channel, source);
}

function channelMode(part: Part, channel: Channel, controller: number): Ignored {
  if (controller === Controller.LOCAL_CONTROL) return Ignored.UNUSED;
  if (controller === Controller.ALL_SOUND_OFF) part.silence(channel.reach);
  else if (controller === Controller.RESET_CONTROLLERS) part.resetControllers(channel);
  // The omni, mono and poly messages all imply All Notes Off.
  else part.liftKeys(channel.reach);
  // MPE switches all of a zone's members by a message to one of them.
  const { manager } = channel;
  const switched = manager === channel ? 1 << channel.index : manager.reach & ~(1 << manager.index);
  if (controller === Controller.MONO) part.allocator.monoChannels |= switched;
  if (controller === Controller.POLY) part.allocator.monoChannels &= ~switched;
  return Ignored.NO;
}

/** Takes a message that was cancelled or is ignored. If it was to end something that its own sender holds, that ends now. */
export function takeCancelled(part: Part, status: number, first: number, second: number, source: number): void {
  const { keyboard } = part;
  const kind = status & 0xf0;
  const { index, reach } = part.channels.all[status & 15];
  if (status === Status.STOP || status === Status.RESET) {
    part.liftSource(source, ALL_CHANNELS);
  } else if (kind === Status.NOTE_OFF || kind === Status.NOTE_ON && second === 0) {
    if (keyboard.sourceOf(keyOf(index, first)) === source) part.noteOff(keyOf(index, first));
  } else if (kind === Status.CONTROLLER) {
    if (first === Controller.SUSTAIN && second < 64) keyboard.liftOwnPedal(HoldPedal.SUSTAIN, source, reach);
    if (first === Controller.SOSTENUTO && second < 64) keyboard.liftOwnPedal(HoldPedal.SOSTENUTO, source, reach);
    if (first >= Controller.ALL_SOUND_OFF && first !== Controller.LOCAL_CONTROL) part.liftSource(source, reach);
  }
}
