// The audio thread's loop. Nothing in `run` allocates, even before V8 has optimized it: it handles only 32-bit
// integers and views that were made beforehand.
import { type AudioExports, BLOCK_SIZE, SAMPLE_FORMATS } from "../dsp.js";
import type { BlockTimes } from "./block-times.js";
import { SECOND_NS } from "./clock.js";
import type { Device, Surroundings, Transfer } from "./device.js";
import { Pace } from "./pace.js";

/** No sound card's crystal is this fast, and no sound server asks for more than this at once. */
const SPEED_LIMIT = 1.01;
const LONGEST_BURST_NS = 400_000_000;

export class AudioLoop {
  constructor(
    private readonly dsp: AudioExports,
    private readonly around: Surroundings,
    private readonly times: BlockTimes,
    /** False only in the benchmark. */
    private readonly paced = true,
  ) {}

  /** Plays until the control thread has something to say (true), or the device is lost (false). */
  run(device: Device, transfer: Transfer): boolean {
    const { dsp, paced } = this;
    const { clock, signals, sampleRate, capture } = this.around;
    // A device that never makes us wait, like ALSA's "null", would otherwise have a real-time thread take a whole core.
    const limit = new Pace(clock, {
      periodFrames: transfer.periodFrames,
      rate: Math.ceil(sampleRate * SPEED_LIMIT) | 0,
      aheadNs: LONGEST_BURST_NS,
      behindNs: 0,
    });
    // The last input of the device before must not go on buzzing.
    capture.fill(0);
    dsp.readCapture(SAMPLE_FORMATS.float32, 1, 0);

    while (signals.offered === signals.taken) {
      if (paced) limit.wait();
      if (!device.receive()) return false;
      clock.read();
      dsp.markTime(clock.seconds, clock.nanoseconds);
      for (let frame = 0; frame < transfer.periodFrames; frame += BLOCK_SIZE) this.computeBlock(transfer, frame);
      if (!device.send()) return false;
    }
    return true;
  }

  private computeBlock({ capture, playback }: Transfer, frame: number): void {
    const { dsp } = this;
    const { clock } = this.around;
    const startNs = clock.busyNs();
    if (capture) dsp.readCapture(capture.format, capture.channels, frame);
    dsp.process();
    dsp.writePlayback(playback.format, playback.channels, frame);
    const elapsedNs = clock.busyNs() - startNs;
    const busyNs = elapsedNs < 0 ? elapsedNs + SECOND_NS : elapsedNs;
    dsp.account(busyNs);
    this.times.record(busyNs);
  }
}
