/** The packets that wait to be carried out. Senders take turns, so that one who floods delays and loses only its own. */
import { nameOf, type Remote } from "./udp_port.ts";

/** In bytes, counting each packet as at least `LEAST_COST`. */
const MOST_FROM_ONE = 1 << 20;
const MOST_FROM_ALL = 4 << 20;
const LEAST_COST = 256;
const MOST_SENDERS = 256;

export interface Turn<Item> {
  readonly sender: Remote;
  /** Read it only as far as there is time. The rest comes in the sender's next turn. */
  readonly items: Iterator<Item>;
}

interface Queue<Item> {
  readonly sender: Remote;
  items?: Iterator<Item>;
  readonly packets: Uint8Array[];
  cost: number;
  overflowed: boolean;
}

export interface InboxOptions<Item> {
  unpack(packet: Uint8Array): Iterable<Item>;
  /** Told of a sender that lost packets, once the last that was kept has been read. */
  onLoss(sender: Remote): void;
}

const costOf = (packet: Uint8Array): number => Math.max(packet.length, LEAST_COST);

export class Inbox<Item> {
  /** In the order of their turns. */
  private readonly queues = new Map<string, Queue<Item>>();
  private cost = 0;

  constructor(private readonly options: InboxOptions<Item>) {}

  /** Copies a packet in, or gives false if there is no room. A `favoured` sender has room whatever the others send. */
  add(sender: Remote, packet: Uint8Array, favoured: boolean): boolean {
    const cost = costOf(packet);
    let queue = this.queues.get(nameOf(sender));
    const crowded = this.cost + cost > MOST_FROM_ALL || (!queue && this.queues.size >= MOST_SENDERS);
    if ((crowded && !favoured) || (queue && queue.cost + cost > MOST_FROM_ONE)) {
      if (queue) queue.overflowed = true;
      return false;
    }
    if (!queue) this.queues.set(nameOf(sender), queue = { sender, packets: [], cost: 0, overflowed: false });
    queue.packets.push(packet.slice());
    queue.cost += cost;
    this.cost += cost;
    return true;
  }

  /** Senders of one packet each, as `oscsend` makes, have their turns in the order that they came. */
  nextTurn(): Turn<Item> | undefined {
    const [name, queue] = this.queues.entries().next().value ?? [];
    if (!name || !queue) return undefined;
    this.queues.delete(name);
    this.queues.set(name, queue);
    return { sender: queue.sender, items: queue.items ??= this.read(queue) };
  }

  private *read(queue: Queue<Item>): Generator<Item> {
    for (let packet; (packet = queue.packets.shift());) {
      queue.cost -= costOf(packet);
      this.cost -= costOf(packet);
      yield* this.options.unpack(packet);
    }
    this.queues.delete(nameOf(queue.sender));
    if (queue.overflowed) this.options.onLoss(queue.sender);
  }
}
