import { describe, expect, it } from "vitest";
import { newExchange, TIMING } from "../../../src/control/box/exchange.js";
import { Outputs } from "../../../src/control/box/outputs.js";
import { boardWith } from "../../support/box.js";

/** Plays changes, each a kind, a value and the time at which it was computed, for a device with 5 ms of latency. */
function play(changes: [string, number, number][], fromMs: number) {
  const board = boardWith();
  const exchange = newExchange(board);
  exchange.timing[TIMING.audioLatencyMs] = 5;
  const queue = changes.map(([kind, value, ms]) => ({ kind, value, index: 0, timeNs: BigInt(ms * 1e6) }));
  const written = [];
  let now = fromMs;
  const lines = { write: (_pin, high) => written.push([high, now, exchange.cvOut[0]]) };
  const outputs = new Outputs(board, lines, { peekOutput: () => queue[0], dropOutput: () => queue.shift() }, exchange);
  while (now < fromMs + 20) now = Math.min(outputs.play(now), now + 1);
  return { written, outputs };
}

describe("a gate output", () => {
  const note: [string, number, number][] = [
    ["cv", 2, 10],
    ["gate", 1, 10.25],
    ["gate", 0, 10.75],
  ];

  it("changes just when its audio is heard, between scans if need be, with its pitch already there", () => {
    expect(play(note, 10).written).toEqual([
      [true, 15.25, 2],
      [false, 15.75, 2],
    ]);
  });

  it("keeps a trigger's width when the thread is late", () => {
    expect(play(note, 18).written).toEqual([
      [true, 18, 2],
      [false, 18.5, 2],
    ]);
  });

  it("is left low", () => {
    const { written, outputs } = play([["gate", 1, 0]], 0);
    outputs.close();
    expect(written.map(([high]) => high)).toEqual([true, false, false]);
  });
});
