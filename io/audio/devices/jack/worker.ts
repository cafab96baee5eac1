/** The audio thread under JACK. JACK's own thread calls `process` through Deno, and waits for it. */
import { Flag, Gauge, type LinkMemory } from "../../link/link.ts";
import type { BlockPlayer } from "../../thread/block_player.ts";
import { standardLibrary } from "../../thread/c_library.ts";
import { dropPriority, pairWith, raisePriority } from "../../thread/realtime.ts";
import { preparePlayer } from "../../thread/warm_up.ts";
import { workerScope } from "../../thread/worker_scope.ts";
import type { JackCallbacks } from "./client.ts";
import type { DirectPortMemory } from "./direct_ports.ts";
import { framesUntilHeard, passLatency } from "./latency.ts";
import { jackLibrary } from "./library.ts";
import { JackMidiCycle, type MidiMemory } from "./midi_bridge.ts";
import { JackTransport } from "./transport.ts";

/** The client and its ports are given by their addresses. */
export interface JackSetup {
  readonly memory: LinkMemory;
  readonly client: bigint;
  readonly outputs: readonly bigint[];
  readonly direct: DirectPortMemory;
  readonly cvOutputs: readonly bigint[];
  readonly inputs: readonly bigint[];
  readonly midi: { readonly memory: MidiMemory; readonly input: bigint; readonly output: bigint };
}

/** Anything else has the client leave from inside its own cycle, and a server that starts the next waits for it. */
const CARRY_ON = 0;
const CYCLES_TO_SETTLE = 4;

class Cycle {
  private readonly jack = jackLibrary();
  private readonly c = standardLibrary();
  private readonly midi: JackMidiCycle;
  private readonly transport: JackTransport;
  /** The port of each of `outputs`. A part has none until it has been direct. */
  private readonly ports: (bigint | undefined)[];
  /** The value of `setup.direct.ready` that `ports` shows. */
  private ready = 0;
  private outputs: Float32Array<ArrayBuffer>[] = [];
  private inputs: Float32Array<ArrayBuffer>[] = [];
  private frames = 0;
  private bytes = 0n;
  /** Where the next cycle starts on JACK's 32-bit clock if none is missed. In an array, it is never boxed. */
  private readonly expected = new Int32Array(1);
  /** How many more cycles that clock is not to be trusted. It stands still while JACK freewheels, and then leaps. */
  private unsteadyCycles = 0;

  constructor(private readonly setup: JackSetup, private readonly player: BlockPlayer) {
    this.midi = new JackMidiCycle(setup.midi.memory, setup.midi.input, setup.midi.output);
    this.transport = new JackTransport(player.link.rate);
    this.ports = [...setup.outputs, ...Array.from(setup.direct.addresses, () => undefined), ...setup.cvOutputs];
  }

  process(frames: number): number {
    const { link } = this.player;
    if (link.get(Flag.STOP) > 0) {
      link.set(Flag.STOPPED, 1);
      this.silence(frames);
    } else if (link.get(Flag.FAULT) > 0) {
      this.silence(frames);
    } else {
      try {
        this.render(frames);
      } catch (error) {
        link.reportFault(error);
        this.silence(frames);
      }
    }
    for (let channel = 0; frames === this.frames && channel < this.outputs.length; channel++) {
      const port = this.ports[channel];
      if (port === undefined) continue;
      this.c.copyToAddress(this.jack.jack_port_get_buffer(port, frames), this.outputs[channel], this.bytes);
    }
    return CARRY_ON;
  }

  /** JACK takes its own thread's priority away for an export, and ours would then keep that one off their core. */
  freewheel(on: boolean): void {
    if (on) dropPriority();
    else this.raisePriority();
    pairWith(this.jack.jack_client_thread_id(this.setup.client));
    this.player.freewheel(on);
    this.unsteadyCycles = on ? Infinity : CYCLES_TO_SETTLE;
  }

  raisePriority(): void {
    const priority = this.jack.jack_client_real_time_priority(this.setup.client);
    raisePriority(this.player.link, priority > 0 ? priority : undefined);
  }

