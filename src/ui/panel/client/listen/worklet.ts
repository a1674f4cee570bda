// Plays what the receiver hands over, on the browser's audio thread.
import { DriftBuffer } from "./drift-buffer.js";

declare const sampleRate: number;
declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}
declare function registerProcessor(name: string, processor: unknown): void;

class Player extends AudioWorkletProcessor {
  private readonly buffer: DriftBuffer;

  constructor({ processorOptions: { streamRate } }: { processorOptions: { streamRate: number } }) {
    super();
    this.buffer = new DriftBuffer(streamRate, streamRate / sampleRate);
    this.port.onmessage = ({ data: receiver }: MessageEvent<MessagePort>) => {
      receiver.onmessage = ({ data }) => (data ? this.buffer.write(data) : this.buffer.interrupt());
    };
  }

  process(_inputs: unknown, [[left, right]]: [[Float32Array, Float32Array]]): boolean {
    this.buffer.read(left, right);
    return true;
  }
}

registerProcessor("player", Player);
