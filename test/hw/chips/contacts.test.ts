import { describe, expect, it } from "vitest";
import { Button } from "../../../hw/chips/button.js";
import { Encoder } from "../../../hw/chips/encoder.js";
import { GateInput } from "../../../hw/chips/gate.js";

/** "a" is contact A closing, and "A" its opening. */
function turn(edges: string, settings = {}) {
  const encoder = new Encoder({ transitions: 4, reversed: false, ...settings }, true, true);
  for (const edge of edges) encoder.edge(edge.toLowerCase() as "a", edge < "a", 0);
  return encoder.take(10);
}

describe("the encoder", () => {
  it("makes one step of a detent, whichever kind it is", () => {
    expect([4, 2, 1].map((transitions) => turn("abAB", { transitions }))).toEqual([1, 2, 4]);
    expect([turn("baBA"), turn("abAB", { reversed: true })]).toEqual([-1, -1]);
  });

  it("makes nothing of bounce, or of a nudge that falls back", () => {
    expect([turn("aAaAabBbAaABbBbB"), turn("abBA"), turn("abAaBA")]).toEqual([1, 0, 0]);
  });

  it("is back in phase at the next detent after losing edges", () => {
    expect(turn("bAB" + "abAB")).toBe(1);
  });
});

describe("a button", () => {
  it("answers the first edge at once, and ends up as its contact does", () => {
    const changes = [];
    const button = new Button(false, (pressed) => changes.push(pressed));
    button.edge(true, 0);
    expect(changes).toEqual([true]);
    for (const ms of [1, 2, 3, 4, 5]) button.edge(ms % 2 === 0, ms);
    button.settle(10);
    expect(changes).toEqual([true]);
    button.settle(20);
    expect(changes).toEqual([true, false]);
  });
});

describe("a gate input", () => {
  function follow(...edges: [boolean, number][]) {
    const changes = [];
    const gate = new GateInput(false, (high, ms) => changes.push(`${high ? "rise" : "fall"} ${ms}`));
    for (const edge of edges) gate.edge(...edge);
    return changes;
  }

  it("makes one pulse of one that was over before the kernel read its level", () => {
    expect(follow([false, 5])).toEqual(["rise 5", "fall 5.1"]);
    expect(follow([false, 5], [false, 5.1])).toEqual(["rise 5", "fall 5.1"]);
  });

  it("makes no pulse of a slope that interrupts twice", () => {
    expect(follow([true, 5], [true, 5.01], [false, 9], [false, 9.01])).toEqual(["rise 5", "fall 9"]);
  });
});
