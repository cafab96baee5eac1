import type { VNode } from "preact";
import { Controls } from "../controls/control.tsx";
import { Module } from "./module.tsx";

const TOPICS = [
  {
    title: "Notes",
    about: "How many sound, and which key gets a voice",
    keys: ["count", "mode", "priority", "repeat"],
  },
  { title: "Pitch", about: "Slide, shift and bend every note", keys: ["glide", "transpose", "bend_range", "pitch"] },
  {
    title: "Character",
    about: "Width, touch and clean highs",
    keys: ["detune", "spread", "velocity_curve", "oversampling"],
  },
];

export function Voices(): VNode {
  return (
    <Module group="voices" placed={TOPICS.flatMap(({ keys }) => keys)}>
      {TOPICS.map(({ title, about, keys }) => (
        <div class="topic">
          <h3>{title}</h3>
          <small>{about}</small>
          <Controls group="voices" keys={keys} />
        </div>
      ))}
    </Module>
  );
}
