import { fromBuffer, type OscMessageOutput, type OscPacketOutput, toBuffer } from "osc-min";
import { printable, quote } from "../../rack/names.js";
import { messageOf, UserError } from "../../rack/problems.js";
import type { Instrument } from "../instrument.js";
import { dispatch, isHeavy } from "./addresses.js";

/** Several hands on faders stay well below this, and it leaves a Pi time for its pots and screen. */
const MESSAGES_A_SECOND = 1000;
/** Enough for a surface that sends all of its controls at once. */
const BURST_MESSAGES = 1000;
/** What loading a preset counts for, and how much of a packet counts as a message before it is parsed. */
const HEAVY_MESSAGES = 200;
const MESSAGE_BYTES = 64;
const ERROR_ADDRESS = "/error";

export interface OscCounts {
  /** Messages that were carried out. */
  received: number;
  /** Packets that were not OSC. */
  malformed: number;
  /** Packets and messages beyond the rate that is allowed. */
  dropped: number;
  /** Messages with a wrong address or value, and what was wrong with the latest. */
  refused: number;
  last_error: string | null;
}

const messagesIn = (packet: OscPacketOutput): OscMessageOutput[] =>
  packet.oscType === "bundle" ? packet.elements.flatMap(messagesIn) : [packet];

/** Turns packets into commands. Nothing that arrives can throw, or fill the log. */
export class OscReceiver {
  readonly counts: OscCounts = { received: 0, malformed: 0, dropped: 0, refused: 0, last_error: null };
  private credit = BURST_MESSAGES;
  private creditedMs: number;

  constructor(
    private readonly instrument: Instrument,
    private readonly nowMs: () => number = () => performance.now(),
  ) {
    this.creditedMs = nowMs();
  }

  receive(packet: Uint8Array, reply: (packet: DataView) => void): void {
    const now = this.nowMs();
    this.credit = Math.min(BURST_MESSAGES, this.credit + ((now - this.creditedMs) * MESSAGES_A_SECOND) / 1000);
    this.creditedMs = now;
    const prepaid = Math.min(BURST_MESSAGES, Math.max(1, Math.floor(packet.length / MESSAGE_BYTES)));
    if (!this.spend(prepaid)) return;

    const messages = this.parse(packet);
    if (messages.length > 0) this.credit += Math.min(prepaid, messages.length);
    for (const message of messages) {
      // Two instruments that answer each other's errors would never stop.
      if (this.spend(isHeavy(message) ? HEAVY_MESSAGES : 1) && message.address !== ERROR_ADDRESS)
        this.obey(message, reply);
    }
  }

  private spend(cost: number): boolean {
    const affordable = this.credit >= cost;
    if (affordable) this.credit -= cost;
    else this.counts.dropped++;
    return affordable;
  }

  private parse(packet: Uint8Array): OscMessageOutput[] {
    try {
      // A copy, as the parser can read past the end of a view into the buffer behind it.
      const parsed = fromBuffer(new Uint8Array(packet));
      // It also leaves out what it cannot read of a bundle, which must be obeyed whole or not at all.
      if (parsed.oscType === "bundle" && toBuffer(parsed).byteLength < packet.length) throw new RangeError();
      return messagesIn(parsed);
    } catch {
      this.counts.malformed++;
      return [];
    }
  }

  private obey(message: OscMessageOutput, reply: (packet: DataView) => void): void {
    const { address } = message;
    try {
      const args = dispatch(this.instrument, message);
      this.counts.received++;
      if (args)
        reply(
          toBuffer({
            address,
            args: args.map((value) => (typeof value === "string" ? { type: "string", value } : value)),
          }),
        );
    } catch (error) {
      const text = `${quote(address)}: ${error instanceof UserError ? error.message : printable(messageOf(error))}`;
      if (this.counts.refused++ === 0) this.instrument.notify("warn", `OSC ${text}`);
      this.counts.last_error = text;
      reply(toBuffer({ address: ERROR_ADDRESS, args: [text] }));
    }
  }
}
