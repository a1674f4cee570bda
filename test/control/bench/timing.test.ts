import { expect, it } from "vitest";
import { BeatWatch } from "../../../src/control/bench/offline-soak.js";
import { played } from "../../../src/control/bench/playing.js";
import { spreadOf, timeTrials } from "../../../src/control/bench/timing.js";
import { describeCheck } from "../../../src/control/bench/verdicts.js";
import { OfflineEngine } from "../../../src/engine/offline.js";
import { peak } from "../../support/measure.js";
import { patchOf } from "../../support/rack.js";

it("finds the median, the 99.9th percentile and the worst, in any order", () => {
  const times = Float64Array.from({ length: 2000 }, (_, n) => 2000 - n);
  expect(spreadOf(times)).toEqual({ mean: 1000.5, median: 1000, p999: 1998, worst: 2000 });
});

it("computes every block that it times, on a new engine for each run", async () => {
  const engines: OfflineEngine[] = [];
  const trial = {
    patch: patchOf({ modules: { osc: { type: "SineOsc" } } }),
    play: (offline) => void engines.push(offline),
  };
  const [{ all, least }] = await timeTrials([trial], { blocks: 200, runs: 3, warmUp: 10 });
  expect([all.length, least.length]).toEqual([600, 200]);
  expect(engines.map(({ engine }) => engine.status().blocks)).toEqual([210, 210, 210]);
});

it.each([
  ["keys", "MidiIn", "gate"],
  ["a gate jack", "HardwareIn", "gate_1"],
  ["the audio input", "AudioIn", "out_l"],
])("plays a rack that waits for %s", async (_, type, port) => {
  const { patch, play } = played(
    patchOf({
      modules: { source: { type }, osc: { type: "SineOsc" }, vca: { type: "VCA" }, out: { type: "Output" } },
      cables: [
        { from: `source.${port}`, to: "vca.cv" },
        { from: "osc.out", to: "vca.in" },
        { from: "vca.out", to: "out.in_l" },
      ],
    }),
  );
  const offline = await OfflineEngine.create();
  const player = play(offline);
  offline.engine.apply(patch);
  for (let block = 0; block < 100; block++) {
    player(block);
    offline.step();
  }
  expect(peak(offline.engine.master[0].latest(2000))).toBeGreaterThan(0.2);
});

it.each([
  ["keeps time", 100.25, 1000, 0.5],
  ["runs slow", 101.25, 1000, 8.75],
  ["stops", 100.25, 500, 497.75],
])("measures the drift of a clock that %s", (_, period, until, drift) => {
  const gate = new Float32Array(1000);
  for (let at = 0; at < until; at += period) gate.fill(1, Math.round(at), Math.round(at) + 32);
  const watch = new BeatWatch(100.25);
  watch.hear(gate.subarray(0, 310));
  watch.hear(gate.subarray(310));
  expect(watch.driftFrames).toBe(drift);
});

it("takes a figure that could not be measured for a miss", () => {
  const verdicts = [1, 1.01, Number.NaN].map((figure) => describeCheck({ name: "x", figure, most: 1 }).split(" ")[0]);
  expect(verdicts).toEqual(["met", "MISSED", "MISSED"]);
});
