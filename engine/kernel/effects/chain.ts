import { INITS } from "../../../build/slots";
import { setting } from "../controls/controls";
import { Matrix } from "../controls/matrix";
import { Effect } from "./effect";
import { Regions } from "./oversampled";
import { Series } from "./series";

/**
 * The effects in the order of their places. To change it, as few as need be are bypassed, change places in silence and
 * come back. Effects are known here by their indices in the list that it is built from.
 */
export class Chain {
  readonly series: Series;
  private regions: Regions;
  /** The effect at each position: now, and as the controls ask. */
  private order: StaticArray<i32>;
  private wanted: StaticArray<i32>;
  private reordering: bool = false;
  /** The oversampled effects are being bypassed. That goes on to its end even if the places change again. */
  private regrouping: bool = false;

  constructor(private all: Effect[], rate: f32) {
    this.series = new Series(all);
    this.regions = new Regions(all, rate);
    this.order = new StaticArray<i32>(all.length);
    this.wanted = new StaticArray<i32>(all.length);
    for (let index = 0; index < all.length; index++) this.wanted[index] = index;
    this.adopt();
  }

  /** Call when a control has changed. */
  noteChange(): void {
    this.series.noteChange();
    const wanted = this.wanted;
    for (let sorted = 1; sorted < wanted.length; sorted++) {
      const effect = wanted[sorted];
      let at = sorted;
      for (; at > 0 && this.comesBefore(effect, wanted[at - 1]); at--) wanted[at] = wanted[at - 1];
      wanted[at] = effect;
      if (at < sorted) this.reordering = true;
    }
  }

  tick(matrix: Matrix, seconds: f64, idle: bool): void {
    if (this.reordering) this.reorder();
    this.series.tick(matrix, seconds, idle);
  }

  /** Of two in one place, the one that came from later in the chain goes first. */
  private comesBefore(a: i32, b: i32): bool {
    const slot = this.all[a].placeSlot, other = this.all[b].placeSlot;
    return setting(slot) == setting(other) ? INITS[slot] > INITS[other] : setting(slot) < setting(other);
  }

  private reorder(): void {
    const all = this.all, regroups = this.regrouping = this.regrouping || this.regroups();
    for (let a = 0; a < all.length; a++) if (regroups && this.isOversampled(a)) all[a].moving = true;
    for (let a = 0; a < all.length; a++) {
      for (let b = a + 1; b < all.length; b++) {
        if (this.cross(a, b) && this.isInTheWay(a) && this.isInTheWay(b)) all[this.toMove(a, b)].moving = true;
      }
    }
    for (let a = 0; a < all.length; a++) if (all[a].moving && all[a].heard) return;
    if (regroups && this.regions.awake) return;
    if (regroups) this.regions.stop();
    this.adopt();
  }

  private adopt(): void {
    for (let at = 0; at < this.all.length; at++) {
      this.order[at] = this.wanted[at];
      this.all[at].moving = false;
    }
    this.regions.connect(this.series, this.order, 0, this.all.length);
    this.reordering = this.regrouping = false;
  }

  private isOversampled(effect: i32): bool {
    return this.all[effect].oversampling > 1;
  }

  /** Whether the oversampled effects change their order, or which of them are neighbours. */
  private regroups(): bool {
    for (let a = 0; a < this.all.length; a++) {
      for (let b = 0; b < a && this.isOversampled(a); b++) {
        const before = this.order.indexOf(a) - this.order.indexOf(b);
        const after = this.wanted.indexOf(a) - this.wanted.indexOf(b);
        if (this.isOversampled(b) && (this.cross(a, b) || (abs(before) == 1) != (abs(after) == 1))) return true;
      }
    }
    return false;
  }

  private cross(a: i32, b: i32): bool {
    return this.order.indexOf(a) < this.order.indexOf(b) != this.wanted.indexOf(a) < this.wanted.indexOf(b);
  }

  /** An oversampled effect's filters may sound for a while after it. */
  private isInTheWay(effect: i32): bool {
    const own = this.all[effect];
    return !own.moving && (own.awake || this.isOversampled(effect) && this.regions.awake);
  }

  /** Of two that cross: the one that goes further. An oversampled one stays with its filters. */
  private toMove(a: i32, b: i32): i32 {
    if (this.isOversampled(a) || this.isOversampled(b)) return this.isOversampled(a) ? b : a;
    return this.distance(a) >= this.distance(b) ? a : b;
  }

  private distance(effect: i32): i32 {
    return abs(this.wanted.indexOf(effect) - this.order.indexOf(effect));
  }
}
