import path from "node:path";
import { fileURLToPath } from "node:url";
import { need, run, scratchFolder } from "../programs.mjs";

/** Where the filters settle, which shows that the compiler left the work in. */
const LAST_OUTPUT = -0.149086804992;

let program;

/** The calibration unit in nanoseconds, timed anew, as the machine's speed wanders. */
export function unitNs() {
  if (!program) {
    need({ cc: "gcc libc6-dev" });
    program = path.join(scratchFolder(), "unit");
    run(["cc", "-O2", "-ffp-contract=off", fileURLToPath(new URL("unit.c", import.meta.url)), "-o", program]);
  }
  const [ns, output] = run([program]).stdout.split(" ").map(Number);
  if (Math.abs(output - LAST_OUTPUT) > 1e-9) throw new Error(`The calibration loop ended on ${output}.`);
  return ns;
}
