// What every registered module must do. A new module is covered by adding it to the registry.
import { describe, expect, it } from "vitest";
import { moduleLibrary } from "../../src/engine/catalog.js";
import { valueAt } from "../../src/rack/module-spec.js";
import { decibels, gap, peak, rms, slice } from "../support/measure.js";
import { pull } from "../support/rack.js";
import { abuse, contexts, listen, stage, stimulus, variants } from "./contract-stage.js";

/** 24 dB over full scale, which Gain reaches by design. */
const AUDIO_BOUND = 16;

describe.each(moduleLibrary().map((spec) => [spec.type, spec] as const))("%s", (_type, spec) => {
  it("declares everything in full", () => {
    expect(spec.summary).toMatch(/^[A-Z].*\.$/);
    for (const items of [spec.inputs, spec.outputs, spec.config, spec.state]) {
      expect(new Set(items.map(({ name }) => name.replaceAll("_", ""))).size).toBe(items.length);
      for (const { name, min, max, taper } of items) {
        expect(name).toMatch(/^[a-z][a-z0-9_]*$/);
        expect(min, name).toBeLessThanOrEqual(max);
        if (taper === "log") expect(min, name).toBeGreaterThan(0);
      }
    }
    for (const item of [...spec.inputs, ...spec.outputs, ...spec.config])
      expect(item.description, item.name).not.toBe("");
    for (const item of [...spec.inputs, ...spec.config, ...spec.state]) {
      expect(item.default, item.name).toBeGreaterThanOrEqual(item.min);
      expect(item.default, item.name).toBeLessThanOrEqual(item.max);
    }
  });

  it("stays finite and bounded under jumps and audio-rate noise at every input", async () => {
    for (const params of variants(spec)) {
      const renderer = await stage(spec, { params, feeds: abuse(spec, params) });
      const channels = pull(renderer, 1);
      expect(renderer.instrument.status().faults, JSON.stringify(params)).toBe(0);
      for (const [c, port] of spec.outputs.entries()) {
        const where = `${port.name} with ${JSON.stringify(params)}`;
        const samples = channels[c];
        if (port.type === "gate")
          expect(
            samples.every((x) => x === 0 || x === 1),
            where,
          ).toBe(true);
        else if (port.type !== "cv") expect(peak(samples), where).toBeLessThanOrEqual(AUDIO_BOUND);
        else {
          const slack = port.open || port.carries ? 1e5 : 1e-4 * (port.max - port.min);
          expect(
            samples.every((x) => x >= port.min - slack && x <= port.max + slack),
            where,
          ).toBe(true);
        }
      }
    }
  });

  const hasOutputs = spec.outputs.length > 0;

  it.runIf(hasOutputs)("is as good as new after a reset", async () => {
    for (const params of variants(spec)) {
      const fresh = pull(await stage(spec, { params, feeds: stimulus(spec, 0.3) }), 0.3);
      const used = await stage(spec, { params, feeds: stimulus(spec, 0.3, 2) });
      pull(used, 0.3);
      for (const instance of used.instrument.engine.instances.values()) instance.restart();
      const again = pull(used, 0.3);
      for (const c of fresh.keys()) expect(gap(again[c], fresh[c]), JSON.stringify(params)).toBe(0);
    }
  });

  it.runIf(hasOutputs)("carries on from its saved state", async () => {
    for (const params of variants(spec)) {
      const feeds = stimulus(spec, 2);
      const original = await stage(spec, { params, feeds });
      pull(original, 0.5);
      const { state } = original.instrument.snapshot().modules.get("m") ?? {};
      const rest = Object.fromEntries(Object.entries(feeds).map(([port, samples]) => [port, slice(samples, 0.5)]));
      const restored = pull(await stage(spec, { params, state, feeds: rest }), 1.5);
      for (const [c, expected] of pull(original, 1.5).entries()) {
        const where = `${spec.outputs[c]?.name} with ${JSON.stringify(params)}`;
        if (!spec.holdsSound && spec.outputs[c].type !== "spectrum") expect(gap(restored[c], expected), where).toBe(0);
        else {
          // Sound in flight is not saved, so such a module only has to come back to the same loudness.
          const level = (samples: Float32Array) => decibels(rms(slice(samples, 0.75)) + 0.003);
          expect(Math.abs(level(restored[c]) - level(expected)), where).toBeLessThan(6);
        }
      }
    }
  });

  it.each(spec.inputs.map((input) => [input.name, input] as const))("does something with %s", async (name, input) => {
    const settings = input.type === "cv" ? [0, 0.4, 1].map((position) => valueAt(input, position)) : [0, 1];
    const differs = async (context) => {
      const { [name]: feed, ...others } = context.feeds;
      const takes = [];
      for (const value of settings) {
        const driven = input.type !== "cv" && value ? { [name]: feed ?? stimulus(spec, 1)[name] } : {};
        const params = input.type === "cv" ? { ...context.params, [name]: value } : context.params;
        takes.push(await listen(spec, { params, feeds: { ...others, ...driven } }));
      }
      return takes.some((take) => take.some((samples, c) => gap(samples, takes[0][c]) > 1e-4));
    };
    let found = false;
    for (const context of contexts(spec)) found ||= await differs(context);
    expect(found).toBe(true);
  });
});
