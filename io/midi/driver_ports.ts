/** The part of an RtMidi port that is used here, which tests can stand in for. */
export interface DriverPort {
  getPortCount(): number;
  getPortName(index: number): string;
  openPort(index: number): void;
  openVirtualPort(name: string): void;
  destroy(): void;
}

export interface DriverInput extends DriverPort {
  ignoreTypes(sysex: boolean, clock: boolean, activeSensing: boolean): void;
  on(event: "messageBuffer", listener: (delta: number, bytes: Uint8Array) => void): unknown;
}

export interface DriverOutput extends DriverPort {
  sendMessage(bytes: number[]): void;
}
