// Waits that give up, since a sound device can hang at any moment and the control thread must not.
import { setTimeout as sleep } from "node:timers/promises";

/** Whether the promise was fulfilled or rejected in time. */
export function settlesWithin(ms: number, promise: Promise<unknown>): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, ms, false);
    const settle = (): void => {
      clearTimeout(timer);
      resolve(true);
    };
    promise.then(settle, settle);
  });
}

export async function waitUntil(done: () => boolean, mostMs: number): Promise<void> {
  const deadline = performance.now() + mostMs;
  while (!done() && performance.now() < deadline) await sleep(2);
}
