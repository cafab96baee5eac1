import { Bbd } from "./bbd";
import { Chain } from "./chain";
import { Distortion } from "./distortion";
import { Echo } from "./echo";
import { connect } from "./oversampled";
import { Phaser } from "./phaser";
import { Wah } from "./wah";

/** The effects, in the order that the sound passes through them. */
export function effectChain(rate: f32): Chain {
  return connect([
    new Wah(rate),
    new Distortion(rate),
    new Phaser(rate),
    new Bbd(rate),
    new Echo(rate),
  ], rate);
}
