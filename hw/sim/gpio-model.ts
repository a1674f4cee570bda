import { type Board, PIN_COUNT } from "../boards/board.js";
import type { EdgeListener, GpioLines, OutputPin } from "../buses/buses.js";
import { drainEdges } from "../buses/shared.js";
import { CLOCK, type World } from "./world.js";

interface Edge {
  readonly pin: number;
  readonly high: boolean;
  readonly timeMs: number;
}

/** After a longer stall, such as a laptop's sleep, a clock starts afresh instead of making up its pulses. */
const LONGEST_CATCH_UP_MS = 1000;

/** The header's pins. Edges wait here until their time has come, and keep that time however late they are collected. */
export class GpioModel implements GpioLines {
  private readonly levels: boolean[] = new Array(PIN_COUNT).fill(true);
  private readonly waiting: Edge[] = [];
  /** By gate input: when its clock last rose. */
  private readonly roseMs: number[] = [];

  constructor(
    private readonly board: Board,
    private readonly world: World,
    private readonly now: () => number,
    outputs: readonly OutputPin[],
  ) {
    for (const { pin, active_low } of [...board.gate_in, ...board.buttons]) this.levels[pin] = active_low;
    for (const { pin, high } of outputs) world.pins[pin] = Number(high);
  }

  read(pin: number): boolean {
    return this.levels[pin] ?? false;
  }

  write(pin: number, high: boolean): void {
    const { pins, pinChanges } = this.world;
    if (Atomics.exchange(pins, pin, Number(high)) !== Number(high)) Atomics.add(pinChanges, pin, 1);
  }

  drain(listener: EdgeListener): number {
    const { waiting, levels } = this;
    const nowMs = this.now();
    const lost = drainEdges(this.world.edges, this.schedule);
    for (let index = 0; index < this.world.clocks.length; index++) this.runClock(index, nowMs);
    for (let edge = waiting[0]; edge && edge.timeMs <= nowMs; edge = waiting[0]) {
      waiting.shift();
      if (levels[edge.pin] === edge.high) continue;
      levels[edge.pin] = edge.high;
      listener(edge.pin, edge.high, edge.timeMs);
    }
    return lost;
  }

  close(): void {}

  /** Times are rounded to the nanosecond, so that a gate which starts just as another ends stays after it. */
  private readonly schedule: EdgeListener = (pin, high, exactMs) => {
    const timeMs = Math.round(exactMs * 1e6) / 1e6;
    const place = this.waiting.findLastIndex((edge) => edge.timeMs <= timeMs) + 1;
    this.waiting.splice(place, 0, { pin, high, timeMs });
  };

  private runClock(index: number, nowMs: number): void {
    const clock = this.world.clocks[index];
    const line = this.board.gate_in[index];
    const periodMs = clock?.[CLOCK.periodMs];
    if (!clock || !line || !periodMs) return;
    const startMs = clock[CLOCK.startMs] ?? 0;
    const roseMs = this.roseMs[index] ?? Number.NEGATIVE_INFINITY;
    let riseMs = roseMs < startMs ? startMs : roseMs + periodMs;
    if (riseMs < nowMs - LONGEST_CATCH_UP_MS) riseMs = nowMs;
    for (; riseMs <= nowMs; riseMs += periodMs) {
      this.schedule(line.pin, !line.active_low, riseMs);
      this.schedule(line.pin, line.active_low, riseMs + (clock[CLOCK.widthMs] ?? 0));
      this.roseMs[index] = riseMs;
    }
  }
}
