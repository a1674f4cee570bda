import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { LiveBox, startBox } from "../../../src/control/box/live.js";
import { DEFAULT_SETTINGS } from "../../../src/control/files/settings.js";
import { Instrument } from "../../../src/control/instrument.js";
import { OfflineEngine } from "../../../src/engine/offline.js";
import { boardWith } from "../../support/box.js";
import { ENV, GOLEM, golem } from "../../support/cli.js";
import { scratchFolder } from "../../support/rack.js";
import { eventually, running } from "../../support/running.js";

const silentInstrument = async () =>
  new Instrument((await OfflineEngine.create()).engine, "/nonexistent", DEFAULT_SETTINGS);

function fileOf(content: object) {
  const file = path.join(scratchFolder(), "test.json");
  fs.writeFileSync(file, JSON.stringify(content));
  return file;
}

const TONE = {
  modules: {
    hw: { type: "HardwareIn" },
    jacks: { type: "HardwareOut" },
    osc: { type: "SineOsc" },
    out: { type: "Output", params: { level: 0 } },
  },
  cables: [
    { from: "osc.out", to: "out.in_l" },
    { from: "hw.gate_1", to: "jacks.gate_1" },
  ],
  pages: [{ name: "One", pots: { 1: [{ to: "out.level" }] } }],
};

describe("a live box", () => {
  it("scans and draws while the main thread is blocked, and leaves the screen dark", async () => {
    const box = await startBox(await silentInstrument(), boardWith());
    onTestFinished(() => box.stop());
    const { simulator: sim } = box;
    sim.setCv(1, { volts: 2.5 });
    sim.pulse(3, 0.1);
    box.show(new Uint8Array(1024).fill(0x55));
    const state = () => [
      box.readings().cv_in[0],
      box.readings().gate_in_pulses[2],
      sim.screen.on && sim.screen.pixels[1023],
    ];
    const never = new Int32Array(new SharedArrayBuffer(4));
    for (let n = 0; n < 3000 && String(state()) !== "2.5,1,85"; n++) Atomics.wait(never, 0, 0, 10);
    expect(state()).toEqual([2.5, 1, 0x55]);
    await box.stop();
    await eventually(() => expect(sim.screen.on).toBe(false));
  });

  it("starts its threads again when they die, and leaves no gate stuck", async () => {
    const threads = [];
    const collect = (worker) => threads.push(worker);
    process.on("worker", collect);
    onTestFinished(() => void process.off("worker", collect));
    const instrument = await silentInstrument();
    const said = [];
    instrument.on("notice", ({ message }) => said.push(message));
    const box = await startBox(instrument, boardWith());
    onTestFinished(() => box.stop());
    const { simulator: sim } = box;
    sim.setGate(1, true);
    await eventually(() => expect(box.readings().gate_in[0]).toBe(true));

    await Promise.all(threads.map((worker) => worker.terminate()));
    expect(instrument.status().notices).toHaveLength(2);
    sim.setGate(1, false);
    sim.setCv(1, { volts: 2.5 });
    box.show(new Uint8Array(1024).fill(0x55));
    await eventually(() => {
      expect(box.readings()).toMatchObject({ gate_in: [false, false, false, false], gate_in_pulses: [1, 0, 0, 0] });
      expect([box.readings().cv_in[0], sim.screen.pixels[1023], instrument.status().notices]).toEqual([2.5, 0x55, []]);
    });
    expect(said).toContain("The pots and jacks are working again.");
  });

  it("takes no simulated gestures on a real board", async () => {
    const { instrument } = new LiveBox(await silentInstrument(), boardWith({ simulated: false }));
    expect(() => instrument.execute({ do: "pot", index: 1, value: 1 })).toThrow('"test" is real');
  });
});

describe("golem run", () => {
  it("plays its pots and jacks", async () => {
    const { send, status } = await running([fileOf(TONE)]);
    expect(await status()).toMatchObject({ board: "sim", edited: false, peaks: [0, 0] });
    await send({ do: "pot", index: 1, value: 1 });
    await eventually(async () => expect((await status()).peaks[0]).toBeGreaterThan(0.5));
    await send({ do: "gate", index: 1, high: true });
    await eventually(async () => expect((await send({ do: "jacks" })).jacks.gate_out).toEqual([true, false]));
  });

  it("refuses a real board that is not there, rather than simulate it", () => {
    const board = fileOf({ extends: "reference", backends: { gpio_chip: "no-such-chip" } });
    const { status, stderr } = golem([
      "run",
      fileOf(TONE),
      "--board",
      board,
      "--audio",
      "null",
      "--home",
      scratchFolder(),
      "--port",
      0,
    ]);
    expect([status, stderr]).toEqual([1, expect.stringContaining('The board "test" cannot start.')]);
  });
});

it("golem calibrate guides one through a jack of the running instrument, and stores it", async () => {
  const { send, home, stop } = await running([fileOf(TONE)]);
  await send({ do: "flaws", gain_error: 0.02, offset_volts: 0.1 });
  const child = spawn(process.execPath, [GOLEM, "calibrate", "--home", home, "--input", "2"], { env: ENV });
  onTestFinished(() => void child.kill());
  const exited = once(child, "exit");
  let said = "";
  child.stdout.on("data", (chunk) => (said += chunk));
  const jacks = async () => (await send({ do: "jacks" })).jacks;

  for (const [volts, answer, reply] of [
    [-4, "four\n\n", "Took the low point"],
    [3.5, "3,5 V\n", "Calibrated CV input 2"],
  ]) {
    await send({ do: "cv", index: 2, volts });
    const { scans } = await jacks();
    await eventually(async () => expect((await jacks()).scans).toBeGreaterThan(scans + 100));
    child.stdin.write(answer);
    await eventually(() => expect(said).toContain(reply));
  }
  expect((await exited)[0]).toBe(0);
  expect(said).toContain('"four" is not a voltage');
  await eventually(async () => expect((await jacks()).cv_in[1]).toBeCloseTo(3.5, 2));
  await stop();
  expect(golem(["calibrate", "--show", "--home", home]).stdout).toMatch(
    /input 1 +uncalibrated\nCV input 2 +gain 0\.98/,
  );
});
