import type { Board } from "../../../hw/boards/board.js";
import type { EdgeListener, GpioLines } from "../../../hw/buses/buses.js";
import { Button } from "../../../hw/chips/button.js";
import { Encoder } from "../../../hw/chips/encoder.js";
import { GateInput } from "../../../hw/chips/gate.js";
import type { Jacks } from "../../engine/jacks.js";
import { type Exchange, encoderSettings, isHigh, type Reporter, TIMING } from "./exchange.js";

/** An edge further ahead of the audio than this means that the audio has stopped. It would hold up all after it. */
const STALLED_SECONDS = 0.5;

/** Places the gates' edges in the rack, and reports the encoder and the buttons. */
export class DigitalInputs {
  /** By pin. */
  private readonly listeners: ((high: boolean, timeMs: number) => void)[] = [];
  private readonly buttons: Button[] = [];
  private readonly encoder: Encoder | undefined;
  /** The level of each gate that the rack has been told of. */
  private readonly sent: boolean[];
  private hasLostEdges = false;

  constructor(
    board: Board,
    private readonly lines: GpioLines,
    private readonly jacks: Jacks,
    private readonly exchange: Exchange,
    private readonly report: Reporter,
  ) {
    // A scanner before this one may have left gates high.
    this.sent = board.gate_in.map((_, index) => isHigh(exchange.gateIn[index]));
    for (const [index, { pin, active_low }] of board.gate_in.entries()) {
      const open = lines.read(pin) !== active_low;
      if (open !== this.sent[index]) Atomics.add(exchange.gateIn, index, 1);
      const gate = new GateInput(open, (high, timeMs) => {
        Atomics.add(exchange.gateIn, index, 1);
        this.send(index, high, timeMs);
      });
      this.listeners[pin] = (high, timeMs) => gate.edge(high !== active_low, timeMs);
    }

    for (const { name, pin, active_low } of board.buttons) {
      const button = new Button(lines.read(pin) !== active_low, (pressed) => {
        // A turn that came before the press has to be heard before it.
        this.reportTurn(Number.POSITIVE_INFINITY);
        report({ kind: "button", name, pressed });
      });
      this.buttons.push(button);
      this.listeners[pin] = (high, timeMs) => button.edge(high !== active_low, timeMs);
    }

    if (board.encoder) {
      const { a, b } = board.encoder;
      const encoder = new Encoder(encoderSettings(exchange, board.encoder), lines.read(a), lines.read(b));
      this.listeners[a] = (high, timeMs) => encoder.edge("a", high, timeMs);
      this.listeners[b] = (high, timeMs) => encoder.edge("b", high, timeMs);
      this.encoder = encoder;
    }
  }

  scan(nowMs: number): void {
    if (this.lines.drain(this.dispatch) > 0 && !this.hasLostEdges) {
      this.hasLostEdges = true;
      const message = "Edges are arriving faster than they can be read. Is audio patched into a gate input?";
      this.report({ kind: "notice", level: "warn", message });
    }
    for (const button of this.buttons) button.settle(nowMs);
    this.reportTurn(nowMs);
    // Makes up for edges that the rack could not take, so that no gate is left stuck.
    for (let index = 0; index < this.sent.length; index++) {
      const high = isHigh(this.exchange.gateIn[index]);
      if (high !== this.sent[index]) this.send(index, high, nowMs);
    }
  }

  private readonly dispatch: EdgeListener = (pin, high, timeMs) => this.listeners[pin]?.(high, timeMs);

  private send(index: number, high: boolean, timeMs: number): void {
    const { timebase } = this.jacks;
    const dueNs = BigInt(Math.round(1e6 * (timeMs + (this.exchange.timing[TIMING.gateLatencyMs] ?? 0))));
    if (timebase.frameAt(dueNs) - timebase.frame > STALLED_SECONDS * timebase.sampleRate) return;
    if (this.jacks.sendEdge(index, high, dueNs)) this.sent[index] = high;
  }

  private reportTurn(nowMs: number): void {
    const steps = this.encoder?.take(nowMs);
    if (steps) this.report({ kind: "turn", steps });
  }
}
