// The part of @julusian/midi that we use.

export interface Port {
  getPortCount(): number;
  getPortName(index: number): string;
  openPort(index: number): void;
  openVirtualPort(name: string): void;
  destroy(): void;
}

export interface InputPort extends Port {
  /** All three are ignored until it is told otherwise. */
  ignoreTypes(sysex: boolean, clock: boolean, activeSensing: boolean): void;
  on(event: "message", listener: (deltaSeconds: number, bytes: number[]) => void): unknown;
}

export interface OutputPort extends Port {
  sendMessage(bytes: number[]): void;
}

export interface MidiLibrary {
  readonly Input: new () => InputPort;
  readonly Output: new () => OutputPort;
}

export const MIDI_LIBRARY = "@julusian/midi";
