// The back end for machines without sound, which also stands in for a device that is lost.
import { BLOCK_SIZE, SAMPLE_FORMATS } from "../dsp.js";
import type { Connection, Device, Surroundings, Transfer } from "./device.js";
import { Pace } from "./pace.js";

export interface NullHandover extends Transfer {
  readonly backend: "null";
}

/** Nobody hears a late period, so this much delay is made up without counting as an xrun. */
const CATCH_UP_NS = 100_000_000;
const STEREO = { format: SAMPLE_FORMATS.float32, channels: 2 };

export function nullHandover(periodFrames = BLOCK_SIZE): NullHandover {
  return { backend: "null", periodFrames, playback: STEREO, capture: undefined };
}

export function openNull(periodFrames?: number): Connection {
  const handover = nullHandover(periodFrames);
  return { device: "none", handover, latencyFrames: 2 * handover.periodFrames, close: async () => {} };
}

export class NullDevice implements Device {
  private readonly pace: Pace;

  constructor(
    { periodFrames }: Transfer,
    private readonly around: Surroundings,
  ) {
    this.pace = new Pace(around.clock, { periodFrames, rate: around.sampleRate, aheadNs: 0, behindNs: CATCH_UP_NS });
  }

  receive(): boolean {
    const { pace } = this;
    const wasLate = pace.late;
    if (!pace.wait()) this.around.signals.countXrun();
    if (pace.late && !wasLate) this.around.signals.countLate();
    return true;
  }

  send(): boolean {
    return true;
  }
}