  reportLatency(mode: number): void {
    const { outputs, direct, cvOutputs, inputs, midi } = this.setup;
    const ready = Atomics.load(direct.ready, 0);
    const lookAhead = this.player.link.gauges[Gauge.LATENCY];
    const ports = {
      inputs: [...inputs, midi.input],
      sound: [...outputs, ...direct.addresses.filter((_, block) => ready >> (block >> 1) & 1)],
      control: [...cvOutputs, midi.output],
    };
    passLatency(mode, ports, lookAhead);
    this.transport.lead = framesUntilHeard(ports, lookAhead);
  }

  private silence(frames: number): void {
    for (const output of this.outputs) output.fill(0);
    this.midi.output.clear(frames);
  }

  private render(frames: number): void {
    const { jack, player, setup, transport, midi } = this;
    const start = jack.jack_last_frame_time(setup.client);
    const missed = start - this.expected[0] | 0;
    this.expected[0] = start + frames;
    if (frames !== this.frames) this.resize(frames);
    else if (this.unsteadyCycles > 0) this.unsteadyCycles--;
    else if (missed > 0) player.dropOut(missed);
    const ready = Atomics.load(setup.direct.ready, 0);
    if (ready !== this.ready) this.takeDirectPorts(ready);

    for (let channel = 0; channel < this.inputs.length; channel++) {
      this.c.copyFromAddress(
        this.inputs[channel],
        jack.jack_port_get_buffer(setup.inputs[channel], frames),
        this.bytes,
      );
    }
    player.begin(frames);
    transport.read(jack.jack_transport_query(setup.client, transport.bytes), frames);
    transport.position.source = midi.source;
    player.takeTransport(transport.position);
    midi.receive(player, frames);
    player.finish(this.outputs, this.inputs);
    midi.transmit(player, frames);
    player.pace?.afterBlock(frames, midi);
  }

  /** Reading an address allocates a few bytes, so each is read only once. */
  private takeDirectPorts(ready: number): void {
    const { outputs, direct: { addresses } } = this.setup;
    for (let block = 0; block < addresses.length; block++) {
      if (((ready & ~this.ready) >> (block >> 1) & 1) === 0) continue;
      this.ports[outputs.length + block] = addresses[block];
      this.player.direct.open(block >> 1);
    }
    this.ready = ready;
  }

  /** At the first cycle, and when JACK interrupts the sound to change its buffer, so this may allocate. */
  private resize(frames: number): void {
    pairWith(this.jack.jack_client_thread_id(this.setup.client));
    const block = (): Float32Array<ArrayBuffer> => new Float32Array(new ArrayBuffer(4 * frames));
    this.outputs = this.ports.map(block);
    this.inputs = this.setup.inputs.map(block);
    this.frames = frames;
    this.bytes = BigInt(4 * frames);
    this.player.link.set(Flag.BUFFER, frames);
  }
}

const scope = workerScope<JackSetup, JackCallbacks | null>();
scope.onmessage = ({ data: setup }) => {
  const player = preparePlayer(setup.memory);
  // JACK never makes up for lost time, and until the loss is found every event is late by as much.
  player.deviceClock.windowSeconds = 0.01;
  const cycle = new Cycle(setup, player);
  cycle.raisePriority();
  const { threadSafe } = Deno.UnsafeCallback;
  const process = threadSafe({ parameters: ["u32"], result: "i32" }, (frames) => cycle.process(frames));
  const freewheel = threadSafe({ parameters: ["i32"], result: "void" }, (on) => cycle.freewheel(on !== 0));
  const latency = threadSafe({ parameters: ["i32"], result: "void" }, (mode) => cycle.reportLatency(mode));
  // An open callback would keep this thread's event loop, and its two descriptors, for ever.
  scope.onmessage = () => {
    for (const callback of [process, freewheel, latency]) callback.close();
    scope.postMessage(null);
  };
  const addressOf = ({ pointer }: { pointer: Deno.PointerValue }): bigint => Deno.UnsafePointer.value(pointer);
  scope.postMessage({ process: addressOf(process), freewheel: addressOf(freewheel), latency: addressOf(latency) });
};
