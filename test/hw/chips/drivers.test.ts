// The bytes are checked against the data sheets' figures as well as against the models, which could share a mistake.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Ads1115 } from "../../../hw/chips/ads1115.js";
import { Mcp3x08 } from "../../../hw/chips/mcp3x08.js";
import { Mcp4728 } from "../../../hw/chips/mcp4728.js";
import { FRAME_BYTES, Oled } from "../../../hw/chips/oled.js";
import { Ads1115Model, Mcp3x08Model, Mcp4728Model } from "../../../hw/sim/converters.js";
import { OledModel } from "../../../hw/sim/oled-model.js";
import { GLASS } from "../../../hw/sim/world.js";

function busTo(model) {
  const writes: number[][] = [];
  const write = (_address, bytes) => {
    writes.push([...bytes]);
    model.write(bytes);
  };
  return { writes, write, read: (_address, into) => model.read(into), close() {} };
}

describe.each([
  ["MCP3008", 10, [0x01, 0xd0, 0x00]],
  ["MCP3208", 12, [0x07, 0x40, 0x00]],
] as const)("%s", (type, bits, requestForChannel5) => {
  it("asks for a channel as the data sheet says", () => {
    const sent = [];
    new Mcp3x08({ transfer: (send, _, word) => sent.push([...send], word), close() {} }, type, [5]).read();
    expect(sent).toEqual([requestForChannel5, 3]);
  });

  it("reads every channel, from the lowest code to the highest", () => {
    const codes = [0, 1, 2, 255, 256, 512, 2 ** bits - 2, 2 ** bits - 1];
    const adc = new Mcp3x08(new Mcp3x08Model(bits, (channel) => codes[channel]), type, [...codes.keys()]);
    expect([...adc.read()].map((level) => level * 2 ** bits)).toEqual(codes);
  });
});

describe("ADS1115", () => {
  it("takes single shots of its channels in turn, and never returns another channel's result", () => {
    let now = 0;
    const levels = [0.25, -0.001, 0.5, 1];
    const bus = busTo(
      new Ads1115Model(
        (channel, codes) => Math.round(levels[channel] * codes),
        () => now,
      ),
    );
    const adc = new Ads1115(bus, 0x48, [3, 1, 0]);
    adc.start(now);
    expect(bus.writes).toEqual([[1, 0xf3, 0xe3]]);
    const results = [];
    for (; results.length < 4; now += 0.1) {
      const result = adc.collect(now);
      if (!result) continue;
      results.push(result.channel);
      expect(result.level).toBeCloseTo(levels[result.channel], 4);
      adc.start(now);
    }
    expect(results).toEqual([3, 1, 0, 3]);
  });

  it("does not take the empty register of a chip that has been reset for a reading", () => {
    const adc = new Ads1115(
      busTo(
        new Ads1115Model(
          () => 0,
          () => 0,
        ),
      ),
      0x48,
      [0],
    );
    expect(() => adc.collect(5)).toThrow(/lost its settings/);
  });
});

describe("MCP4728", () => {
  it("sets its reference once, then streams fast writes of what has changed", () => {
    const outputs = [];
    const bus = busTo(new Mcp4728Model((channel, level) => (outputs[channel] = level)));
    const dac = new Mcp4728(bus, 0x60);
    dac.start([0.5, 0, 0, 0]);
    dac.write([0.5, 0, 0, 0]);
    dac.write([0.5, 0.25, 1, 0]);
    expect(bus.writes).toEqual([
      [0x40, 0x88, 0, 0x42, 0x80, 0, 0x44, 0x80, 0, 0x46, 0x80, 0],
      [0x08, 0, 0x04, 0, 0x0f, 0xff, 0, 0],
    ]);
    expect(outputs).toEqual([0.5, 0.25, expect.closeTo(4095 / 4096, 9), 0]);
  });

  it("makes no command of any level", () => {
    const bus = busTo(new Mcp4728Model(() => {}));
    const dac = new Mcp4728(bus, 0x60);
    for (const level of [5.1, -3, Infinity, Number.NaN, 1]) dac.write([level, level, level, level]);
    expect(bus.writes.flatMap((bytes) => bytes.filter((byte, i) => i % 2 === 0 && byte > 0x0f))).toEqual([]);
  });
});

describe.each(["SSD1306", "SH1106"] as const)("%s", (type) => {
  function screen() {
    const world = { pixels: new Uint8Array(FRAME_BYTES), glass: new Int32Array(3) };
    const bus = busTo(new OledModel(type, world));
    const oled = new Oled(bus, 0x3c, type);
    let now = 0;
    const step = () => (now = oled.update(now));
    const flush = () => {
      for (let next = now; next < Infinity; next = oled.update(now)) now = next;
    };
    oled.start(now);
    return { ...world, bus, oled, step, flush, now: () => now };
  }

  it("shows any run of frames pixel for pixel", () => {
    const { oled, pixels, flush } = screen();
    const changes = fc.array(fc.tuple(fc.nat(FRAME_BYTES - 1), fc.nat(255), fc.nat(70)), { maxLength: 12 });
    const shows = fc.property(changes, (runs) => {
      for (const [at, byte, length] of runs) oled.frame.fill(byte, at, at + length);
      flush();
      return Buffer.from(pixels).equals(oled.frame);
    });
    fc.assert(shows, { seed: 1, numRuns: 60 });
  });

  it("stays dark until its memory has been cleared and its pump is ready", () => {
    const { pixels, glass, step, now } = screen();
    while (!glass[GLASS.on]) step();
    expect(pixels.some(Boolean)).toBe(false);
    expect(now()).toBe(type === "SH1106" ? 100 : 0);
  });

  it("sends only what has changed, in short pieces", () => {
    const { oled, bus, flush } = screen();
    flush();
    expect(Math.max(...bus.writes.map(({ length }) => length))).toBeLessThanOrEqual(33);
    bus.writes.length = 0;
    oled.frame[3 * 128 + 20] = 0x81;
    flush();
    flush();
    const move = type === "SH1106" ? [0xb3, 0x06, 0x11] : [0x21, 20, 127, 0x22, 3, 3];
    expect(bus.writes).toEqual([
      [0x00, ...move],
      [0x40, 0x81],
    ]);
  });

  it("reaches the bottom of the screen while the top keeps changing", () => {
    const { oled, pixels, step, flush } = screen();
    flush();
    oled.frame[FRAME_BYTES - 1] = 7;
    for (let n = 1; n <= 6; n++) {
      oled.frame.fill(n, 0, 128);
      step();
    }
    expect(pixels.at(-1)).toBe(7);
  });
});
