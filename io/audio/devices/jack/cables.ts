/** How often in a row a cable must be seen pulled out. A client that is closing loses its cables just before its ports. */
const PULLED_LOOKS = 2;

interface Cable {
  /** Whether it has been seen in place since the other port was last missing. */
  plugged: boolean;
  pulledLooks: number;
}

/**
 * Remembers what one port of ours is connected to, over restarts of the server and of the other client. A cable is
 * forgotten only when somebody pulls it out while both ports stay.
 */
export class Cables {
  private readonly cables = new Map<string, Cable>();

  add(peer: string): void {
    if (!this.cables.has(peer)) this.cables.set(peer, { plugged: false, pulledLooks: 0 });
  }

  plug(peer: string): void {
    this.cables.set(peer, { plugged: true, pulledLooks: 0 });
  }

  /** Our port is a new one, with nothing connected. */
  unplugAll(): void {
    for (const cable of this.cables.values()) cable.plugged = false;
  }

  /** Takes in what is `connected` and which ports are `present`, and gives the ports to connect to. */
  look(connected: readonly string[], present: ReadonlySet<string>): string[] {
    for (const peer of connected) this.plug(peer);
    const missing = [];
    for (const [peer, cable] of this.cables) {
      if (connected.includes(peer)) continue;
      if (!present.has(peer)) cable.plugged = false;
      else if (!cable.plugged) missing.push(peer);
      else if (++cable.pulledLooks >= PULLED_LOOKS) this.cables.delete(peer);
    }
    return missing;
  }
}
