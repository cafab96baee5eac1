import assert from "node:assert/strict";
import { slotOf } from "../../engine/parameters/table.ts";
import { INIT_VALUES } from "../../engine/parameters/values.ts";
import { nudged } from "../../panel/model/dial.ts";
import { scalingAt, withSignedDepth } from "../../panel/model/key_scaling.ts";
import { formatTuning, frequencyDial, parseTuning } from "../../panel/model/operator_frequency.ts";
import { fallSeconds, operatorStageTime, pitchStageTime } from "../../panel/model/stage_times.ts";
import { layOutStages, rateAfterDrag } from "../../panel/pictures/stage_layout.ts";

const assertClose = (actual, expected) =>
  assert.ok(Math.abs(actual / expected - 1) < 0.001, `${actual} is not ${expected}`);

Deno.test("a stage takes the time of its fall, of its rise, or of its wait", () => {
  const time = operatorStageTime(0);
  // Rate 50 moves 2,756.3 a second, and full level is 3,840.
  assertClose(time(3, 50, [99, 99, 99, 0]), 3824 / 2756.3);
  const rise = 76 / 10 + [9, 8, 7, 6, 5, 4, 3, 2].reduce((sum, factor) => sum + 256 / factor, 0);
  assertClose(time(0, 50, [99, 99, 99, 0]), rise / 2756.3);
  assert.equal(time(1, 40, [99, 99, 99, 0]), 0.5);
  assert.equal(time(0, 40, [0, 99, 99, 0]), 0.025);
  // On middle C, rate scaling 5 adds two octaves of speed.
  assertClose(operatorStageTime(5)(3, 50, [99, 99, 99, 0]), 3824 / 2756.3 / 4);
  assertClose(fallSeconds(50, 0), 2551.2 / 2756.3);
});

Deno.test("the pitch envelope starts from its last level", () => {
  assertClose(pitchStageTime(0, 0, [50, 50, 50, 82]), 21.3);
  assertClose(pitchStageTime(2, 99, [50, 18, 82, 50]), 2 * 21.3 / 255);
  assert.equal(pitchStageTime(1, 0, [50, 50, 50, 82]), 0);
});

Deno.test("an envelope's corners stay apart and in the picture, from no time at all to minutes", () => {
  const lengths = [0, 0.02, 3, 360];
  for (let index = 0; index < 4 ** 4; index++) {
    const seconds = [0, 2, 4, 6].map((shift) => lengths[index >> shift & 3]);
    for (const width of [90, 600]) {
      const { ends, lift } = layOutStages(seconds, width);
      const gaps = ends.map((x, stage) => x - (stage === 3 ? lift : ends[stage - 1] ?? 0));
      assert.ok(Math.min(...gaps) > 7.99 && lift > ends[2] && ends[3] < width + 0.01, `${seconds}`);
    }
  }
});

Deno.test("a dragged corner goes as far as the pointer, and a still one keeps its rate", () => {
  const secondsAt = (rate) => operatorStageTime(0)(1, rate, [99, 40, 40, 0]);
  const layoutAt = (rate) => layOutStages([0, secondsAt(rate), 0, 0], 300);
  for (const pixels of [-30, 12, 40]) {
    const rate = rateAfterDrag(50, pixels / layoutAt(50).pixelsASpan, secondsAt);
    assert.ok(Math.abs(layoutAt(rate).ends[1] - layoutAt(50).ends[1] - pixels) < 1.5, `${pixels}`);
  }
  for (let rate = 0; rate <= 99; rate++) assert.equal(rateAfterDrag(rate, 0, secondsAt), rate);
  assert.deepEqual([rateAfterDrag(50, 99, secondsAt), rateAfterDrag(50, -99, secondsAt)], [0, 99]);
  assert.equal(rateAfterDrag(99, 2, () => 0), 79);
});

Deno.test("key scaling has a curve of its own on each side", () => {
  const scaling = {
    breakPoint: 43,
    left: { depth: 50, curve: "up_exponential" },
    right: { depth: 99, curve: "down_linear" },
  };
  assert.deepEqual([0, 59, 62, 72].map((key) => scalingAt(key, scaling)), [33, 0, -7, -31]);
  assert.deepEqual(withSignedDepth(scaling.left, -5), { depth: 5, curve: "down_exponential" });
  assert.deepEqual(withSignedDepth(scaling.right, 0), { depth: 0, curve: "down_linear" });
});

Deno.test("a typed ratio or frequency gives the nearest coarse and fine", () => {
  for (
    const [text, wasFixed, fixed, coarse, fine] of [
      ["3", false, false, 3, 0],
      ["1,414", false, false, 1, 41],
      ["3/4", true, false, 0, 50],
      ["1 1/2", true, false, 1, 50],
      ["x14", true, false, 14, 0],
      ["100", true, true, 2, 0],
      ["440 Hz", false, true, 2, 64],
      ["A4", false, true, 2, 64],
      ["1.2k", false, true, 3, 8],
      ["1,200 Hz", false, true, 3, 8],
    ]
  ) assert.deepEqual(parseTuning(text, wasFixed), { fixed, coarse, fine }, text);
  for (const text of ["", "0.2", "440", "20 kHz", "1 2", "1/0", "high"]) {
    assert.throws(() => parseTuning(text, false), /it takes a ratio from/, text);
  }
});

Deno.test("whatever frequency an operator shows can be typed back", () => {
  for (const fixed of [false, true]) {
    for (const coarse of [0, 1, 7, 31]) {
      for (const fine of [0, 1, 37, 99]) {
        const text = formatTuning({ fixed, coarse, fine });
        assert.equal(formatTuning(parseTuning(text, !fixed)), text);
      }
    }
  }
});

Deno.test("a fixed operator's knob steps by decades, and stops at the ends", () => {
  const dial = frequencyDial("dx2");
  const values = Array.from(INIT_VALUES).with(slotOf("dx2.fixed"), 1).with(slotOf("dx2.coarse"), 5);
  const seen = [1, 1, 1, -1000].map((clicks) => {
    values[slotOf("dx2.coarse")] = nudged(dial, clicks, false, values);
    return dial.reading.text(values);
  });
  assert.deepEqual(seen, ["100 Hz", "1000 Hz", "1000 Hz", "1 Hz"]);
});
