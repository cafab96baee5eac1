import assert from "node:assert/strict";
import { ALGORITHMS } from "../../engine/dx7/algorithms.ts";
import { layOut } from "../../panel/pictures/algorithm_layout.ts";

const SIZES = [[104, 84, [22, 20]], [240, 230, [78, 62]], [700, 400, [78, 62]]];

const LAYOUTS = SIZES.flatMap(([width, height, largest]) =>
  ALGORITHMS.map((algorithm, index) => ({
    ...layOut(algorithm, width, height, largest),
    algorithm,
    width,
    height,
    name: `algorithm ${index + 1} in ${width} pixels`,
  }))
);

function boundsOf(points) {
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
  return { left: Math.min(...xs), right: Math.max(...xs), top: Math.min(...ys), bottom: Math.max(...ys) };
}

const segmentsOf = (points) => points.slice(1).map((point, index) => boundsOf([points[index], point]));

const boxesOf = ({ centres, box: { width, height } }) =>
  centres.map(([x, y]) => boundsOf([[x - width / 2, y - height / 2], [x + width / 2, y + height / 2]]));

const within = (gap, a, b) =>
  a.left < b.right + gap && b.left < a.right + gap && a.top < b.bottom + gap && b.top < a.bottom + gap;

const pairsOf = (items) => items.flatMap((a, index) => items.slice(index + 1).map((b) => [a, b]));

Deno.test("every algorithm fits its picture, with its boxes apart and its carriers along the bottom", () => {
  for (const layout of LAYOUTS) {
    const { name, width, height, centres, algorithm, loop, output } = layout;
    const boxes = boxesOf(layout);
    assert.equal(boxes.length, 6, name);
    for (const { left, right, top, bottom } of [...boxes, boundsOf([...loop, output])]) {
      assert.ok(left > 0 && top > 0 && right < width && bottom < height, name);
    }
    for (const [a, b] of pairsOf(boxes)) assert.ok(!within(4, a, b), name);
    const lowest = Math.max(...centres.map(([, y]) => y));
    assert.deepEqual(centres.flatMap(([, y], index) => y === lowest ? [index + 1] : []), algorithm.carriers, name);
  }
});

Deno.test("a wire joins the two boxes that the table says, and passes through none", () => {
  for (const layout of LAYOUTS) {
    const { name, wires, loop, algorithm } = layout;
    const boxes = boxesOf(layout);
    const boxAt = (point) => boxes.findIndex((box) => within(0.01, box, boundsOf([point]))) + 1;
    const endsOf = (points) => [boxAt(points[0]), boxAt(points.at(-1))];
    const expected = [...algorithm.links, ...algorithm.carriers.map((carrier) => [carrier, 0])];
    assert.deepEqual(wires.map(({ points }) => endsOf(points)), expected, name);
    assert.deepEqual(endsOf(loop), algorithm.feedback, name);
    for (const segment of [...wires.map(({ points }) => points), loop].flatMap(segmentsOf)) {
      assert.ok(segment.left === segment.right || segment.top === segment.bottom, name);
      assert.ok(!boxes.some((box) => within(-0.01, box, segment)), name);
    }
  }
});

Deno.test("wires meet only if they have an end in common, and the loop meets none", () => {
  for (const { name, wires, loop } of LAYOUTS) {
    for (const [a, b] of pairsOf([...wires, { points: loop }])) {
      if (a.from === b.from || a.to === b.to) continue;
      const meet = segmentsOf(a.points).some((one) => segmentsOf(b.points).some((other) => within(2, one, other)));
      assert.ok(!meet, `${name}: ${a.from} to ${a.to}, and ${b.from} to ${b.to}`);
    }
  }
});
