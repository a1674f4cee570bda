import fs from "node:fs";
import { AudioThread } from "./audio/thread.js";
import { compileDsp } from "./dsp.js";
import { MACHINE_CODE } from "./machine-code.js";

/** Begins the two slow parts of starting, on other threads, so that the rest of the program can load meanwhile. */
export function headStart(): void {
  AudioThread.prepare();
  // It sets V8's flags, after which Node's own modules load at half the speed, so it comes early only to compile.
  // Whoever awaits it hears of a failure.
  if (!fs.existsSync(MACHINE_CODE)) compileDsp().catch(() => {});
}
