// Runs in node-web-audio-api's worklet thread. That thread spins and collects garbage, so it only copies.
import { RingPlayer } from "./ring.js";

declare const AudioWorkletProcessor: new () => object;
declare function registerProcessor(name: string, processor: unknown): void;

class RingProcessor extends AudioWorkletProcessor {
  private readonly player: RingPlayer;

  constructor({ processorOptions }: { processorOptions: { ring: SharedArrayBuffer } }) {
    super();
    this.player = new RingPlayer(processorOptions.ring);
  }

  process(inputs: Float32Array[][], outputs: Float32Array[][]): boolean {
    this.player.exchange(inputs[0] ?? [], outputs[0] ?? []);
    return true;
  }
}

registerProcessor("golem-ring", RingProcessor);
