import fc from "fast-check";
import { expect, test } from "vitest";
import { UserError } from "../../../src/rack/problems.js";
import { player, RACK } from "./player.js";

/** What another editor might do under an open screen. */
const MEDDLING = [
  ...Object.keys(RACK.modules).flatMap((id) => [
    { do: "remove", id },
    { do: "add", id, type: "Clock" },
  ]),
  { do: "disconnect", from: "osc.out", to: "amp.in" },
  { do: "route", from: "lfo.out", to: "*.gain" },
  { do: "unroute", from: "lfo.out", to: "*.gain" },
  { do: "group", name: "voice", modules: ["osc"], count: 2 },
  { do: "ungroup", name: "voice" },
  { do: "add", id: "\u001b[2J 世界 🎛\ud800", type: "Gain" },
  { do: "remove_page", page: 1 },
  { do: "undo" },
  { do: "redo" },
  { do: "new" },
  ...Array.from({ length: 5 }, () => ({ do: "load", preset: "walk" })),
];

const step = fc.oneof(
  { weight: 8, arbitrary: fc.record({ turn: fc.integer({ min: -2, max: 6 }) }) },
  { weight: 10, arbitrary: fc.constant({ button: "enter", seconds: 0.02 }) },
  { weight: 1, arbitrary: fc.constant({ button: "enter", seconds: 0.6 }) },
  { weight: 2, arbitrary: fc.constant({ button: "back", seconds: 0.02 }) },
  { weight: 1, arbitrary: fc.record({ pot: fc.integer({ min: 1, max: 3 }), position: fc.nat(10) }) },
  { weight: 2, arbitrary: fc.record({ command: fc.constantFrom(...MEDDLING) }) },
);

/** Walks are short, and start all over the main menu, as a long one would seldom leave its first corner. */
const ROWS = 20;
const STEPS = 24;

test("a random walk never throws, while the rack is changed from elsewhere", async () => {
  const { instrument, simulator, menu, wait, press, hold, turn, sees } = await player();
  instrument.execute({ do: "save", name: "walk" });
  const steps = fc.sample(step, { seed: 1, numRuns: ROWS * STEPS, unbiased: true });
  for (const [index, next] of steps.entries()) {
    if (index % STEPS === 0) {
      menu.home();
      menu.send({ do: "load", preset: "walk" });
      menu.preview({ encoder: null });
      press();
      turn(index / STEPS);
      press();
    }
    if ("turn" in next) simulator.turn(next.turn);
    else if ("button" in next) simulator.press(next.button, 1000 * next.seconds);
    else if ("pot" in next) simulator.setPot(next.pot, next.position / 10);
    else {
      try {
        instrument.execute(next.command);
      } catch (error) {
        expect(error).toBeInstanceOf(UserError);
      }
    }
    wait(0.04 + ("seconds" in next ? next.seconds : 0));
  }
  wait(0.5);
  hold("back");
  press();
  expect(sees("Save as")).toBe(true);
});
