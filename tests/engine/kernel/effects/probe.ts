/** An AssemblyScript entry point for the parts that no setting of the synth isolates. Each works in place. */
import { allocateLanes, splat } from "../../../../dsp/lanes";
import { leftOf } from "../../../../dsp/stereo";
import * as stages from "../../../../engine/kernel/effects/all_pass_stages";
import { Compander } from "../../../../engine/kernel/effects/compander";

export { solveDiodes } from "../../../../engine/kernel/effects/diode_clipper";

export function allocate(count: i32): usize {
  return heap.alloc(count * 4);
}

export function jfetStage(samples: usize, count: i32, rate: f32, corner: f32): void {
  const state = allocateLanes(2);
  const shunt = splat(stages.jfetShunt(rate)), curvature = splat(stages.jfetCurvature(rate));
  const overdrive = stages.jfetOverdrive(stages.allPassGain(splat(corner / rate)), shunt, curvature);
  for (let at = samples; at < samples + count * 4; at += 4) {
    const input = v128.load32_splat(at);
    store<f32>(at, leftOf(stages.jfetStage(state, input, shunt, curvature, overdrive, stages.jfetFloor(curvature))));
  }
}

export function otaStage(samples: usize, count: i32, rate: f32, corner: f32): void {
  const state = allocateLanes(2);
  const g = stages.allPassGain(splat(corner / rate));
  for (let at = samples; at < samples + count * 4; at += 4) {
    const input = v128.load32_splat(at);
    store<f32>(at, leftOf(stages.otaStage(state, input, g, splat(stages.OTA_VOLTS), splat(1 / stages.OTA_VOLTS))));
  }
}

export function compress(samples: usize, count: i32, rate: f32): void {
  const compander = new Compander(rate);
  for (let at = samples; at < samples + count * 4; at += 4) {
    store<f32>(at, leftOf(compander.compress(v128.load32_splat(at))));
  }
}

export function expand(samples: usize, count: i32, rate: f32): void {
  const compander = new Compander(rate);
  for (let at = samples; at < samples + count * 4; at += 4) {
    store<f32>(at, leftOf(compander.expand(v128.load32_splat(at))));
  }
}
