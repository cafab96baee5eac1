import { MAX_SOURCES } from "../../engine/events/events.ts";
import { BusyError, type LiveEvent } from "./link/event_writer.ts";

/** Leaves the other numbers to sockets. */
const MAX_PORTS = 128;
/** How many senders that have gone keep their numbers meanwhile, which is what ports, sockets and songs can spare. */
const MAX_LEAVING = 48;

/** A sender that holds a source number until it goes. */
export interface OpenSource {
  readonly number: number;
  /** Releases its notes and gives the number back. */
  close(): void;
  /** The same for one whose scheduled events are still to play. It is released again after the last of them. */
  leave(): void;
}

/** Hands out the numbers by which the synth tells senders apart. Number 0 is HTTP's. */
export class Sources {
  private readonly names = new Map<number, string>([[0, "http"]]);
  private readonly ports = new Map<string, number>();
  private readonly leaving = new Set<number>();
  private last = 0;

  constructor(private readonly send: (event: LiveEvent) => void) {}

  open(label: string): OpenSource {
    const number = this.take(label);
    let open = true;
    const end = (type: "release" | "leave"): void => {
      if (!open) return;
      open = false;
      this.send({ type, source: number });
      if (type === "leave" && this.leaving.size < MAX_LEAVING) this.leaving.add(number);
      else this.names.delete(number);
    };
    return { number, close: () => end("release"), leave: () => end("leave") };
  }

  /** Call when the synth says that a source has `left`. */
  free(number: number): void {
    if (this.leaving.delete(number)) this.names.delete(number);
  }

  /** A MIDI port keeps its number while it is unplugged, so that what was learned for it still applies. */
  forPort(name: string): number {
    if (!this.ports.has(name) && this.ports.size === MAX_PORTS) {
      throw new BusyError(
        `${MAX_PORTS} MIDI ports have been named, the most that can be told apart; restart to forget some`,
      );
    }
    const number = this.ports.get(name) ?? this.take(name);
    this.ports.set(name, number);
    return number;
  }

  nameOf(source: number): string | undefined {
    return this.names.get(source);
  }

  /** The name, if the source is a MIDI port. */
  portOf(source: number): string | undefined {
    const name = this.names.get(source);
    return name !== undefined && this.ports.get(name) === source ? name : undefined;
  }

  /** Goes round, so that a number rests as long as it can before it means somebody else. */
  private take(name: string): number {
    if (this.names.size === MAX_SOURCES) throw new BusyError(`${MAX_SOURCES} senders are connected; close one first`);
    do this.last = (this.last + 1) % MAX_SOURCES; while (this.names.has(this.last));
    this.names.set(this.last, name);
    return this.last;
  }
}
