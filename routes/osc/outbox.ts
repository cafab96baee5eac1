/** What is sent back, at a pace that a receiver's socket can hold. A load changes hundreds of values at once. */
import { type Message, packetOf } from "./packets.ts";
import { nameOf, type Remote, type UdpPort } from "./udp_port.ts";

/** For each receiver, between two calls of `flush`. */
const MESSAGES_A_FLUSH = 32;
/** Enough for every value of 16 parts. */
const MOST_WAITING = 8192;
const MOST_RECEIVERS = 64;

interface Queue {
  readonly receiver: Remote;
  /** By subject. */
  readonly waiting: Map<string, Message>;
  sent: number;
}

export class Outbox {
  private readonly queues = new Map<string, Queue>();

  constructor(private readonly port: Pick<UdpPort, "send">) {}

  /** For a subscriber, of which there are few. A message replaces one on the same `subject` that is still waiting. */
  tell(receiver: Remote, message: Message, subject = message.address): void {
    const name = nameOf(receiver);
    const queue = this.queues.get(name) ?? { receiver, waiting: new Map<string, Message>(), sent: 0 };
    this.queues.set(name, queue);
    if (queue.waiting.size < MOST_WAITING) queue.waiting.set(subject, message);
    this.send(queue);
  }

  /** The same for anybody else, who gets nothing while too many are being answered. */
  offer(receiver: Remote, message: Message, subject?: string): void {
    if (this.queues.size < MOST_RECEIVERS || this.queues.has(nameOf(receiver))) this.tell(receiver, message, subject);
  }

  /** Call 100 times a second. */
  flush(): void {
    for (const [name, queue] of this.queues) {
      queue.sent = 0;
      if (queue.waiting.size === 0) this.queues.delete(name);
      else this.send(queue);
    }
  }

  private send(queue: Queue): void {
    for (const [subject, message] of queue.waiting) {
      if (queue.sent === MESSAGES_A_FLUSH) return;
      queue.sent++;
      queue.waiting.delete(subject);
      this.port.send(packetOf(message), queue.receiver);
    }
  }
}
