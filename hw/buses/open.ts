import type { Board } from "../boards/board.js";
import { chipLabels, inputPins } from "../boards/pins.js";
import type { Buses, GpioLines } from "./buses.js";
import { openI2c } from "./i2c-bus.js";
import { KernelGpio } from "./kernel-gpio.js";
import { KernelSpi } from "./kernel-spi.js";
import { type Libc, loadLibc } from "./libc.js";
import { Rpio } from "./rpio.js";

/** The real buses, by a board's back ends. Nothing is loaded before it is asked for. onoff comes as `relayed`. */
export function openBuses(board: Board, relayed?: GpioLines): Buses {
  const { backends } = board;
  let libc: Libc | undefined;
  let rpio: Rpio | undefined;
  const theLibc = (): Libc => (libc ??= loadLibc());
  const theRpio = (): Rpio => (rpio ??= new Rpio(backends.spi === "rpio"));
  return {
    gpio(inputs, outputs) {
      if (backends.gpio === "kernel") return new KernelGpio(theLibc(), inputs, outputs, chipLabels(board));
      if (backends.gpio === "rpio") return theRpio().gpio(inputs, outputs);
      if (!relayed) throw new Error("onoff has to be opened on the main thread, and relayed.");
      return relayed;
    },
    spi: (bus, select, speedHz) =>
      backends.spi === "rpio" ? theRpio().spi(bus, select, speedHz) : new KernelSpi(theLibc(), bus, select, speedHz),
    i2c: (bus) => openI2c(bus),
  };
}

/** What the player gives up with a board's choice of GPIO back end. */
export function backendCaveat(board: Board): string | undefined {
  if (board.simulated || board.backends.gpio === "kernel") return undefined;
  if (board.backends.gpio === "rpio") return "rpio looks at the pins once a scan, so it can miss a pulse under 1 ms.";
  const pulled = inputPins(board).flatMap(({ pin, pullUp }) => (pullUp ? [pin] : []));
  const pullUps = ` It sets no pull-ups: put "gpio=${pulled.join(",")}=ip,pu" in /boot/firmware/config.txt.`;
  return `With onoff, gates wait for the main thread, and so can be late or merge.${pulled.length > 0 ? pullUps : ""}`;
}
