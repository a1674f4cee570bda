import { quote, suggest } from "../../src/rack/names.js";
import { refuse } from "../../src/rack/problems.js";
import type { Board, Line } from "../boards/board.js";
import { pushEdge } from "../buses/shared.js";
import { DEBOUNCE_MS } from "../chips/button.js";
import { GRAY_SEQUENCE } from "../chips/encoder.js";
import { CLOCK, FLAW, GLASS, LFO_SHAPES, type LfoShape, newWorld, phaseOf, SOURCE, type World } from "./world.js";

/** A constant voltage, with an LFO around it if `depthVolts` and `hz` are given. */
export interface CvSource {
  readonly volts: number;
  readonly depthVolts?: number | undefined;
  readonly hz?: number | undefined;
  readonly shape?: LfoShape | undefined;
}

export interface Flaws {
  /** Every conversion is off by up to this many whole steps. */
  readonly noiseSteps?: number | undefined;
  /** Of the CV jacks; 0.02 is 2 % too much. */
  readonly gainError?: number | undefined;
  readonly offsetVolts?: number | undefined;
  /** How long the contacts of the buttons and the encoder chatter. */
  readonly bounceMs?: number | undefined;
}

export interface Screen {
  /** Laid out like a frame. They are shared with the chip's model, and show only while `on`. */
  readonly pixels: Uint8Array;
  readonly on: boolean;
  readonly contrast: number;
  /** Changes whenever any of the rest does. */
  readonly version: number;
}

const TAP_MS = DEBOUNCE_MS + 5;
/** The pause after a turn, which keeps it apart from the next. */
const TURN_GAP_MS = 4;
const BOUNCES = 2;

/**
 * The hands, cables and eyes at a simulated board. Pots and jacks are counted from 1, as on the panel. `atMs` is when
 * a thing happens, and is now if left out. Turns and presses are done by one hand, so each waits for the one before.
 */
export class Simulator {
  readonly world: World;
  private bounceMs = 0;
  private handFreeMs = Number.NEGATIVE_INFINITY;
  private encoderPhase = 0;

  constructor(
    readonly board: Board,
    private readonly now: () => number,
    private readonly onPotSet?: (index: number) => void,
  ) {
    this.world = newWorld(board);
    this.world.pots.fill(0.5);
  }

  /** Where the knobs stand, from 0 to 1. */
  get pots(): number[] {
    return [...this.world.pots.subarray(0, this.board.pots.length)];
  }

  setPot(index: number, position: number): void {
    this.pick(this.board.pots, index, "pot");
    this.world.pots[index - 1] = position;
    this.onPotSet?.(index);
  }

  /** A running LFO keeps its phase. */
  setCv(index: number, { volts, depthVolts = 0, hz = 0, shape = "sine" }: CvSource, atMs = this.now()): void {
    const source = this.pick(this.world.sources, index, "CV input");
    source[SOURCE.originMs] = hz ? atMs - (1000 * phaseOf(source, atMs)) / hz : 0;
    source.set([volts, depthVolts, hz, LFO_SHAPES.indexOf(shape)]);
  }

  setGate(index: number, high: boolean, atMs = this.now()): void {
    const { pin, active_low } = this.pick(this.board.gate_in, index, "gate input");
    pushEdge(this.world.edges, pin, high !== active_low, atMs);
  }

  pulse(index: number, widthMs: number, atMs = this.now()): void {
    this.setGate(index, true, atMs);
    this.setGate(index, false, atMs + widthMs);
  }

  /** Pulses a gate input `bpm` times a minute, each for half the period at the most. Zero stops it. */
  setClock(index: number, bpm: number, widthMs = 10, atMs = this.now()): void {
    const clock = this.pick(this.world.clocks, index, "gate input");
    const periodMs = bpm && 60_000 / bpm;
    if (!clock[CLOCK.periodMs]) clock[CLOCK.startMs] = atMs;
    clock[CLOCK.widthMs] = Math.min(widthMs, periodMs / 2);
    clock[CLOCK.periodMs] = periodMs;
  }

