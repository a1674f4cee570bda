import fs from "node:fs";
import type { Port } from "./library.js";

/** The ports by which other programs reach us. */
const OWN_NAME = "Golem Rack";
/** Every port that the library opens shows up in the opposite list, under its client's name. */
const OWN_PORT = new RegExp(`^RtMidi (In|Out)put Client|^${OWN_NAME}$`);
/** What is sent to these comes back, on Linux, macOS and Windows. */
const THROUGH_PORT = /^Midi Through|^IAC|^loopMIDI|^LoopBe/i;

const isAmong = (name: string, parts: readonly string[] | undefined): boolean =>
  parts?.some((part) => name.toLowerCase().includes(part.toLowerCase())) ?? false;

/** A through port is used only if it is asked for, and then never in both directions. */
export function isWanted(name: string, wanted: readonly string[] | undefined, opposite?: readonly string[]): boolean {
  if (name === "" || OWN_PORT.test(name)) return false;
  if (THROUGH_PORT.test(name)) return isAmong(name, wanted) && !isAmong(name, opposite);
  return wanted === undefined || isAmong(name, wanted);
}

/**
 * Differs each time that a device is plugged in. One that is back between two scans has its old name, but no longer
 * our connection. ALSA ends a name with "client:port", and gives card N the four clients from 16 + 4 N.
 */
function plugging(name: string): number | undefined {
  const client = Number(/ (\d+):\d+$/.exec(name)?.[1]);
  if (!(client >= 16 && client < 128)) return undefined;
  return fs.statSync(`/dev/snd/controlC${(client - 16) >> 2}`, { throwIfNoEntry: false })?.ino;
}

export interface Connection<P> {
  readonly port: P;
  /** Its last chance to end what it has begun. */
  end(): void;
}

/** Keeps the wanted devices of one direction open as they come and go. */
export class Ports<P extends Port, C extends Connection<P>> {
  private readonly lister: P;
  private readonly open = new Map<string, { name: string; connection: C }>();
  /** Each is tried once while it stays plugged in, as the library prints every failure. */
  private readonly failed = new Set<string>();
  private readonly own: C | undefined;

  constructor(
    private readonly make: () => P,
    private readonly connect: (port: P) => C,
    private readonly onFailure: (name: string) => void,
  ) {
    this.lister = make();
    // Windows has no virtual ports.
    if (process.platform !== "win32") this.own = this.attempt(OWN_NAME, (port) => port.openVirtualPort(OWN_NAME));
  }

  /** Of the devices. */
  get names(): string[] {
    return [...this.open.values()].map(({ name }) => name);
  }

  get connections(): C[] {
    return [...(this.own ? [this.own] : []), ...[...this.open.values()].map(({ connection }) => connection)];
  }

  scan(wanted: (name: string) => boolean): void {
    const present = new Map<string, { name: string; index: number }>();
    for (let index = 0, count = this.lister.getPortCount(); index < count; index++) {
      const name = this.lister.getPortName(index);
      let id = `${name} ${plugging(name)}`;
      // On macOS, two of a kind have one name.
      while (present.has(id)) id += "'";
      if (wanted(name)) present.set(id, { name, index });
    }
    for (const id of this.failed) if (!present.has(id)) this.failed.delete(id);
    const gone = [...this.open.keys()].filter((id) => !present.has(id));
    const come = [...present].filter(([id]) => !this.open.has(id) && !this.failed.has(id));
    for (const [id, { name, index }] of come) {
      // The list has changed under us, and the next scan will see how.
      if (index >= this.lister.getPortCount() || this.lister.getPortName(index) !== name) break;
      const connection = this.attempt(name, (port) => port.openPort(index));
      if (connection) this.open.set(id, { name, connection });
      else this.failed.add(id);
    }
    for (const id of gone) {
      const connection = this.open.get(id)?.connection;
      this.open.delete(id);
      connection?.end();
      connection?.port.destroy();
    }
  }

  close(): void {
    this.scan(() => false);
    this.own?.end();
    this.own?.port.destroy();
    this.lister.destroy();
  }

  private attempt(name: string, open: (port: P) => void): C | undefined {
    let port: P | undefined;
    try {
      port = this.make();
      const connection = this.connect(port);
      open(port);
      return connection;
    } catch {
      port?.destroy();
      this.onFailure(name);
      return undefined;
    }
  }
}
