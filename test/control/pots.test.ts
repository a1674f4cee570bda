import { describe, expect, it } from "vitest";
import { restingValue } from "../../src/rack/ports.js";
import { patchOf, pull, start } from "../support/rack.js";

const PRESET = {
  modules: {
    a: { type: "Gain", params: { in: 0.5 } },
    b: { type: "Gain", params: { in: 0.25 } },
    clock: { type: "Clock" },
    q: { type: "Quantizer", params: { root: 5 } },
  },
  pages: [
    {
      name: "First",
      pots: {
        1: [{ to: "a.in", min: 0, max: 1, name: "Amount" }],
        2: [{ to: "b.in", min: 1, max: 0 }],
        3: [{ to: "q.root" }],
        4: [
          { to: "clock.bpm", min: 30, max: 480 },
          { to: "b.in", min: 0, max: 1, curve: 1 },
        ],
      },
    },
    { name: "Second", pots: { 1: [{ to: "b.in", min: 0, max: 1 }] } },
  ],
};

async function panel(pickup: string, positions = {}) {
  const renderer = await start(PRESET);
  const { instrument } = renderer;
  instrument.settings = { ...instrument.settings, pickup };
  for (const [pot, position] of Object.entries(positions)) instrument.pots.place(Number(pot), position);
  /** Turns a pot through the positions, and returns a port's value after each. */
  const turn = (pot: number, port: string, ...path: number[]) =>
    path.map((position) => {
      instrument.pots.move(pot, position);
      const [module, name] = port.split(".");
      return Number(restingValue(instrument.patch, { module, port: name }).toFixed(6));
    });
  return { renderer, instrument, turn };
}

describe("catch", () => {
  it("waits until the pot passes the value, saying which way to turn", async () => {
    const { instrument, turn } = await panel("catch", { 1: 0.1 });
    expect(turn(1, "a.in", 0, 0.3)).toEqual([0.5, 0.5]);
    expect(instrument.pots.view(1)).toMatchObject({ name: "Amount", value: "0.5", turn: "right" });
    expect(turn(1, "a.in", 0.55, 0.2)).toEqual([0.55, 0.2]);
    expect(instrument.pots.view(1)?.turn).toBeUndefined();
  });

  it("catches an inverted range and a stepped value", async () => {
    const { turn } = await panel("catch", { 2: 0, 3: 1 });
    expect(turn(2, "b.in", 0.5, 0.8, 1)).toEqual([0.25, 0.2, 0]);
    expect(turn(3, "q.root", 0.7, 0.48, 0.3, 0)).toEqual([5, 5, 3, 0]);
  });

  it.each([
    ["a load", (instrument) => instrument.load({ patch: patchOf(PRESET) }), "a.in", 0.5],
    ["a change of page", (instrument) => instrument.execute({ do: "page", page: "second" }), "b.in", 0.25],
    ["an edit from elsewhere", (instrument) => instrument.execute({ do: "set", to: "a.in", value: 0.3 }), "a.in", 0.3],
    ["an undo", (instrument) => instrument.undo(), "a.in", 0.5],
  ])("lets go after %s", async (_what, act, port, value) => {
    const { instrument, turn } = await panel("catch", { 1: 0.5 });
    expect(turn(1, "a.in", 0.7, 0.9)).toEqual([0.7, 0.9]);
    act(instrument);
    expect(turn(1, port, 0.88, 0.1)).toEqual([value, 0.1]);
  });
});

describe("scale", () => {
  it("answers at once without a jump, and meets the pot at the end", async () => {
    const { turn } = await panel("scale", { 1: 0.9 });
    expect(turn(1, "a.in", 0.89, 0.45, 0, 0.6)).toEqual([0.494444, 0.25, 0, 0.6]);
  });

  it("moves a stepped value however slowly the pot is turned", async () => {
    const { turn } = await panel("scale", { 3: 0 });
    const values = turn(3, "q.root", ...Array.from({ length: 1000 }, (_, i) => (i + 1) / 1000));
    expect([...new Set(values)]).toEqual([5, 6, 7, 8, 9, 10, 11]);
  });
});

it("jump takes the value straight to the pot", async () => {
  expect((await panel("jump", { 1: 0.1 })).turn(1, "a.in", 0.11)).toEqual([0.11]);
});

it("moves each target of a pot over its own range, taper and curve", async () => {
  const { turn } = await panel("jump");
  expect(turn(4, "clock.bpm", 0, 0.5, 1)).toEqual([30, 120, 480]);
  expect(turn(4, "b.in", 0, 0.5, 1)).toEqual([0, 0.111111, 1]);
});

it("does not let a stepped value flicker at the edge of its zone", async () => {
  expect(new Set((await panel("jump")).turn(3, "q.root", 0.24, 0.255, 0.245, 0.255))).toEqual(new Set([2]));
});

it("undoes a whole turn at once, and a later one apart from it", async () => {
  const { renderer, instrument, turn } = await panel("jump");
  turn(1, "a.in", 0.6, 0.7, 0.8);
  pull(renderer, 2);
  turn(1, "a.in", 0.9, 1);
  const undone = () => {
    instrument.undo();
    return instrument.patch.modules.get("a")?.params.in;
  };
  expect([undone(), undone()]).toEqual([0.8, 0.5]);
});

it("maps and frees pots by command, and forgets the targets of a removed module", async () => {
  const { instrument, turn } = await panel("jump");
  instrument.execute({ do: "map", pot: 8, to: "clock.bpm", min: "60 bpm", max: 90 });
  expect(turn(8, "clock.bpm", 1)).toEqual([90]);
  instrument.execute({ do: "unmap", pot: 8 });
  expect(turn(8, "clock.bpm", 0)).toEqual([90]);
  instrument.execute({ do: "remove", id: "b" });
  expect(Object.keys(instrument.patch.pages[0].pots)).toEqual(["1", "3", "4"]);
  expect(() => instrument.execute({ do: "page", page: 3 })).toThrow("There is no page 3");
});
