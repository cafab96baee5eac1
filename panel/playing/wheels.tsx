import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { Controller, Status } from "../../engine/midi/controllers.ts";
import { clamp } from "../../engine/parameters/values.ts";
import { keyClicks } from "../controls/clicks.ts";
import { drag } from "../controls/drag.ts";
import { client } from "../model/service.ts";
import { playingChannel } from "./keys.ts";

const PIXELS_FOR_FULL_TRAVEL = 90;
const CLICK = 0.05;

interface Props {
  readonly label: string;
  /** Where it goes back to when it is let go, if it has a spring. */
  readonly rest?: number;
  /** The MIDI message for a position, on channel 1. */
  readonly message: (position: number) => number[];
}

function Wheel({ label, rest, message }: Props): VNode {
  const [positions, setPositions] = useState<Readonly<Record<number, number>>>({});
  // A wheel that is held against its spring stays on its channel, so that the part that it bent is the one let go.
  const bent = useRef<number | undefined>(undefined);
  const position = positions[bent.current ?? playingChannel.value] ?? rest ?? 0;

  function move(to: number, channel: number = bent.current ?? playingChannel.value): number {
    const next = clamp(to, 0, 1);
    const [status, ...data] = message(next);
    bent.current = rest === undefined || next === rest ? undefined : channel;
    setPositions((before) => ({ ...before, [channel]: next }));
    client.sendMidi([status | channel, ...data]);
    return next;
  }

  const letGo = (): void => void (rest !== undefined && move(rest));

  return (
    <div
      class="wheel"
      role="slider"
      tabIndex={0}
      title={label}
      aria-label={label}
      aria-orientation="vertical"
      aria-valuenow={Math.round(100 * position)}
      style={{ "--position": position }}
      onPointerDown={(press) => {
        let held = position;
        const channel = bent.current ?? playingChannel.value;
        drag(press, ({ up }) => held = move(held + up / PIXELS_FOR_FULL_TRAVEL, channel), letGo);
      }}
      onKeyDown={(event) => keyClicks(event) !== 0 && move(position + CLICK * keyClicks(event))}
      onKeyUp={(event) => keyClicks(event) !== 0 && letGo()}
      onBlur={() => position !== rest && letGo()}
    />
  );
}

function bend(position: number): number[] {
  const value = Math.min(Math.round(position * 16384), 16383);
  return [Status.BEND, value & 127, value >> 7];
}

export function Wheels(): VNode {
  return (
    <div class="wheels">
      <Wheel label="Pitch wheel" rest={0.5} message={bend} />
      <Wheel
        label="Modulation wheel"
        message={(position) => [Status.CONTROLLER, Controller.WHEEL, Math.round(127 * position)]}
      />
    </div>
  );
}
