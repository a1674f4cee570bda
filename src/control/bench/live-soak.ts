// Plays a rack in real time through a storm, on the simulated board.
import { Worker } from "node:worker_threads";
import { BlockTimes, countOver, summarize } from "../../engine/audio/block-times.js";
import { waitUntil } from "../../engine/audio/waiting.js";
import type { LiveEngine, LiveOptions } from "../../engine/live.js";
import { packageFile } from "../../paths.js";
import { readBoard } from "../box/board-store.js";
import { startBox } from "../box/live.js";
import { Performance } from "../performance.js";
import { Client } from "../remote/client.js";
import { serve } from "../remote/server.js";
import { Origins } from "../service/origins.js";
import { Uploads } from "../service/uploads.js";
import { growthChecks, type MemoryUse, memoryUse } from "./memory.js";
import type { SoakJob, SoakReport } from "./soak.js";
import { Storm, withVoices } from "./storm.js";
import { deadlineNs } from "./timing.js";
import type { Check } from "./verdicts.js";
import type { WitnessSetup } from "./witness.js";

/** Over the second half. Racks come and go, so each figure wanders by a few of them; a leak would be hundreds. */
const MOST_GROWTH = { engine: 16, heap: 8, resident: 64 };
const LONGEST_RELEASE_MS = 15_000;

/** A block that took longer to compute than to play is our doing. Any other dropout means that we were woken late. */
function judgeTiming(live: LiveEngine, witnessed: Int32Array): { checks: Check[]; notes: string[] } {
  const { audio, realtime, xruns } = live.status();
  const counts = live.blockTimes.counts();
  const { median, p999, worst } = summarize(counts);
  const deadlineUs = deadlineNs(live.engine.sampleRate) / 1000;
  const overruns = countOver(counts, deadlineUs);
  const dropouts = audio === "null" ? live.latePeriods : xruns;
  return {
    checks: [
      { name: "Collections in the audio thread", figure: live.audit?.collections ?? Number.NaN, most: 0 },
      {
        name: "Our own overruns",
        figure: overruns,
        most: 0,
        note: `blocks of over ${deadlineUs.toFixed(0)} µs of CPU time`,
      },
    ],
    notes: [
      `Blocks: median ${median} µs, 99.9 % within ${p999} µs, worst ${worst} µs.`,
      `A thread that only watched the clock overran ${countOver(witnessed, deadlineUs)} times, ` +
        `and took ${summarize(witnessed).worst} µs at worst. Expect the machine to have charged us about as many.`,
      `The machine's late wake-ups: ${Math.max(0, dropouts - overruns)}, of ${dropouts} dropouts` +
        `${audio === "null" ? " that a card with three periods would have had" : ` on ${audio}`}, ` +
        `${realtime ? "with" : "without"} real-time priority.`,
    ],
  };
}

function describeStorm({ counts }: Storm): string {
  const { potMoves, midiMessages, edits, refusals, uploads, loads, busyMs } = counts;
  return (
    `It took ${potMoves} pot moves, ${midiMessages} MIDI messages, ${edits} commands (and refused ${refusals}), ` +
    `${uploads} uploads and ${loads} loads. The control thread was held for ${(busyMs / 1000).toFixed(0)} s.`
  );
}

export async function soakLive(job: SoakJob, audio: Pick<LiveOptions, "backend" | "device">): Promise<SoakReport> {
  const { home, settings } = job;
  let failure: Error | undefined;
  const show = await Performance.open({
    home,
    settings,
    audio: { ...audio, measure: { paced: true } },
    onFailure: (error) => (failure = error),
  });
  const { instrument, live } = show;
  const { engine } = live;
  const stops: (() => unknown)[] = [() => show.stop()];
  try {
    // A storm is nothing to send to loudspeakers.
    const patch = { ...withVoices(job.patch), masterLevel: 0 };
    const file = instrument.presets.fileFor("soak");
    instrument.presets.save(patch, file);
    const uploads = new Uploads(instrument, new Origins(instrument));
    stops.push(() => uploads.stop());
    await show.play(instrument.presets.openFile(file));
    const box = await startBox(instrument, readBoard("sim"), () => live.status().latency_ms);
    stops.push(() => box.stop(), await serve(instrument));
    const client = await Client.connect(home);
    stops.push(() => client.close());
    if (!box.simulator) throw new Error("The simulated board has no simulator.");

    const witnessed = new BlockTimes();
    const workerData: WitnessSetup = { times: witnessed.memory, periodNs: Math.round(deadlineNs(engine.sampleRate)) };
    const witness = new Worker(packageFile("dist", "src", "control", "bench", "witness.js"), {
      workerData,
      execArgv: [],
    });
    witness.on("error", (error) => (failure = error));
    stops.push(() => witness.terminate());

    const storm = new Storm(instrument, box.simulator, client, { patch, file });
    const start = performance.now();
    const elapsed = (): number => (performance.now() - start) / 1000;
    const until = (end: number) => (): boolean => elapsed() >= end || job.signal.aborted || failure !== undefined;
    const progress = setInterval(() => job.onProgress(elapsed()), 1000);
    stops.push(() => clearInterval(progress));
    let halfway: MemoryUse | undefined;
    const half = setTimeout(() => (halfway = memoryUse(engine)), 500 * job.seconds);
    stops.push(() => clearTimeout(half));
    await storm.rage(until(job.seconds));
    if (failure) throw failure;

    const seconds = elapsed();
    const memory = halfway ? growthChecks(halfway, memoryUse(engine), MOST_GROWTH) : [];
    await waitUntil(() => engine.status().voices === 0, LONGEST_RELEASE_MS);
    const { faults, overloads, voices } = engine.status();
    await live.stop();
    const timing = judgeTiming(live, witnessed.counts());
    const checks = [
      ...timing.checks,
      { name: "Times muted for overload", figure: overloads, most: 0 },
      { name: "Modules reset for a non-finite value", figure: faults, most: 0 },
      { name: "Voices still sounding after the last note", figure: voices, most: 0 },
      ...memory,
    ];
    return { seconds, checks, notes: [describeStorm(storm), ...timing.notes] };
  } finally {
    for (const stop of stops.reverse()) await stop();
  }
}
