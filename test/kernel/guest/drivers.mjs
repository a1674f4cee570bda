// The drivers of the reference board, in the installed service, against the kernel's own interfaces.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { blip, decibels, drive, hearNote, isHigh, listen, press, setBuses, writtenTo } from "./bench.mjs";
import { check, eventually, jacks, NVM } from "./checks.mjs";

const PINS = { gateIn: [4, 5, 6, 17], gateOut: 12, a: 23, b: 24, enter: 27, back: 25 };
const [SCREEN, DAC] = [0x3c, 0x60];
export const INPUT_PINS = [...PINS.gateIn, PINS.a, PINS.b, PINS.enter, PINS.back];

const near = (value, wanted, within) => assert.ok(Math.abs(value - wanted) <= within, `${value} is not ${wanted}`);
const codeOf = (volts) => Math.round((4095 * (volts + 5)) / 10);
const silence = () => eventually(async () => assert.ok((await listen(1)).peak < 1e-4));

/** Gate 1 of the probe rack plays a note, and gate 2 is patched through to the first output. */
export async function checkGates(backend, trigger) {
  await check(`${backend}: a gpio-sim edge triggers a note, at the pitch on CV 1`, async () => {
    setBuses("cv", [codeOf(1), 2048, 2048, 2048]);
    await silence();
    const { peak, hz } = await hearNote(() => trigger(PINS.gateIn[0]));
    near(1200 * Math.log2(hz / 523.25), 0, 3);
    return `${hz.toFixed(1)} Hz for 1 V, peak ${decibels(peak)}`;
  });
  await check(`${backend}: a gate goes through the rack to an output pin`, async () => {
    for (const open of [true, false]) {
      drive(PINS.gateIn[1], !open);
      await eventually(() => assert.equal(isHigh(PINS.gateOut), open), 10);
    }
  });
}

export async function checkGpio() {
  await check("GPIO: the chip is found by its label, and its inputs are pulled up", () => {
    assert.deepEqual(INPUT_PINS.filter(isHigh), INPUT_PINS);
  });
  await checkGates("GPIO", (pin) => press(pin, 5));
  await check("GPIO: no pulse is lost for being shorter than a scan", async () => {
    const before = (await jacks()).gate_in_pulses[2];
    const lengths = [];
    for (; lengths.length < 50; await sleep(10)) lengths.push(blip(PINS.gateIn[2]));
    await eventually(async () => assert.equal((await jacks()).gate_in_pulses[2] - before, 50), 5);
    return `50 of 50, median under ${lengths.sort((a, b) => a - b)[25].toFixed(2)} ms`;
  });
  await check("GPIO: the encoder and the buttons are read", async () => {
    for (let step = 0; step < 4 * 3; step++) {
      drive(step % 2 ? PINS.b : PINS.a, step % 4 >= 2);
      await sleep(10);
    }
    await press(PINS.back);
    await eventually(async () => {
      const { detents, buttons } = await jacks();
      assert.deepEqual({ detents, buttons }, { detents: 3, buttons: { back: { held: false, presses: 1 } } });
    }, 5);
  });
}

export function checkSpi() {
  return check("SPI: every channel of the MCP3008 and the MCP3208 is read through spidev", async () => {
    const [pots, volts] = [
      [0, 146, 292, 438, 585, 731, 877, 1023],
      [-4, -1.5, 2.5, 4.9],
    ];
    setBuses("pots", pots);
    setBuses("cv", volts.map(codeOf));
    await eventually(async () => {
      const readings = await jacks();
      for (const [i, code] of pots.entries()) near(readings.pots[i], code / 1023, i % 7 ? 0.01 : 0);
      for (const [i, wanted] of volts.entries()) near(readings.cv_in[i], wanted, 0.005);
    }, 10);
  });
}

export async function checkI2c() {
  await check("I2C: a voltage goes from CV 2 through the rack to the MCP4728", async () => {
    setBuses("cv", [2048, codeOf(3), 2048, 2048]);
    setBuses("recorded", 0);
    await eventually(
      () =>
        near(
          writtenTo(DAC)
            .findLast(({ length }) => length === 8)
            ?.readUInt16BE(0),
          codeOf(3),
          1,
        ),
      10,
    );
  });
  await check("I2C: an unplugged SSD1306 is missed, and is set up and painted when it comes back", async () => {
    const product = (file) => import(`${NVM}/lib/node_modules/golem-rack/dist/hw/sim/${file}.js`);
    const [{ OledModel }, { GLASS }] = [await product("oled-model"), await product("world")];
    setBuses("screen_plugged", 0);
    await eventually(async () => assert.deepEqual((await jacks()).missing, ["screen"]), 10);
    setBuses("recorded", 0);
    setBuses("screen_plugged", 1);
    return eventually(() => {
      const world = { pixels: new Uint8Array(1024), glass: new Int32Array(3) };
      const [model, written] = [new OledModel("SSD1306", world), writtenTo(SCREEN)];
      for (const bytes of written) model.write(bytes);
      const painted = written.reduce((sum, bytes) => sum + (bytes[0] === 0x40 ? bytes.length - 1 : 0), 0);
      assert.ok(world.glass[GLASS.on] === 1 && painted >= 1024);
      const lit = world.pixels.reduce((sum, byte) => sum + byte.toString(2).replaceAll("0", "").length, 0);
      return `${written.length} transactions, ${lit} pixels lit`;
    }, 10);
  });
}
