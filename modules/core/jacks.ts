// The panel's pots and jacks as the rack sees them. src/engine/jacks.ts is the scanning thread's side.
import { bitAt, bitsFrom, dropFirstBit, firstBit } from "../dsp/bits";
import { BLOCK_SIZE } from "../dsp/rate";
import { RING_BYTES, Ring } from "./ring";
import { currentFrame, samplesUntil } from "./timebase";

/** The most pots, and jacks of each kind, that a board can have. */
export const JACK_COUNT: i32 = 8;

/** How volts become signals: a CV of ±1, or a pitch at 1 V an octave. */
export const VOLTS_AT_FULL_SCALE: f32 = 5;
export const NOTE_AT_ZERO_VOLTS: f32 = 60;

/** Pots from 0 to 1, then CV inputs in volts; the scanning thread overwrites them as it reads. */
export const JACK_READINGS = memory.data(2 * JACK_COUNT * 4, 16);
/** Gate edges in, and gate edges and voltages out. A message's subject is the jack. */
export const JACK_INBOX = memory.data(RING_BYTES, 64);
export const JACK_OUTBOX = memory.data(RING_BYTES, 64);

const GATE_MESSAGE: i32 = 0;
const CV_MESSAGE: i32 = 1;

@unmanaged
class Jack {
  gateIn: u32;
  /** The first sample of this block at which another edge can be placed. */
  nextEdge: i32;
  gateOut: u32;
  voltsOut: f32;
  sentHigh: bool;
  sentVolts: f32;
}

const JACKS = memory.data(JACK_COUNT * i32(offsetof<Jack>()), 4);

function jack(index: i32): Jack {
  return changetype<Jack>(JACKS + usize(index) * offsetof<Jack>());
}

export function readPot(index: i32): f32 {
  return load<f32>(JACK_READINGS + (usize(index) << 2));
}

export function readVolts(index: i32): f32 {
  return load<f32>(JACK_READINGS + (usize(JACK_COUNT + index) << 2));
}

/** One bit a sample of this block. */
export function readGate(index: i32): u32 {
  return jack(index).gateIn;
}

/** Several modules may write one jack: gates are OR-ed, and voltages add. */
export function writeGate(index: i32, highs: u32): void {
  jack(index).gateOut |= highs;
}

export function writeVolts(index: i32, volts: f32): void {
  jack(index).voltsOut += volts;
}

export function clearJackOutputs(): void {
  for (let i = 0; i < JACK_COUNT; i++) {
    jack(i).gateOut = 0;
    jack(i).voltsOut = 0;
  }
}

/** Places the edges that are due in this block. Late ones keep their order and a sample each, so none is lost. */
export function receiveJacks(): void {
  for (let i = 0; i < JACK_COUNT; i++) {
    jack(i).gateIn = u32(i32(jack(i).gateIn) >> (BLOCK_SIZE - 1));
    jack(i).nextEdge = 0;
  }
  const inbox = changetype<Ring>(JACK_INBOX);
  for (let edge = inbox.peek(); edge; edge = inbox.peek()) {
    const target = jack(edge.subject & (JACK_COUNT - 1));
    const sample = max(samplesUntil(edge.frame), target.nextEdge);
    if (sample >= BLOCK_SIZE) return;
    target.gateIn = edge.value > 0 ? target.gateIn | bitsFrom(sample) : target.gateIn & ~bitsFrom(sample);
    target.nextEdge = sample + 1;
    inbox.drop();
  }
}

/** Queues what changed at the outputs, in order of time. What does not fit is made up for once there is room. */
export function sendJacks(): void {
  const outbox = changetype<Ring>(JACK_OUTBOX);
  const frame = u32(currentFrame());
  let changes: u32 = 0;
  for (let i = 0; i < JACK_COUNT; i++) {
    const out = jack(i);
    if (out.voltsOut !== out.sentVolts && outbox.push(CV_MESSAGE, i, out.voltsOut, frame)) out.sentVolts = out.voltsOut;
    changes |= out.gateOut ^ ((out.gateOut << 1) | u32(out.sentHigh));
  }
  for (; changes; changes = dropFirstBit(changes)) {
    const sample = firstBit(changes);
    for (let i = 0; i < JACK_COUNT; i++) {
      const high = bitAt(jack(i).gateOut, sample);
      if (high !== jack(i).sentHigh && outbox.push(GATE_MESSAGE, i, f32(high), frame + sample)) jack(i).sentHigh = high;
    }
  }
}
