import fs from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { Calibration } from "../../../src/control/box/calibration.js";
import { newExchange } from "../../../src/control/box/exchange.js";
import { bench, boardWith } from "../../support/box.js";
import { mean } from "../../support/measure.js";
import { scratchFolder } from "../../support/rack.js";

const SEMITONES = Array.from({ length: 97 }, (_, n) => n - 48);

async function inputStage(flaws: object = {}) {
  const stage = await bench({ taps: ["hw.pitch_2"] });
  stage.send({ do: "flaws", ...flaws });
  const take = (point: string, volts: number, claimed = volts) => {
    stage.send({ do: "cv", index: 2, volts });
    stage.run(0.5);
    return stage.send({ do: "calibrate", index: 2, point, volts: claimed });
  };
  const centsOff = (semitones: number) => {
    stage.send({ do: "cv", index: 2, volts: semitones / 12 });
    stage.run(0.01);
    return Math.abs(100 * (mean(stage.run(0.04)[0]) - 60 - semitones));
  };
  return { ...stage, take, centsOff };
}

describe("calibrating an input", () => {
  it.each([
    { gain_error: 0.03, offset_volts: -0.08 },
    { gain_error: -0.021, offset_volts: 0.137 },
    { gain_error: 0.05, offset_volts: 0.2, noise_steps: 2 },
  ])("is good to 3 cents over ±4 V with %j", async (flaws) => {
    const { take, centsOff } = await inputStage(flaws);
    expect(Math.max(centsOff(-48), centsOff(48))).toBeGreaterThan(100);
    expect([take("low", -4).done, take("high", 4).done]).toEqual([false, true]);
    expect(Math.max(...SEMITONES.map(centsOff))).toBeLessThan(3);
  });

  it("refuses what cannot be right, and changes nothing", async () => {
    const { take, send, run, centsOff } = await inputStage();
    expect(() => take("high", 4)).toThrow("low point of CV input 2 first");
    expect(() => take("low", -7)).toThrow("end of its range");
    take("low", -4);
    expect(() => take("high", -4, 4)).toThrow("too far off");
    expect(() => take("high", -3.8)).toThrow("1 V apart");
    send({ do: "cv", index: 2, volts: 3, lfo_volts: 0.5 });
    run(0.5);
    expect(() => send({ do: "calibrate", index: 2, point: "high", volts: 3 })).toThrow("not steady");
    expect(centsOff(12)).toBeLessThan(1.5);
  });
});

it("calibrates an output to 3 cents over ±4 V", async () => {
  const { send, run, sim } = await bench();
  send({ do: "flaws", gain_error: -0.02, offset_volts: 0.05 });
  for (const point of ["low", "high"]) {
    send({ do: "calibrate_hold", index: 3, point });
    run(0.01);
    send({ do: "calibrate", jack: "cv_out", index: 3, point, volts: sim.cvOut[2] });
  }
  for (const semitones of SEMITONES) {
    send({ do: "set", to: "jacks.pitch_3", value: 60 + semitones });
    run(0.02);
    expect(Math.abs(1200 * sim.cvOut[2] - 100 * semitones)).toBeLessThan(3);
  }
});

describe("the calibration file", () => {
  function open(home: string, name = "one") {
    const board = { ...boardWith(), name };
    const calibration = new Calibration(board, newExchange(board), home);
    const take = (index: number, point: "low" | "high") =>
      calibration.measure("cv_out", index, point, 1.01 * (calibration.hold(index, point) as number));
    const calibrate = (index: number) => take(index, "low") && take(index, "high").storing;
    const gains = () => calibration.describe().cv_out.map(({ gain }) => gain);
    return { calibration, problem: calibration.load(), calibrate, gains };
  }

  it("keeps each jack of each board, without waiting for the disk", async () => {
    const home = scratchFolder();
    const storing = [open(home).calibrate(1), open(home).calibrate(2), open(home, "two").calibrate(4)];
    expect(fs.readdirSync(home)).toEqual([]);
    await Promise.all([...storing, open(home).calibration.reset("cv_out", 1).storing]);
    expect([open(home).gains(), open(home, "two").gains()]).toEqual([
      [1, 1.01, 1, 1],
      [1, 1, 1, 1.01],
    ]);
  });

  it("is reported when damaged, and not written over", async () => {
    const home = scratchFolder();
    const [file, text] = [path.join(home, "calibration.json"), '{"boards": {"one": {"cv_in": {"1": {"gain": 0'];
    fs.writeFileSync(file, text);
    const { problem, calibrate } = open(home);
    expect(problem).toMatch(/calibration\.json:1: .*uncalibrated/);
    await expect(calibrate(1)).rejects.toThrow(/calibration\.json:1: .*until a restart/);
    expect(fs.readFileSync(file, "utf8")).toBe(text);
  });
});
