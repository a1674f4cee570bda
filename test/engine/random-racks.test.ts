// Seeded property tests: racks and edits drawn at random from the whole library.
import fc from "fast-check";
import { expect, it } from "vitest";
import { moduleLibrary } from "../../src/engine/catalog.js";
import { valueAt } from "../../src/rack/module-spec.js";
import { signalOrder } from "../../src/rack/order.js";
import { CONNECTION_FUNCTIONS, refText } from "../../src/rack/patch.js";
import { writePreset } from "../../src/rack/preset.js";
import { UserError } from "../../src/rack/problems.js";
import { gap, peak } from "../support/measure.js";
import { patchOf, pull, render, start } from "../support/rack.js";

const BASE = { modules: { witness: { type: "SineOsc" }, out: { type: "Output" } } };
const KINDS = [
  "add",
  "add",
  "connect",
  "connect",
  "connect",
  "connect",
  "route",
  "set",
  "disconnect",
  "unroute",
  "remove",
  "undo",
  "redo",
];

const share = fc.integer({ min: 0, max: 1000 }).map((n) => n / 1000);
const choice = fc.noBias(fc.nat(9999));
const steps = fc.array(
  fc.record({ kind: fc.constantFrom(...KINDS), a: choice, b: choice, c: choice, amount: share, blocks: fc.nat(40) }),
  { minLength: 30, maxLength: 70 },
);

const pick = (items, n: number) => items[n % items.length];

/** A command that means something in this patch. It never touches the witness, other than to listen to it. */
function commandFor(patch, { kind, a, b, c, amount }) {
  const others = [...patch.modules].filter(([id]) => id !== "witness");
  const ports = (modules, side) =>
    modules.flatMap(([id, { spec }]) => spec[side].map((port) => ({ port, text: `${id}.${port.name}` })));
  const from = pick(ports([...patch.modules], "outputs"), a).text;
  const input = pick(ports(others, "inputs"), b);
  const link = pick(kind === "unroute" ? patch.routings : patch.cables, a);
  const fields = {
    add: { type: pick(moduleLibrary(), a).type },
    connect: input && {
      from,
      to: input.text,
      attenuation: amount,
      function: CONNECTION_FUNCTIONS[c % 12],
      feedback: c % 5 === 0,
    },
    route: input && {
      from,
      to: input.text,
      depth: 2 * amount - 1,
      mode: c % 3 ? "add" : "scale",
      bounded: c % 2 === 0,
    },
    set: input && { to: input.text, value: valueAt(input.port, amount) },
    disconnect: link && { from: refText(link.from), to: refText(link.to) },
    unroute: link && { from: refText(link.from), to: refText(link.to) },
    remove: { id: pick(others, a)?.[0] },
  };
  return { do: kind, ...fields[kind] };
}

/** Makes each edit while playing, and returns all that was played. */
function perform(renderer, edits) {
  const { instrument } = renderer;
  const takes = edits.map((step) => {
    const before = instrument.patch;
    try {
      instrument.execute(commandFor(before, step));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      expect(instrument.patch).toBe(before);
    }
    return pull(renderer, step.blocks / 1500)[0];
  });
  return Float32Array.from(takes.flatMap((take) => [...take]));
}

it("no sequence of edits disturbs a module that it does not touch, or takes the output out of bounds", async () => {
  const [alone] = await render(BASE, { taps: ["witness.out"], seconds: 2 });
  const property = fc.asyncProperty(steps, async (edits) => {
    const renderer = await start(BASE, { taps: ["witness.out"] });
    expect(gap(perform(renderer, edits), alone)).toBe(0);
    expect(peak(renderer.instrument.engine.master[0].latest(96000))).toBeLessThanOrEqual(1);
    expect(renderer.instrument.status().faults).toBe(0);
  });
  await fc.assert(property, { seed: 2, numRuns: 40 });
});

it("any rack that edits lead to is in order, saves and loads whole, and renders the same twice", async () => {
  const property = fc.asyncProperty(steps, async (edits) => {
    const renderer = await start(BASE);
    perform(renderer, edits);
    const patch = renderer.instrument.snapshot();
    const order = signalOrder(patch);
    expect(order).toHaveLength(patch.modules.size);
    for (const { from, to, feedback } of patch.cables) {
      expect(feedback || order.indexOf(from.module) < order.indexOf(to.module)).toBe(true);
    }
    const saved = JSON.parse(JSON.stringify(writePreset(patch)));
    expect(writePreset(patchOf(saved))).toEqual(saved);
    expect(gap((await render(saved, { seconds: 0.1 }))[0], (await render(saved, { seconds: 0.1 }))[0])).toBe(0);
  });
  await fc.assert(property, { seed: 3, numRuns: 25 });
});

it("undoing everything leads back to the start, and redoing it to the end", async () => {
  const property = fc.asyncProperty(steps, async (edits) => {
    const renderer = await start(BASE);
    const { instrument } = renderer;
    const first = instrument.patch;
    perform(
      renderer,
      edits.filter(({ kind }) => kind !== "undo"),
    );
    const last = instrument.patch;
    for (const [command, goal] of [
      ["undo", first],
      ["redo", last],
    ]) {
      expect(() => {
        for (;;) instrument.execute({ do: command });
      }).toThrow(`nothing to ${command}`);
      expect(instrument.patch).toBe(goal);
    }
  });
  await fc.assert(property, { seed: 4, numRuns: 10 });
});
