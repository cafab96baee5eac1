import type { VNode } from "preact";
import { clamp } from "../../engine/parameters/values.ts";

const SWEEP_DEGREES = 270;

const degreesAt = (travel: number): number => (clamp(travel, 0, 1) - 0.5) * SWEEP_DEGREES;

function arc(radius: number, from: number, to: number): string {
  const [start, end] = [degreesAt(Math.min(from, to)), degreesAt(Math.max(from, to))];
  const point = (degrees: number): string => {
    const angle = degrees * Math.PI / 180;
    return `${(radius * Math.sin(angle)).toFixed(2)} ${(-radius * Math.cos(angle)).toFixed(2)}`;
  };
  return `M${point(start)}A${radius} ${radius} 0 ${end - start > 180 ? 1 : 0} 1 ${point(end)}`;
}

interface Props {
  readonly travel: number;
  /** Where the lit arc starts: the middle, for a control that goes both ways. */
  readonly origin: number;
  /** How far modulation takes it, as travel. */
  readonly below: number;
  readonly above: number;
}

export function KnobFace({ travel, origin, below, above }: Props): VNode {
  return (
    <svg viewBox="-24 -24 48 44" aria-hidden="true">
      <path class="knob-track" d={arc(18, 0, 1)} />
      {Math.abs(travel - origin) > 0.002 && <path class="knob-arc" d={arc(18, origin, travel)} />}
      {below + above > 0 && <path class="knob-ring" d={arc(22, travel - below, travel + above)} />}
      <circle class="knob-shadow" r="14" cy="1.6" />
      <circle class="knob-skirt" r="13.6" />
      <circle class="knob-cap" r="10.8" />
      <path class="knob-pointer" d="M0 -4.5V-12.4" transform={`rotate(${degreesAt(travel).toFixed(1)})`} />
    </svg>
  );
}

/** The shading that every knob shares. */
export function KnobShading(): VNode {
  return (
    <svg class="offstage" aria-hidden="true">
      <linearGradient id="knob-skirt" x2="0" y2="1">
        <stop stop-color="#555b66" />
        <stop offset="1" stop-color="#14161a" />
      </linearGradient>
      <linearGradient id="knob-cap" x2="0" y2="1">
        <stop stop-color="#3b4049" />
        <stop offset="1" stop-color="#262a31" />
      </linearGradient>
    </svg>
  );
}
