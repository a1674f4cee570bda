// The thread that writes a recording. It alone waits for the disk.
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { History } from "../../engine/history.js";
import type { WavFormat } from "../../engine/wav/writer.js";
import { messageOf } from "../../rack/problems.js";
import { Reel } from "./reel.js";
import { Tap, writtenTo } from "./tap.js";

export interface Setup {
  readonly file: string;
  readonly format: WavFormat;
  readonly channels: readonly History["place"][];
  /** The count of the first sample. */
  readonly first: number;
  /** One 64-bit word, negative until it holds the count at which to end. A message could wait behind the disk. */
  readonly end: BigInt64Array;
}

export type Report =
  | { readonly kind: "progress"; readonly file: string; readonly frames: number }
  | { readonly kind: "gap"; readonly frames: number }
  | { readonly kind: "failed"; readonly message: string };

const READ_MS = 100;

const report = (message: Report): void => (parentPort as MessagePort).postMessage(message);

function record({ file, format, channels, first, end }: Setup): void {
  const histories = channels.map((place) => new History(place));
  const reel = new Reel(file, format);
  let frames = 0;
  const progress = (): void => report({ kind: "progress", file: reel.file, frames });
  const tap = new Tap(histories, first, {
    onSound(chunk) {
      reel.write(chunk);
      frames += chunk[0]?.length ?? 0;
      progress();
    },
    onGap: (lost) => report({ kind: "gap", frames: lost }),
  });
  try {
    progress();
    for (let last = -1; last < 0; ) {
      Atomics.wait(end, 0, -1n, READ_MS);
      const written = writtenTo(histories);
      last = Number(Atomics.load(end, 0));
      tap.readUntil(last < 0 ? written : last);
    }
  } finally {
    reel.close();
  }
}

try {
  record(workerData as Setup);
} catch (error) {
  report({ kind: "failed", message: messageOf(error) });
}
