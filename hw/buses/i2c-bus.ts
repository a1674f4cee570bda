// I2C through the package i2c-bus. Only one thread of a process can load it.
import { UserError } from "../../src/rack/problems.js";
import { hex, type I2cBus, NoAnswer } from "./buses.js";
import { codeOf, deviceError, loadPackage, requireLinux } from "./libc.js";

/** Its plain reads and writes. The SMBus calls stop at 32 bytes, and turn words around. */
interface PlainBus {
  i2cWriteSync(address: number, length: number, bytes: Buffer): number;
  i2cReadSync(address: number, length: number, bytes: Buffer): number;
  closeSync(): void;
}

export interface I2cPackage {
  openSync(bus: number): PlainBus;
}

/** ENXIO, EREMOTEIO and EIO: adapters differ in which they make of a missing acknowledgement. */
const UNANSWERED = new Set([6, 121, 5]);
const EBUSY = 16;

function loadI2c(): I2cPackage {
  requireLinux("I2C");
  return loadPackage("i2c-bus");
}

/** The device is opened at the first transaction, and again after one that failed, so a late bus is picked up. */
export function openI2c(number: number, load = loadI2c): I2cBus {
  let library: I2cPackage | undefined;
  const opened = new Map<number, PlainBus>();
  const transact = (call: "i2cWriteSync" | "i2cReadSync", address: number, bytes: Uint8Array): void => {
    library ??= load();
    const bus = opened.get(address) ?? library.openSync(number);
    opened.set(address, bus);
    try {
      const done = bus[call](address, bytes.length, Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
      if (done < bytes.length) throw new NoAnswer(address);
    } catch (error) {
      // The package would keep a descriptor that it had failed to give an address, and then talk to address 0.
      opened.delete(address);
      bus.closeSync();
      throw explain(error, number, address);
    }
  };
  return {
    write: (address, bytes) => transact("i2cWriteSync", address, bytes),
    read: (address, into) => transact("i2cReadSync", address, into),
    close() {
      for (const bus of opened.values()) bus.closeSync();
      opened.clear();
    },
  };
}

function explain(error: unknown, bus: number, address: number): Error {
  const errno = Math.abs((error as NodeJS.ErrnoException).errno ?? 0);
  if (error instanceof NoAnswer || UNANSWERED.has(errno)) return new NoAnswer(address);
  if (errno === EBUSY || codeOf(error) === "EBUSY") {
    return new UserError(`A kernel driver, perhaps the HAT's, holds address ${hex(address)}. Give the chip another.`);
  }
  const advice = 'Turn I2C on with "sudo raspi-config nonint do_i2c 0", and reboot.';
  return deviceError(error, `/dev/i2c-${bus}`, "i2c", advice);
}
