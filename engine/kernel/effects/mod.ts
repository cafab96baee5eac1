import * as slot from "../../../build/slots";
import { Bbd } from "./bbd";
import { Chain } from "./chain";
import { Distortion } from "./distortion";
import { Echo } from "./echo";
import { Phaser } from "./phaser";
import { Reverb } from "./reverb";
import { Wah } from "./wah";

export function effectChain(rate: f32): Chain {
  return new Chain([
    new Wah(rate).placedBy(slot.WAH_PLACE),
    new Distortion(rate).placedBy(slot.DISTORTION_PLACE),
    new Phaser(rate).placedBy(slot.PHASER_PLACE),
    new Bbd(rate).placedBy(slot.BBD_PLACE),
    new Echo(rate).placedBy(slot.ECHO_PLACE),
    new Reverb(rate).placedBy(slot.REVERB_PLACE),
  ], rate);
}
