/**
 * Listen: the service's output in this browser. It schedules buffers, since an audio worklet needs a secure context
 * and a panel on another machine is served over plain HTTP.
 */
import { computed, signal } from "@preact/signals";
import type { AudioFormat } from "../../routes/socket/audio_stream.ts";
import { playSong } from "../model/library.ts";
import { remembered } from "../model/remembered.ts";
import { client, state, stream } from "../model/service.ts";
import { Playhead } from "./playhead.ts";

/** Undefined until the player, or their first note, has decided. */
export const listening = signal<boolean | undefined>(undefined);

/** True while the browser withholds sound for want of a click or a key, as it does after only a drop or a MIDI note. */
export const withheld = signal(false);

/** Kept apart, since Listen beside a sound card would play everything twice. */
const choices = remembered<{ silent?: boolean; device?: boolean }>("localStorage", "listen", {});
const situation = computed(() => state.value && (state.value.status.audio.backend === "none" ? "silent" : "device"));

let stop: (() => void) | undefined;

class Speaker {
  readonly context: AudioContext;
  private readonly playhead: Playhead;

  constructor(readonly rate: number) {
    this.context = new AudioContext({ sampleRate: rate, latencyHint: "interactive" });
    this.context.onstatechange = () => withheld.value = false;
    this.playhead = new Playhead(rate);
  }

  play(interleaved: Float32Array): void {
    const { context, rate } = this;
    const frames = interleaved.length / 2;
    const start = frames > 0 && context.state === "running" && this.playhead.place(frames, context.currentTime);
    if (!start) return;
    const buffer = new AudioBuffer({ length: frames, numberOfChannels: 2, sampleRate: rate });
    for (const channel of [0, 1]) {
      const samples = buffer.getChannelData(channel);
      for (let frame = 0; frame < frames; frame++) samples[frame] = interleaved[2 * frame + channel];
    }
    const source = new AudioBufferSourceNode(context, { buffer });
    source.connect(context.destination);
    source.start(start);
  }
}

function start(): () => void {
  let speaker = new Speaker(client.state.status.audio.rate);
  const ended = new AbortController();
  // A browser starts audio only for a click or a key, and a touch counts only once it ends.
  // It rejects if that same click switches Listen off.
  const resume = (): Promise<void> => speaker.context.resume().catch(() => {});
  for (const gesture of ["pointerup", "keydown"]) addEventListener(gesture, resume, ended);
  const close = stream("/ws/audio", (data) => {
    if (typeof data !== "string") return speaker.play(new Float32Array(data));
    const { rate }: AudioFormat = JSON.parse(data);
    if (rate === speaker.rate) return;
    speaker.context.close();
    speaker = new Speaker(rate);
  });
  return () => {
    close();
    ended.abort();
    speaker.context.close();
  };
}

function apply(on: boolean | undefined): void {
  stop?.();
  stop = on ? start() : undefined;
  listening.value = on;
  withheld.value = on === true && navigator.userActivation?.hasBeenActive === false;
}

/** The choice outlasts a reload. */
export function listen(on: boolean): void {
  choices.value = { ...choices.value, [situation.value!]: on };
  apply(on);
}

// Only as the page opens: a device that is away for a moment, as when its CV channels change, must not switch it.
const stopWaiting = situation.subscribe((now) => {
  if (!now) return;
  stopWaiting();
  apply(choices.value[now]);
});

/** Whoever plays an instrument with no sound card wants to hear it, unless they have said otherwise. */
export function listenIfSilent(): void {
  if (listening.value === undefined && situation.value === "silent") listen(true);
}

/** Whoever asks for a song wants to hear it, whatever they said before. */
export function listenToSong(): void {
  if (!listening.value && situation.value === "silent") listen(true);
}

export function playAndListen(song: File): Promise<void> {
  listenToSong();
  return playSong(song);
}
