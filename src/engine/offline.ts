import {
  type AudioExports,
  BLOCK_SIZE,
  type DspImage,
  type DspOptions,
  instantiateAudio,
  loadDsp,
  newMemory,
  SAMPLE_FORMATS,
} from "./dsp.js";
import { Engine } from "./engine.js";

/** The engine with both halves on this thread, and no clock: it computes a block when asked. */
export class OfflineEngine {
  /** Frames computed so far. */
  frame = 0;
  private captured: Float32Array | undefined;

  private constructor(
    readonly engine: Engine,
    readonly audio: AudioExports,
  ) {}

  static async create(options: DspOptions = {}): Promise<OfflineEngine> {
    return OfflineEngine.on(await loadDsp(options));
  }

  /** Another engine like the one on this image, with a memory of its own. */
  static beside(image: DspImage): OfflineEngine {
    return OfflineEngine.on({ ...image, memory: newMemory(image.memory.buffer.byteLength) });
  }

  private static on(image: DspImage): OfflineEngine {
    const audio = instantiateAudio(image);
    return new OfflineEngine(new Engine(image), audio);
  }

  /** Gives the next block its audio input, by the way that a sound device does. */
  capture(left: Float32Array, right: Float32Array): void {
    this.captured ??= new Float32Array(
      this.engine.image.memory.buffer,
      this.audio.CAPTURE_BUFFER.value,
      2 * BLOCK_SIZE,
    );
    for (let i = 0; i < BLOCK_SIZE; i++) {
      this.captured[2 * i] = left[i] ?? 0;
      this.captured[2 * i + 1] = right[i] ?? 0;
    }
    this.audio.readCapture(SAMPLE_FORMATS.float32, 2, 0);
  }

  step(): void {
    this.engine.pump();
    this.audio.process();
    this.frame += BLOCK_SIZE;
  }
}
