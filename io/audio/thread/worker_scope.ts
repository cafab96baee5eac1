/** A Worker's own end of its messages. */
export interface WorkerScope<In, Out> {
  onmessage: (event: MessageEvent<In>) => void;
  postMessage(message: Out): void;
}

/** The global scope, typed. The worker type library cannot be mixed with the main thread's in one check. */
export function workerScope<In, Out>(): WorkerScope<In, Out> {
  return self as unknown as WorkerScope<In, Out>;
}
