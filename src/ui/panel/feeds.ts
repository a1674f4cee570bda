// What the server tells a page unasked: how the box looks, and how it sounds.
import type { WebSocket } from "ws";
import type { Simulator } from "../../../hw/sim/simulator.js";
import { CLOCK, LFO_SHAPES, SOURCE } from "../../../hw/sim/world.js";
import type { Box } from "../../control/box/box.js";
import type { Engine } from "../../engine/engine.js";
import { type Face, FULL_SCALE, type Source, WAVE_FRAMES } from "./protocol.js";

const FACE_INTERVAL_MS = 33;
/** The scope is most of what is sent, so it gets only one turn in this many. */
const TURNS_A_WAVE = 2;
const SOUND_INTERVAL_MS = 15;
const MOST_BEHIND_SECONDS = 1;
const FRAME_BYTES = 4;

function pack({ master }: Engine, first: number, frames: number): Int16Array {
  const packed = new Int16Array(2 * frames);
  const samples = new Float32Array(frames);
  for (const [channel, history] of master.entries()) {
    history.read(first, samples);
    for (let i = 0; i < frames; i++) {
      packed[2 * i + channel] = Math.round(FULL_SCALE * Math.max(-1, Math.min(1, samples[i] as number)));
    }
  }
  return packed;
}

/** The right channel is written after the left, so its count is of whole frames. */
const framesPlayed = ({ master }: Engine): number => master[1].written;

function sourcesOf(simulator: Simulator | undefined): Source[] {
  return (simulator?.world.sources ?? []).map((source) => ({
    volts: source[SOURCE.volts] ?? 0,
    lfo_volts: source[SOURCE.depthVolts] ?? 0,
    lfo_hz: source[SOURCE.hz] ?? 0,
    lfo_shape: LFO_SHAPES[source[SOURCE.shape] ?? 0] ?? "sine",
  }));
}

function faceOf(box: Box): Face {
  const { simulator, instrument } = box;
  const readings = box.readings();
  const periodsMs = (simulator?.world.clocks ?? []).map((clock) => clock[CLOCK.periodMs] ?? 0);
  return {
    readings,
    pots: (simulator?.pots ?? readings.pots).map((position, i) => ({ position, view: instrument.pots.view(i + 1) })),
    sources: sourcesOf(simulator),
    clocks: periodsMs.map((periodMs) => periodMs && 60_000 / periodMs),
  };
}

function repeat(socket: WebSocket, intervalMs: number, tell: () => void): void {
  const timer = setInterval(tell, intervalMs);
  socket.on("close", () => clearInterval(timer));
}

export function serveFaceplate(box: Box, socket: WebSocket): void {
  const { engine } = box.instrument;
  let shownVersion: number | undefined;
  let turn = 0;
  repeat(socket, FACE_INTERVAL_MS, () => {
    if (socket.bufferedAmount > 0) return;
    const glass = box.simulator?.screen;
    const screen =
      glass && glass.version !== shownVersion
        ? { pixels: Buffer.from(glass.pixels).toString("base64"), on: glass.on, contrast: glass.contrast }
        : undefined;
    shownVersion = glass?.version;
    socket.send(JSON.stringify({ ...faceOf(box), screen } satisfies Face));
    if (turn++ % TURNS_A_WAVE === 0) socket.send(pack(engine, framesPlayed(engine) - WAVE_FRAMES, WAVE_FRAMES));
  });
}

export function serveSound({ instrument: { engine } }: Box, socket: WebSocket): void {
  let sent = framesPlayed(engine);
  repeat(socket, SOUND_INTERVAL_MS, () => {
    const played = framesPlayed(engine);
    const frames = (played - sent) >>> 0;
    if (frames + socket.bufferedAmount / FRAME_BYTES > MOST_BEHIND_SECONDS * engine.sampleRate) socket.terminate();
    else if (frames > 0) socket.send(pack(engine, sent, frames));
    sent = played;
  });
}
