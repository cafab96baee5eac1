/** The module's display and the encoder that works its menu. */
import type { TargetedPointerEvent, VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { type Frame, HEIGHT, isLit, WIDTH } from "../../io/oled/frame.ts";
import { keyClicks } from "../controls/clicks.ts";
import { drag } from "../controls/drag.ts";
import { IconButton } from "../controls/icon.tsx";
import { wheelClicks } from "../controls/wheel.ts";
import { attempt, hint } from "../model/messages.ts";
import { client, stream } from "../model/service.ts";

const LIT = [190, 232, 255, 255];
const PIXELS_A_CLICK = 10;
const DEGREES_A_CLICK = 10;
const LONG_PRESS_MS = 500;

function toImage(frame: Frame): ImageData {
  const image = new ImageData(WIDTH, HEIGHT);
  for (let y = 0; y < HEIGHT; y++) {
    for (let x = 0; x < WIDTH; x++) {
      if (isLit(frame, x, y)) image.data.set(LIT, 4 * (y * WIDTH + x));
    }
  }
  return image;
}

function Oled(): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() =>
    stream("/ws/oled", (data) => {
      if (typeof data !== "string") canvas.current!.getContext("2d")!.putImageData(toImage(new Uint8Array(data)), 0, 0);
    }), []);
  return (
    <canvas
      ref={canvas}
      class="oled"
      width={WIDTH}
      height={HEIGHT}
      role="img"
      aria-label="The module's display"
    />
  );
}

function push(press: "short" | "long"): void {
  attempt(() => client.call("encoder", { press }));
}

function Encoder(): VNode {
  const [angle, setAngle] = useState(0);

  function turn(clicks: number, vertical?: boolean): void {
    if (clicks === 0) return;
    setAngle((before) => before + DEGREES_A_CLICK * clicks);
    attempt(() => client.call("encoder", { turn: clicks, vertical }));
  }

  function onPointerDown(down: TargetedPointerEvent<HTMLElement>): void {
    if (down.button !== 0) return;
    let pixels = 0;
    let used: "turned" | "held" | undefined;
    const held = setTimeout(() => {
      if (!used) push("long");
      used ??= "held";
    }, LONG_PRESS_MS);
    drag(down, ({ right, up, event }) => {
      if (used === "held") return;
      pixels += right + up;
      const clicks = Math.trunc(pixels / PIXELS_A_CLICK);
      pixels -= clicks * PIXELS_A_CLICK;
      if (clicks !== 0) used = "turned";
      turn(clicks, Math.abs(event.clientY - down.clientY) > Math.abs(event.clientX - down.clientX));
    }, () => {
      clearTimeout(held);
      if (!used) push("short");
    });
  }

  return (
    <div
      class="encoder"
      onPointerEnter={() => hint.value = "Encoder: drag or scroll to turn it, click to press it, and hold to go back."}
      onPointerLeave={() => hint.value = ""}
    >
      <button
        type="button"
        class="encoder-knob"
        aria-label="Encoder; the arrow keys turn it"
        style={{ "--angle": `${angle}deg` }}
        onPointerDown={onPointerDown}
        onClick={({ detail }) => detail === 0 && push("short")}
        onContextMenu={(event) => event.preventDefault()}
        onWheel={(event) => turn(wheelClicks(event), true)}
        onKeyDown={(event) => turn(Math.sign(keyClicks(event)), /Up|Down/.test(event.key))}
      />
      <div class="encoder-steps">
        <IconButton icon="previous" label="Turn the encoder left" onClick={() => turn(-1)} />
        <IconButton icon="next" label="Turn the encoder right" onClick={() => turn(1)} />
      </div>
      <button type="button" class="encoder-back" title="A long press" onClick={() => push("long")}>Back</button>
    </div>
  );
}

export function Display(): VNode {
  return (
    <div class="display">
      <Oled />
      <Encoder />
    </div>
  );
}
