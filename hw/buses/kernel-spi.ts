// SPI through the kernel's spidev. The numbers are those of linux/spi/spidev.h.
import type { SpiDevice } from "./buses.js";
import { deviceError, fixedBuffer, type Libc } from "./libc.js";

const SET_MODE = 0x40016b01;
const TRANSFER = { bytes: 32, receive: 8, length: 16, speed: 20, bits: 26, deselect: 27 } as const;

const messageIoctl = (transfers: number): number => 0x40006b00 + ((TRANSFER.bytes * transfers) << 16);

/** The kernel's description of an exchange, and the memory that it points to. */
interface Message {
  readonly wordBytes: number;
  readonly send: Buffer;
  readonly receive: Buffer;
  readonly transfers: Buffer;
}

export class KernelSpi implements SpiDevice {
  private readonly descriptor: number;
  /** A driver repeats one exchange, so its description is kept. */
  private message: Message | undefined;

  constructor(
    private readonly libc: Libc,
    bus: number,
    select: number,
    private readonly speedHz: number,
  ) {
    const file = `/dev/spidev${bus}.${select}`;
    let descriptor: number | undefined;
    try {
      descriptor = libc.open(file);
      libc.ioctl(descriptor, SET_MODE, fixedBuffer(1));
      this.descriptor = descriptor;
    } catch (error) {
      if (descriptor !== undefined) libc.close(descriptor);
      const line = bus === 0 ? "dtparam=spi=on" : `dtoverlay=spi${bus}-${select + 1}cs`;
      throw deviceError(error, file, "spi", `Add "${line}" to /boot/firmware/config.txt, and reboot.`);
    }
  }

  transfer(send: Uint8Array, receive: Uint8Array, wordBytes: number): void {
    if (this.message?.wordBytes !== wordBytes || this.message.send.length !== send.length) {
      this.message = this.describe(send.length, wordBytes);
    }
    this.message.send.set(send);
    this.libc.ioctl(this.descriptor, messageIoctl(send.length / wordBytes), this.message.transfers);
    receive.set(this.message.receive);
  }

  close(): void {
    this.libc.close(this.descriptor);
  }

  private describe(bytes: number, wordBytes: number): Message {
    const words = bytes / wordBytes;
    const [send, receive, transfers] = [fixedBuffer(bytes), fixedBuffer(bytes), fixedBuffer(words * TRANSFER.bytes)];
    for (let word = 0; word < words; word++) {
      const transfer = transfers.subarray(word * TRANSFER.bytes);
      const offset = BigInt(word * wordBytes);
      transfer.writeBigUInt64LE(this.libc.addressOf(send) + offset, 0);
      transfer.writeBigUInt64LE(this.libc.addressOf(receive) + offset, TRANSFER.receive);
      transfer.writeUInt32LE(wordBytes, TRANSFER.length);
      transfer.writeUInt32LE(this.speedHz, TRANSFER.speed);
      transfer[TRANSFER.bits] = 8;
      // On the last transfer the flag means the opposite: stay selected.
      transfer[TRANSFER.deselect] = Number(word < words - 1);
    }
    return { wordBytes, send, receive, transfers };
  }
}
