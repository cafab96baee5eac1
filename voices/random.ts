/** A seeded xorshift generator, so that a render comes out the same every time. */
export class Random {
  // In a typed array, a 32-bit state never becomes a heap number.
  private readonly state = new Int32Array(1);

  constructor(seed: number) {
    this.state[0] = Math.imul(seed ^ 0x5bd1e995, 0x2c1b3c6d) | 1;
  }

  copy(other: Random): void {
    this.state[0] = other.state[0];
  }

  /** A whole number from 0 up to, but not including, `limit`. */
  below(limit: number): number {
    let bits = this.state[0];
    bits ^= bits << 13;
    bits ^= bits >>> 17;
    bits ^= bits << 5;
    this.state[0] = bits;
    return (bits >>> 2) % limit;
  }
}
