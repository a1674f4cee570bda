// What the audio thread asks of the operating system.
import type { NativeLibrary } from "./native.js";

/** On Linux: above interrupt threads (50), and within the usual limit for audio users (95). */
export const AUDIO_PRIORITY = 70;
const [FIFO, PRIORITY] = process.platform === "darwin" ? [4, 47] : [1, AUDIO_PRIORITY];
const MLOCK_ONFAULT = 1;

export const REALTIME_REFUSED =
  "Real-time priority was refused, so the sound may click when the machine is busy. To allow it, put the line " +
  '"@audio - rtprio 95" in /etc/security/limits.d/audio.conf, join the group "audio" and log in again. ' +
  "A systemd service needs LimitRTPRIO=95.";

/** For the calling thread alone. Returns whether it was granted. */
export function requestRealtime(libc: NativeLibrary, priority = PRIORITY): boolean {
  const self = libc.func("void *pthread_self()");
  const setSchedule = libc.func("int pthread_setschedparam(void *, int, void *)");
  return setSchedule(self(), FIFO, Int32Array.of(priority, 0)) === 0;
}

/**
 * Keeps the engine's memory out of swap, each page from when it is first used, so that nothing more becomes resident.
 * Where the limit on locked memory forbids it, as on most desktops, we do without.
 */
export function lockAsUsed(libc: NativeLibrary, memory: Uint8Array): void {
  if (process.platform !== "linux") return;
  libc.func("int mlock2(void *, size_t, unsigned int)")(memory, memory.length, MLOCK_ONFAULT);
}
