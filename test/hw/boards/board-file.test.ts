import fs from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { findClashes } from "../../../hw/boards/clashes.js";
import { HATS } from "../../../hw/boards/hats.js";
import { listBoards, readBoard } from "../../../src/control/box/board-store.js";
import { boardWith } from "../../support/box.js";
import { scratchFolder } from "../../support/rack.js";

describe("the shipped boards", () => {
  it("are all valid, and only sim is simulated", () => {
    const boards = [...listBoards().keys()].map((name) => [name, readBoard(name).simulated]);
    expect(Object.fromEntries(boards)).toEqual({ reference: false, sim: true, "terminal-tedium": false });
  });

  it("have the reference board fit every HAT but three", () => {
    const misfits = HATS.filter((hat) => findClashes(readBoard("reference"), hat).length > 0);
    expect(misfits.map(({ name }) => name)).toEqual(["hifiberry-dacplus-headphone", "codec-zero", "pisound"]);
  });
});

describe("a board's file", () => {
  it.each([
    [{ gate_out: [{ pin: 4 }] }, "Pin 4 is taken by both gate input 1 and gate output 1."],
    [{ led: { pin: 18 } }, "Pin 18 is taken by both the audio HAT and the LED."],
    [{ led: { pin: 10 } }, "Pin 10 is taken by both SPI bus 0 and the LED."],
    [{ led: { pin: 2 } }, "Pin 2 is taken by both I2C bus 1 and the LED."],
    [{ hat: "codec-zero" }, "Pin 23 is taken by both the Codec Zero HAT and the encoder's A."],
    [
      { hat: "hifiberry-dacplus-headphone" },
      /0x60 of I2C bus 1 is taken by both the HiFiBerry.* and the MCP4728 "dac"/,
    ],
    [{ chips: { cv: { select: 0 } } }, /Pin 8 .* both .* MCP3008 "pots" and .* MCP3208 "cv"/],
    [{ pots: [{ chip: "cv", channel: 1 }] }, 'Channel 1 of "cv" is taken by both CV input 2 and pot 1.'],
    [{ pots: [{ chip: "pot", channel: 1 }] }, 'There is no ADC "pot" in "chips". Did you mean "pots"?'],
    [{ cv_out: [{ chip: "dac", channel: 4 }] }, "channels 0 to 3"],
    [{ chips: { screen: { address: "0x78" } } }, 'Choose from "0x3C", "0x3D".'],
    [{ cv_in: [{ chip: "cv", channel: 0, min_volts: 5, max_volts: -5 }] }, '"inverted": true'],
    [{ format: 2 }, "Update Golem Rack"],
  ])("is refused with %j", (changes, message) => {
    expect(() => boardWith(changes)).toThrow(message);
  });

  it("can take parts away from the board that it extends", () => {
    const board = boardWith({ chips: { screen: null }, encoder: null, buttons: { back: null } });
    expect([board.screen, board.encoder, board.buttons.length, board.pots.length]).toEqual([
      undefined,
      undefined,
      1,
      8,
    ]);
  });

  it("is found by path or in the home folder, and its errors have a line", () => {
    const home = scratchFolder();
    const file = path.join(home, "boards", "mine.json");
    fs.mkdirSync(path.dirname(file));
    fs.writeFileSync(file, '{ "extends": "reference", // as built\n "encoder": { "reversed": true } }');
    expect(readBoard("mine", home)).toEqual(readBoard(file));
    expect(readBoard("mine", home).encoder).toEqual({ a: 23, b: 24, transitions: 4, reversed: true });
    fs.writeFileSync(file, '{ "extends": "reference",\n\n "led": { "pin": 12 } }');
    expect(() => readBoard("mine", home)).toThrow(`${file}:3: Pin 12`);
    fs.writeFileSync(file, '{\n "extends": "refrence" }');
    expect(() => readBoard("mine", home)).toThrow(/:2: .*Did you mean "reference"/);
  });
});

it("finds a chip whatever the case of its id", () => {
  expect(boardWith({ pots: [{ chip: "POTS", channel: 0 }] }).pots).toMatchObject([{ chip: "pots" }]);
});
