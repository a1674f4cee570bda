import type { Board, Line } from "../../../hw/boards/board.js";
import type { GpioLines } from "../../../hw/buses/buses.js";
import type { Jacks } from "../../engine/jacks.js";
import { type Exchange, isHigh, TIMING, wakeI2c } from "./exchange.js";

interface Change {
  readonly value: number;
  readonly dueMs: number;
}

/**
 * A voltage waits up to a scan to be sent, and up to a millisecond for the I2C bus. Sent this early, it has settled
 * when its gate rises.
 */
const CV_LEAD_MS = 2;
/** An edge that went out late holds the next one back, by up to this long, so that a trigger keeps its width. */
const KEPT_WIDTH_MS = 0.6;
/** Anything later than this is of no musical use, and is caught up with at once. */
const STALE_MS = 50;

/** Plays the rack's changes at the output jacks, each at the moment when its audio is heard. */
export class Outputs {
  private readonly gates: { line: Line; waiting: Change[]; lastDueMs: number; lastSentMs: number }[];
  private readonly voltages: Change[][];

  constructor(
    private readonly board: Board,
    private readonly lines: GpioLines,
    private readonly jacks: Jacks,
    private readonly exchange: Exchange,
  ) {
    const never = Number.NEGATIVE_INFINITY;
    this.gates = board.gate_out.map((line) => ({ line, waiting: [], lastDueMs: never, lastSentMs: never }));
    this.voltages = board.cv_out.map(() => []);
    // A scanner before this one may have left gates high.
    for (const [index, line] of board.gate_out.entries()) if (isHigh(exchange.gateOut[index])) this.write(line, true);
    if (board.led) this.write(board.led, true);
  }

  /** Returns when the next gate edge is due. */
  play(nowMs: number): number {
    this.collect();
    this.playVoltages(nowMs);
    let nextMs = Number.POSITIVE_INFINITY;
    for (const [index, gate] of this.gates.entries()) {
      for (let edge = gate.waiting[0]; edge; edge = gate.waiting[0]) {
        const dueMs = Math.max(edge.dueMs, gate.lastSentMs + Math.min(edge.dueMs - gate.lastDueMs, KEPT_WIDTH_MS));
        if (dueMs > nowMs && edge.dueMs > nowMs - STALE_MS) {
          nextMs = Math.min(nextMs, dueMs);
          break;
        }
        gate.waiting.shift();
        this.write(gate.line, edge.value > 0);
        Atomics.add(this.exchange.gateOut, index, 1);
        gate.lastDueMs = edge.dueMs;
        gate.lastSentMs = nowMs;
      }
    }
    return nextMs;
  }

  /** A pin keeps its level after the program has gone, and a gate left high would hold a note. */
  close(): void {
    for (const line of this.board.gate_out) this.write(line, false);
    if (this.board.led) this.write(this.board.led, false);
  }

  private collect(): void {
    const latencyMs = this.exchange.timing[TIMING.audioLatencyMs] ?? 0;
    for (let output = this.jacks.peekOutput(); output; output = this.jacks.peekOutput()) {
      const { kind, index, value, timeNs } = output;
      const heardMs = Number(timeNs) / 1e6 + latencyMs;
      if (kind === "gate") this.gates[index]?.waiting.push({ value, dueMs: heardMs });
      else this.voltages[index]?.push({ value, dueMs: heardMs - CV_LEAD_MS });
      this.jacks.dropOutput();
    }
  }

  private playVoltages(nowMs: number): void {
    let changed = false;
    for (const [index, waiting] of this.voltages.entries()) {
      for (let change = waiting[0]; change && change.dueMs <= nowMs; change = waiting[0]) {
        waiting.shift();
        this.exchange.cvOut[index] = change.value;
        changed = true;
      }
    }
    if (changed) wakeI2c(this.exchange);
  }

  private write({ pin, active_low }: Line, on: boolean): void {
    this.lines.write(pin, on !== active_low);
  }
}
