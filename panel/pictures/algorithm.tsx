import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { useValue } from "../model/sound.ts";
import { useSize } from "./surface.tsx";

type Point = readonly [x: number, y: number];

interface Wiring {
  readonly words: string;
  /** For operators 1, 2 and 3: where each stands, and the wire that leaves it. */
  readonly operators: readonly (readonly [Point, string])[];
}

const WIRINGS: Readonly<Record<string, Wiring>> = {
  chain: {
    words: "3 modulates 2, which modulates 1",
    operators: [[[106, 50], "H138"], [[66, 50], "H92"], [[26, 50], "H52"]],
  },
  parallel: {
    words: "2 and 3 both modulate 1",
    operators: [[[96, 50], "H138"], [[36, 74], "H96V64"], [[36, 30], "H96V36"]],
  },
  pair: {
    words: "3 modulates 1, and 2 is heard beside it",
    operators: [[[86, 32], "H138"], [[86, 76], "H138"], [[36, 32], "H72"]],
  },
};

/** Swaps x and y, so that the sound flows down instead of to the right. */
const UPRIGHT = "matrix(0 1 1 0 0 0)";

interface OperatorProps {
  readonly number: number;
  readonly at: Point;
  readonly wire: string;
  readonly transform?: string;
}

function Operator({ number, at: [x, y], wire, transform }: OperatorProps): VNode {
  const silent = useValue(`op${number}.level`) === 0;
  const feedsBack = useValue(`op${number}.feedback`) !== 0;
  const heard = wire === "H138";
  return (
    <g class={`operator${silent ? " silent" : ""}${heard ? " heard" : ""}`} transform={transform}>
      <path class="wire" d={`M${x} ${y}${wire}`} marker-end="url(#operator-arrow)" />
      {feedsBack && <path class="wire" d={`M${x + 6} ${y - 11}v-8h-12v8`} />}
      <rect x={x - 11} y={y - 11} width="22" height="22" rx="5" />
      <text y="4.6" transform={`translate(${x} ${y}) ${transform ?? ""}`}>{number}</text>
    </g>
  );
}

/** Who modulates whom. An operator that is heard is filled, and one at level 0 is dim. */
export function Algorithm(): VNode {
  const { words, operators } = WIRINGS[String(useValue("pm.algorithm"))] ?? WIRINGS.chain;
  const screen = useRef<HTMLDivElement>(null);
  const size = useSize(screen);
  const transform = size && size.height > size.width ? UPRIGHT : undefined;
  return (
    <div ref={screen} class="screen" role="img" aria-label={words}>
      <svg viewBox={transform ? "0 -5 100 160" : "0 8 150 84"}>
        <marker id="operator-arrow" viewBox="0 -3 6 6" refX="4" markerWidth="4" markerHeight="4" orient="auto">
          <path class="arrow" d="M0-3L6 0 0 3z" />
        </marker>
        {operators.map(([at, wire], index) => (
          <Operator key={index} number={index + 1} at={at} wire={wire} transform={transform} />
        ))}
      </svg>
    </div>
  );
}
