// Runs in node-web-audio-api's worklet thread. That thread polls and collects garbage, so it only copies.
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

/** A small part of a quantum, which lasts 2.7 ms at 48 kHz. */
const NAP_MS = 0.15;
const never = new Int32Array(new SharedArrayBuffer(4));

/** The package polls for work at each turn of the event loop. A nap in each turn keeps that from taking a core. */
function nap(): void {
  Atomics.wait(never, 0, 0, NAP_MS);
  setImmediate(nap);
}

// Other systems may stretch so short a sleep past the deadline.
if (process.platform === "linux") nap();
