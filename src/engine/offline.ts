import {
  type AudioExports,
  BLOCK_SIZE,
  type DspImage,
  type DspOptions,
  instantiateAudio,
  loadDsp,
  newMemory,
} from "./dsp.js";
import { Engine } from "./engine.js";

/** The engine with both halves on this thread, and no clock: it computes a block when asked. */
export class OfflineEngine {
  /** Frames computed so far. */
  frame = 0;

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

  step(): void {
    this.engine.pump();
    this.audio.process();
    this.frame += BLOCK_SIZE;
  }
}
