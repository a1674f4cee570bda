// The back ends that are built on packages, against stand-ins for them.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, it, vi } from "vitest";
import { NoAnswer } from "../../../hw/buses/buses.js";
import { openI2c } from "../../../hw/buses/i2c-bus.js";
import { loadPackage } from "../../../hw/buses/libc.js";
import { OnoffGpio, relayedLines } from "../../../hw/buses/onoff.js";
import { Rpio } from "../../../hw/buses/rpio.js";
import { Mcp3x08 } from "../../../hw/chips/mcp3x08.js";
import { Mcp3x08Model } from "../../../hw/sim/converters.js";
import { scratchFolder } from "../../support/rack.js";

it("says how to get a package that did not build", () => {
  expect(() => loadPackage("./not-built.node")).toThrow(/could not be loaded.*npm ci/);
});

describe("i2c-bus", () => {
  function busThatFails(...errors: object[]) {
    const device = {
      i2cWriteSync: vi.fn((_address, length) => {
        if (errors.length > 0) throw Object.assign(new Error("failed"), errors.shift());
        return length;
      }),
      i2cReadSync: (_address, length, into) => into.fill(9) && length,
      closeSync: vi.fn(),
    };
    return { device, bus: openI2c(1, () => ({ openSync: () => device })) };
  }

  it("writes and reads plain bytes, in place", () => {
    const { bus, device } = busThatFails();
    bus.write(0x3c, Uint8Array.of(1, 2, 3).subarray(1));
    expect(device.i2cWriteSync).toHaveBeenCalledWith(0x3c, 2, Buffer.of(2, 3));
    const into = new Uint8Array(2);
    bus.read(0x48, into);
    expect([...into]).toEqual([9, 9]);
  });

  it.each([
    [{ code: "EREMOTEIO", errno: -121 }, NoAnswer],
    [{ code: "", errno: 121 }, NoAnswer],
    [{ code: "ENXIO", errno: -6 }, NoAnswer],
    [{ code: "", errno: 16 }, "kernel driver"],
    [{ code: "ENOENT", errno: -2 }, "/dev/i2c-1 is missing"],
    [{ code: "EACCES", errno: -13 }, "usermod -aG i2c"],
  ])("explains %j, and opens the device afresh", (error, explanation) => {
    const { bus, device } = busThatFails(error);
    expect(() => bus.write(0x3c, Uint8Array.of(0))).toThrow(explanation);
    expect(device.closeSync).toHaveBeenCalledOnce();
    bus.write(0x3c, Uint8Array.of(0));
  });
});

describe("onoff", () => {
  function sysfsWith(chips: Record<number, string>) {
    const sysfs = scratchFolder();
    for (const [base, label] of Object.entries(chips)) {
      fs.mkdirSync(path.join(sysfs, `gpiochip${base}`));
      for (const [file, text] of Object.entries({ base, label }))
        fs.writeFileSync(path.join(sysfs, `gpiochip${base}`, file), `${text}\n`);
    }
    return sysfs;
  }

  it("numbers pins from the header's chip, and relays them both ways", () => {
    const pins = new Map();
    class Gpio {
      readSync = () => 1;
      writeSync = vi.fn();
      watch = vi.fn();
      unexport = () => pins.delete(this.line);
      constructor(readonly line: number) {
        pins.set(line, this);
      }
    }
    const sysfs = sysfsWith({ 512: "gpio-brcmstb@107d508500", 571: "pinctrl-rp1" });
    const gpio = new OnoffGpio([{ pin: 4, pullUp: true }], [{ pin: 12, high: false }], {
      sysfs,
      load: () => ({ Gpio }),
    });
    const lines = relayedLines(gpio.relay, (pin, high) => gpio.write(pin, high));
    expect(lines.read(4)).toBe(true);
    pins.get(575).watch.mock.calls[0][0](null, 0);
    const edges = [];
    lines.drain((pin, high) => edges.push([pin, high]));
    expect(edges).toEqual([[4, false]]);
    lines.write(12, true);
    expect(pins.get(583).writeSync).toHaveBeenCalledWith(1);
    gpio.close();
    expect(pins.size).toBe(0);
  });

  it("touches no chip but the header's", () => {
    const load = vi.fn();
    expect(() => new OnoffGpio([], [], { sysfs: sysfsWith({ 512: "other" }), load })).toThrow("No GPIO chip");
    expect(load).not.toHaveBeenCalled();
  });
});

describe("rpio", () => {
  function host({ model = "Raspberry Pi 4 Model B Rev 1.4", root = true, mocks = false } = {}) {
    const levels = { 4: 1 };
    const chips = [0, 1].map((select) => new Mcp3x08Model(10, (channel) => 256 * select + channel));
    let [select, warn] = [0, (_: string) => {}];
    const rpio = {
      ...Object.fromEntries(
        ["open", "close", "spiBegin", "spiSetDataMode", "spiSetClockDivider"].map((name) => [name, vi.fn()]),
      ),
      on: (_, listener) => (warn = listener),
      init: vi.fn(() => mocks && warn("Hardware auto-detect failed, running in raspi-3 mock mode")),
      read: (pin) => levels[pin],
      spiChipSelect: (chosen) => (select = chosen),
      spiTransfer: (send, receive, length) => chips[select].transfer(send, receive, length),
    };
    return { model, root, load: () => rpio, rpio, levels };
  }

  it.each([
    [{ model: "Raspberry Pi 5 Model B Rev 1.0" }, "cannot drive"],
    [{ model: "Raspberry Pi Compute Module 5 Rev 1.0" }, "cannot drive"],
    [{ model: "" }, "would only pretend"],
    [{ mocks: true }, "would only pretend"],
    [{ root: false }, "only for root"],
  ])("is refused with %j", (options, message) => {
    expect(() => new Rpio(true, host(options))).toThrow(message);
  });

  it("uses BCM numbers, and finds edges", () => {
    const pi = host({ root: false });
    const lines = new Rpio(false, pi).gpio([{ pin: 4, pullUp: true }], []);
    expect(pi.rpio.init.mock.calls[0][0]).toMatchObject({ mapping: "gpio", gpiomem: true });
    const edges = [];
    for (const level of [1, 0, 0, 1]) {
      pi.levels[4] = level;
      lines.drain((_pin, high) => edges.push(high));
    }
    expect(edges).toEqual([false, true]);
  });

  it("selects the right chip for each conversion", () => {
    const rpio = new Rpio(true, host());
    const adcs = [0, 1].map((select) => new Mcp3x08(rpio.spi(0, select, 1e6), "MCP3008", [2, 3]));
    expect(adcs.flatMap((adc) => [...adc.read()].map((level) => level * 1024))).toEqual([2, 3, 258, 259]);
  });
});
