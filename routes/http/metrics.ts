/** Figures in Prometheus's text format. */
import type { LiveInstrument } from "../../instrument/instrument.ts";
import { VOICE_STATES } from "../../voices/voice.ts";

/** What the server itself counts. */
export interface Traffic {
  /** By status. */
  readonly responses: Map<number, number>;
  readonly sockets: { readonly size: number; readonly dropped: number };
}

type Metric = [name: string, help: string, samples: number | [labels: string, value: number][]];

function metricsOf(
  { live, midi, monitor, patches, recordings }: LiveInstrument,
  { responses, sockets }: Traffic,
): Metric[] {
  const { status, state } = live;
  const voices = Map.groupBy(state.parts.flatMap((part) => part.voices), (voice) => voice.state);
  return [
    ["audio_load_ratio", "The part of each buffer's time spent making it.", status.load],
    ["audio_xruns_total", "Buffers that were not ready in time.", status.xruns],
    ["audio_restarts_total", "Times that the audio thread was replaced.", status.restarts],
    ["audio_rate_hertz", "The sample rate.", status.rate],
    ["audio_buffer_frames", "The buffer's size.", status.buffer],
    ["audio_clock_seconds", "The audio clock.", live.clock.seconds],
    [
      "voices",
      "Voices by state, in all parts.",
      VOICE_STATES.map((name) => [`state="${name}"`, voices.get(name)?.length ?? 0]),
    ],
    ["scheduled_events", "Events waiting for their time.", state.waiting],
    ["midi_inputs", "MIDI inputs that are open.", midi.status.inputs.filter((input) => input.open).length],
    ["midi_messages_total", "MIDI messages that the monitor has seen.", monitor.count],
    ["patches", "Patches in the library.", patches.catalog.size],
    ["skipped_files", "Library files that could not be used.", patches.catalog.problems.length],
    ["recording", "1 while recording.", recordings.current ? 1 : 0],
    [
      "http_responses_total",
      "Responses by status.",
      Array.from(responses, ([code, count]) => [`code="${code}"`, count]),
    ],
    ["websocket_clients", "Open sockets.", sockets.size],
    ["websocket_dropped_total", "Sockets closed for not reading or not answering.", sockets.dropped],
    ["resident_memory_bytes", "The process's memory.", Deno.memoryUsage().rss],
  ];
}

export function metricsResponse(instrument: LiveInstrument, traffic: Traffic): Response {
  const lines = metricsOf(instrument, traffic).flatMap(([name, help, samples]) => [
    `# HELP quadrature_${name} ${help}`,
    `# TYPE quadrature_${name} ${name.endsWith("_total") ? "counter" : "gauge"}`,
    ...typeof samples === "number"
      ? [`quadrature_${name} ${samples}`]
      : samples.map(([labels, value]) => `quadrature_${name}{${labels}} ${value}`),
  ]);
  return new Response(`${lines.join("\n")}\n`, {
    headers: { "Content-Type": "text/plain; version=0.0.4; charset=utf-8" },
  });
}