  /** Turns the encoder by detents, clockwise if positive, all at once or spread over `durationMs`. */
  turn(steps: number, durationMs = 0, atMs = this.now()): void {
    const { a, b, transitions, reversed } = this.board.encoder ?? this.lacks("encoder");
    const count = Math.abs(steps) * transitions;
    const gapMs = Math.max(count && durationMs / count, this.bounceMs);
    const way = steps > 0 !== reversed ? 1 : GRAY_SEQUENCE.length - 1;
    let timeMs = Math.max(atMs, this.handFreeMs);
    for (let n = 0; n < count; n++, timeMs += gapMs) {
      const before = GRAY_SEQUENCE[this.encoderPhase] ?? 0;
      this.encoderPhase = (this.encoderPhase + way) % GRAY_SEQUENCE.length;
      const after = GRAY_SEQUENCE[this.encoderPhase] ?? 0;
      this.contact((before ^ after) === 2 ? a : b, after > before, timeMs);
    }
    this.handFreeMs = timeMs + TURN_GAP_MS;
  }

  setButton(name: string, pressed: boolean, atMs = this.now()): void {
    const { buttons } = this.board;
    const names = buttons.map((button) => button.name);
    const { pin, active_low } =
      buttons.find((button) => button.name === name) ?? this.lacks(`button ${quote(name)}`, suggest(name, names));
    const timeMs = Math.max(atMs, this.handFreeMs);
    this.contact(pin, pressed !== active_low, timeMs);
    this.handFreeMs = timeMs + TAP_MS;
  }

  press(name: string, heldMs = TAP_MS, atMs = this.now()): void {
    const timeMs = Math.max(atMs, this.handFreeMs);
    this.setButton(name, true, timeMs);
    this.setButton(name, false, timeMs + heldMs);
  }

  /** Changes the flaws that are given. A new board has none. */
  setFlaws({ bounceMs, ...analog }: Flaws): void {
    this.bounceMs = bounceMs ?? this.bounceMs;
    for (const [name, value] of Object.entries(analog)) {
      if (value !== undefined) this.world.flaws[FLAW[name as keyof typeof FLAW]] = value;
    }
  }

  /** Pulls a chip out, or puts it back, by its id in the board's file. */
  plug(id: string, plugged: boolean): void {
    const ids = this.board.chips.map((chip) => chip.id);
    if (!ids.includes(id)) this.lacks(`chip ${quote(id)}`, suggest(id, ids));
    const { replugs, glass } = this.world;
    if ((Atomics.load(replugs, ids.indexOf(id)) % 2 === 0) === plugged) return;
    Atomics.add(replugs, ids.indexOf(id), 1);
    if (id !== this.board.screen?.id) return;
    glass[GLASS.on] = 0;
    Atomics.add(glass, GLASS.version, 1);
  }

  /** The gate outputs' LEDs. A trigger is too short to be seen by looking, so `pulses` counts them. */
  get leds(): { lit: boolean; pulses: number }[] {
    return this.board.gate_out.map((line) => this.lampAt(line));
  }

  /** Whether the board's own LED is lit. */
  get led(): boolean {
    return this.board.led !== undefined && this.lampAt(this.board.led).lit;
  }

  /** What a voltmeter would read at the CV outputs. */
  get cvOut(): number[] {
    return [...this.world.cvOut.subarray(0, this.board.cv_out.length)];
  }

  get screen(): Screen {
    const { pixels, glass } = this.world;
    const version = Atomics.load(glass, GLASS.version);
    return { pixels, on: glass[GLASS.on] === 1, contrast: glass[GLASS.contrast] ?? 0, version };
  }

  private lampAt({ pin, active_low }: Line): { lit: boolean; pulses: number } {
    const { pins, pinChanges } = this.world;
    return { lit: (pins[pin] === 1) !== active_low, pulses: Math.ceil((pinChanges[pin] ?? 0) / 2) };
  }

  private contact(pin: number, high: boolean, timeMs: number): void {
    const edges = this.bounceMs > 0 ? 2 * BOUNCES + 1 : 1;
    for (let n = 0; n < edges; n++) {
      pushEdge(this.world.edges, pin, high === (n % 2 === 0), timeMs + (n * this.bounceMs) / edges);
    }
  }

  private pick<T>(items: readonly T[], index: number, what: string): T {
    return items[index - 1] ?? this.lacks(`${what} ${index}`, `It has ${items.length || "none"}.`);
  }

  private lacks(what: string, advice = ""): never {
    return refuse(`The board ${quote(this.board.name)} has no ${what}. ${advice}`.trim());
  }
}
