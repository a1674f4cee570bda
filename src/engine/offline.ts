import { type AudioExports, BLOCK_SIZE, type DspOptions, instantiateAudio, loadDsp } from "./dsp.js";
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
    const image = await loadDsp(options);
    const audio = instantiateAudio(image);
    return new OfflineEngine(new Engine(image), audio);
  }

  step(): void {
    this.engine.pump();
    this.audio.process();
    this.frame += BLOCK_SIZE;
  }
}
