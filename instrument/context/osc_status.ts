/** How the OSC port is doing. */
export interface OscStatus {
  readonly host: string;
  readonly port: number;
  /** The addresses and networks that may send. With none, any program on this machine may. */
  readonly allowed: readonly string[];
  /** Seconds of silence after which a sender's keys are lifted. */
  readonly timeout: number;
  readonly subscribers: readonly string[];
  /** Packets, and those of them that were not allowed or came too fast. */
  readonly received: number;
  readonly dropped: number;
  /** Messages that were refused. */
  readonly errors: number;
  readonly last_error: string | null;
}
