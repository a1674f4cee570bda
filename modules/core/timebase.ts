// Counts frames, and relates them to the system's monotonic clock so that other threads can schedule to the sample.
import { BLOCK_SIZE, sampleRate } from "../dsp/rate";

@unmanaged
class Timebase {
  /** When frame 0 was due to be computed, in nanoseconds. Other threads read it: see src/engine/timebase.ts. */
  originNs: i64;
  /** The first frame of the block being computed. */
  frame: i64;
  earliestNs: i64;
  /** The frame at which the window ends. It is not counted in calls, which come once a period of any length. */
  windowEnd: i64;
}

export const TIMEBASE = memory.data(offsetof<Timebase>(), 8);

const WINDOW_SECONDS: f32 = 0.25;
/** A greater change is a dropout, not two crystals drifting apart, and is followed at once. */
const JUMP_NS: i64 = 500_000;

export function currentFrame(): i64 {
  return changetype<Timebase>(TIMEBASE).frame;
}

export function advanceFrame(): void {
  atomic.add<i64>(TIMEBASE, BLOCK_SIZE, offsetof<Timebase>("frame"));
}

/** Where in this block a scheduled frame falls: negative if it is overdue, the block's size or more if not yet due. */
export function samplesUntil(frame: u32): i32 {
  return i32(frame - u32(currentFrame()));
}

/**
 * Notes the time at which the next block starts. A thread wakes late but never early, so the earliest start within a
 * window is the sound card's own pace, free of jitter.
 */
export function markTime(seconds: u32, nanoseconds: i32): void {
  const timebase = changetype<Timebase>(TIMEBASE);
  const origin = i64(seconds) * 1_000_000_000 + nanoseconds - i64((f64(timebase.frame) * 1e9) / sampleRate);
  if (timebase.windowEnd === 0) {
    timebase.windowEnd = timebase.frame + i64(WINDOW_SECONDS * sampleRate);
    timebase.earliestNs = origin;
  } else if (origin < timebase.earliestNs) timebase.earliestNs = origin;

  const error = timebase.earliestNs - timebase.originNs;
  if (timebase.originNs === 0 || error < -JUMP_NS) atomic.store<i64>(TIMEBASE, origin);
  else if (timebase.frame >= timebase.windowEnd) {
    atomic.add<i64>(TIMEBASE, error > JUMP_NS ? error : error / 2);
    timebase.windowEnd = 0;
  }
}
