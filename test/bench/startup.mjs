// How long `golem run` takes from the start of its process to its first block, and how much memory it then holds.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { ask } from "../../dist/src/control/remote/client.js";
import { packageFile } from "../../dist/src/paths.js";

const { values } = parseArgs({ options: { runs: { type: "string", default: "9" } } });
const MOST_MEGABYTES = 200;
/** Long enough for every part to have started. */
const SETTLE_MS = 2000;

/** Extra certificates and options can make a bare Node several times slower, and the allowance wider with it. */
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined };

const median = (figures) => figures.toSorted((a, b) => a - b)[figures.length >> 1];

function bare() {
  const start = performance.now();
  spawnSync(process.execPath, ["-e", "0"], { env });
  return performance.now() - start;
}

async function golem(home) {
  const args = ["run", "--board", "sim", "--audio", "null", "--port", "0", "--home", home];
  const spawnedAt = performance.timeOrigin + performance.now();
  const child = spawn(process.execPath, [packageFile("dist", "src", "cli", "main.js"), ...args], {
    env,
    stdio: ["ignore", "pipe", "inherit"],
  });
  const exited = once(child, "exit");
  try {
    let log = "";
    await new Promise((resolve, reject) => {
      child.stdout.on("data", (text) => {
        log += text;
        if (log.includes("Playing")) resolve();
      });
      exited.then(() => reject(new Error(`It did not start: ${log}`)));
    });
    await sleep(SETTLE_MS);
    const { started_at, first_block_ms, peak_megabytes } = (await ask(home, { do: "status" })).status;
    return { ms: Date.parse(started_at) - spawnedAt + first_block_ms, megabytes: peak_megabytes };
  } finally {
    child.kill();
    await exited;
  }
}

// The first run starts the default rack in an empty home, and the others take it up again, as a box does.
const home = fs.mkdtempSync(path.join(os.tmpdir(), "golem-"));
const runs = [];
for (let run = 0; run < Number(values.runs); run++) {
  runs.push({ bareMs: median([bare(), bare(), bare()]), ...(await golem(home)) });
}
fs.rmSync(home, { recursive: true });

const [bareMs, ms] = [median(runs.map((run) => run.bareMs)), median(runs.map((run) => run.ms))];
const allowedMs = 6 * bareMs + 300;
const megabytes = Math.max(...runs.map((run) => run.megabytes));
console.log(`node -e 0       ${bareMs.toFixed(0)} ms (median of ${runs.length})`);
console.log(
  `first block     ${ms.toFixed(0)} ms, ${(ms / allowedMs).toFixed(2)} of the ${allowedMs.toFixed(0)} ms allowed`,
);
console.log(`each run        ${runs.map((run) => run.ms.toFixed(0)).join(", ")} ms`);
console.log(`peak resident   ${megabytes} MB, of the ${MOST_MEGABYTES} MB allowed`);
if (ms > allowedMs || megabytes > MOST_MEGABYTES) process.exitCode = 1;
