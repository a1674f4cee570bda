import fs from "node:fs";
import { expect, test } from "vitest";
import { settingsFile } from "../../../src/control/files/settings.js";
import { player } from "./player.js";

test("settings act at once, and a render leaves the stored ones alone", async () => {
  const { instrument, simulator, folder, go, choose, press, turn } = await player();
  go("Settings");
  for (const [label, steps] of Object.entries({
    "Pot pickup": 1,
    "Gate delay": -100,
    Contrast: -60,
    "Screen saver": 5,
  })) {
    choose(label);
    turn(steps);
    press();
  }
  expect(instrument.settings).toMatchObject({
    pickup: "catch",
    gate_delay_ms: 0,
    screen: { contrast: 0.2, saver_minutes: 10 },
  });
  expect(simulator.screen.contrast).toBe(51);
  expect(fs.existsSync(settingsFile(folder))).toBe(false);
});

test("the encoder can be reversed", async () => {
  const { go, turn, isOn } = await player();
  go("Settings", "Encoder");
  turn(1);
  expect(isOn("Screen saver")).toBe(true);
});

test("a new detent is tried out, and lapses unless it is kept", async () => {
  const { instrument, go, choose, press, turn, wait, sees } = await player();
  go("Settings", "Encoder detent", "1 a click");
  turn(3, 0.3);
  expect(sees("12")).toBe(true);
  wait(15);
  expect(instrument.settings.encoder.transitions).toBeUndefined();
  choose("2 a click");
  press();
  expect(instrument.settings.encoder.transitions).toBe(2);
});

test("calibrating an input brings it within 3 cents", async () => {
  const { box, simulator, go, press, turn, wait, sees } = await player();
  const errorCents = (volts: number) => {
    simulator.setCv(1, { volts });
    wait(0.3);
    return 1200 * Math.abs(box.readings().cv_in[0] - volts);
  };
  simulator.setFlaws({ gainError: 0.02, offsetVolts: 0.05 });
  expect(errorCents(-3)).toBeGreaterThan(10);
  go("Settings", "Calibrate", "CV input 1");
  turn(2);
  expect(sees("-3.000 V")).toBe(true);
  press();
  errorCents(4);
  press();
  expect(Math.max(...[-4, 0, 2.5].map(errorCents))).toBeLessThan(3);
});

test("an output is calibrated against a meter, and is let go of if that is abandoned", async () => {
  const { box, simulator, go, choose, press, turn, wait } = await player();
  simulator.setFlaws({ gainError: 0.01, offsetVolts: 0.03 });
  go("Settings", "Calibrate", "CV output 1");
  expect(simulator.cvOut[0]).toBeLessThan(-3.5);
  press("back");
  expect(Math.abs(simulator.cvOut[0])).toBeLessThan(0.1);

  choose("CV output 1");
  for (const nominal of [-4, 4]) {
    wait(0.3);
    turn(Math.round(1000 * (simulator.cvOut[0] - nominal)));
    press();
  }
  expect(box.calibration.describe().cv_out[0].gain).toBeCloseTo(1.01, 3);
  expect(Math.abs(simulator.cvOut[0])).toBeLessThan(0.003);
});
