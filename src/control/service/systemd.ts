import { koffi } from "../../engine/audio/native.js";
import { messageOf, UserError } from "../../rack/problems.js";

export type Tell = (state: string) => void;

/** `sd_notify`. Node has no datagram Unix sockets, so it is libsystemd's own. Outside systemd it does nothing. */
export function connectToSystemd(): Tell {
  if (!process.env.NOTIFY_SOCKET) return () => {};
  try {
    const notify = koffi().load("libsystemd.so.0").func("int sd_notify(int, const char *)");
    return (state) => void notify(0, state);
  } catch (error) {
    throw new UserError(`Cannot report to systemd. Install the package libsystemd0. ${messageOf(error)}`);
  }
}

const LONGEST_TICK_MS = 1000;
/** Well past the time in which the audio thread gives up on a silent card and carries on without it. */
const STALLED_MS = 6000;

export interface Pulse {
  /** How many blocks the audio thread has computed. */
  blocks(): number;
  readonly tell: Tell;
  onStall(): void;
}

/**
 * Feeds systemd's watchdog, but only while audio advances. A stall is also reported here, since a restart of our own
 * saves the rack first. It counts ticks, not time, so a process that was merely paused is not taken for stalled.
 */
export function feedWatchdog({ blocks, tell, onStall }: Pulse, microseconds = process.env.WATCHDOG_USEC): () => void {
  const tickMs = Math.min(Number(microseconds) / 4000 || LONGEST_TICK_MS, LONGEST_TICK_MS);
  let seen = blocks();
  let stillMs = 0;
  const timer = setInterval(() => {
    const now = blocks();
    stillMs = now === seen ? stillMs + tickMs : 0;
    seen = now;
    if (stillMs === 0) tell("WATCHDOG=1");
    else if (stillMs >= STALLED_MS) {
      clearInterval(timer);
      onStall();
    }
  }, tickMs).unref();
  return () => clearInterval(timer);
}
