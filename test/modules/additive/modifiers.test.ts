import { describe, expect, it } from "vitest";
import { gap, peak, rises, slice, steepest } from "../../support/measure.js";
import { solo } from "../../support/rack.js";
import { constant, pulses, signal } from "../../support/signals.js";

const at = (samples, times, rate = 48000) => times.map((t) => Number(samples[Math.round(t * rate)].toFixed(2)) + 0);

describe("PhysicsSystem", () => {
  const step = (rate = 48000) => signal(0.2, (t) => (t < 0.01 ? 300 : 700), rate);
  const swing = async ({ params = {}, config = {}, feeds = {}, rate = 48000 }) =>
    (await solo("PhysicsSystem", { params, config, rate, seconds: 0.2, feeds: { target_value: step(rate), ...feeds } }))
      .current_value;

  it.each([0.5, 1, 0.1])(
    "starts on its target, and then follows the spring's equations with a mass of %d",
    async (mass) => {
      const target = step();
      let [position, velocity] = [300, 0];
      const expected = signal(0.2, (_, i) => {
        if (i === 6001) velocity += 100;
        velocity = (velocity + ((target[i] - position) * 0.001) / (2 * mass)) * 0.995;
        position += velocity;
        return position;
      });
      expect(gap(await swing({ params: { mass }, feeds: { impulse: pulses(0.2, [6001]) } }), expected)).toBeLessThan(
        0.1,
      );
    },
  );

  it("is instant without mass, and no faster than its velocity limit", async () => {
    expect(gap(await swing({ params: { mass: 0 } }), step())).toBe(0);
    expect(steepest(await swing({ config: { velocity_limit: 0.5 } }))).toBeCloseTo(0.5, 3);
  });

  it.each([44100, 96000])("takes the same path in time at %i Hz", async (rate) => {
    const path = async (rate) => {
      const feeds = { impulse: pulses(0.2, [0.1 * rate], 32, rate) };
      const params = { spring_k: 1e-5, damping: 0.998, impulse_amount: 1 };
      return at(await swing({ params, feeds, rate }), [0.02, 0.04, 0.07, 0.11, 0.15], rate);
    };
    expect(gap(Float32Array.from(await path(rate)), Float32Array.from(await path(48000)))).toBeLessThan(1.5);
  });
});

describe("EasingApplicator", () => {
  const curve = async (params, config = {}, feeds = {}) =>
    (
      await solo("EasingApplicator", {
        params,
        config,
        seconds: 0.11,
        feeds: { progress: signal(0.11, (t) => t * 10), ...feeds },
      })
    ).eased_value;

  it.each([
    ["linear", 0.25],
    ["sine", 1 - Math.cos(Math.PI / 8)],
    ["quadratic", 1 / 16],
    ["cubic", 1 / 64],
    ["back", -0.0641],
    ["elastic", -0.0051],
    ["bounce", 0.0273],
  ])("eases %s in, out and both ways, from end to end without a jump", async (easing_select, quarter) => {
    const [into, out, both] = await Promise.all(["in", "out", "default"].map((mode) => curve({ easing_select, mode })));
    expect(into[1200]).toBeCloseTo(quarter, 3);
    expect(out[3600]).toBeCloseTo(1 - quarter, 3);
    expect([both[600], both[4200]]).toEqual([expect.closeTo(quarter / 2, 3), expect.closeTo(1 - quarter / 2, 3)]);
    for (const path of [into, out, both]) {
      expect([path[0], path[5000]]).toEqual([0, 1]);
      expect(steepest(path)).toBeLessThan(0.005);
    }
  });

  it("takes its defaults and drawn curves from its config, between any two values", async () => {
    const ends = { start_value: 48, end_value: 60 };
    const defaults = { default_easing: "quadratic", default_mode: "in" };
    expect(at(await curve(ends, defaults), [0.05])).toEqual([51]);
    expect(at(await curve(ends, defaults, { easing_select: constant(0.11, 0) }), [0.05])).toEqual([54]);
    const drawn = await curve({ ...ends, easing_select: "custom" }, { easing_library: [0, 1.5, 1] });
    expect(at(drawn, [0.025, 0.05, 0.1])).toEqual([57, 66, 60]);
  });

  it("passes smoothly from one curve to another", async () => {
    const easing_select = signal(0.11, (t) => (t < 0.05 ? 0 : 3));
    expect(steepest(await curve({ mode: "in" }, {}, { easing_select }))).toBeLessThan(0.003);
  });
});

describe("GateProcessor", () => {
  const note = (params, gate = pulses(0.5, [480], 9600), rate = 48000) =>
    solo("GateProcessor", { params, rate, seconds: 0.5, feeds: { gate } });

  it.each([48000, 96000])(
    "goes through its four states on time, with a trigger at each end, at %i Hz",
    async (rate) => {
      const out = await note({ attack_time: 0.1 }, pulses(0.5, [rate / 100], rate / 5, rate), rate);
      const times = [0, 0.06, 0.15, 0.26, 0.32];
      expect(at(out.state_out, times, rate)).toEqual([0, 1, 2, 3, 0]);
      expect(at(out.envelope_out, times, rate)).toEqual([0, 0.5, 1, 0.5, 0]);
      expect([rises(out.attack_trigger), rises(out.release_trigger)]).toEqual([[rate / 100], [0.21 * rate]]);
    },
  );

  it("follows its curves, and velocity as far as it is sensitive", async () => {
    const eased = await note({
      attack_time: 0.1,
      attack_curve: "quadratic",
      attack_mode: "in",
      release_curve: "quadratic",
    });
    expect(at(eased.envelope_out, [0.06, 0.26])).toEqual([0.25, 0.25]);
    expect(peak((await note({ velocity: 0.2 })).envelope_out)).toBeCloseTo(0.6);
    expect(peak((await note({ velocity: 0.2, velocity_sens: 0 })).envelope_out)).toBe(1);
  });

  it("starts every stage from the present level", async () => {
    const { envelope_out } = await note({ attack_time: 0.1 }, pulses(0.5, [0, 4000, 7000], 2400));
    expect(steepest(envelope_out)).toBeLessThan(1.01 / 4800);
  });

  it("makes a whole note of a trigger with hold_time", async () => {
    const out = await note({ hold_time: 0.2 }, pulses(0.5, [0]));
    expect(at(out.envelope_out, [0.19, 0.25])).toEqual([1, 0.5]);
    expect(Math.abs(rises(out.release_trigger)[0] - 9600)).toBeLessThanOrEqual(1);
  });
});

describe("EnvelopeEngine", () => {
  const envelope = async ({ params = {}, ...take }) =>
    (await solo("EnvelopeEngine", { seconds: 0.6, params: { duration: 0.2, ...params }, ...take })).envelope_value;

  it.each([
    ["none", [0.25, 1, 1]],
    ["loop", [0.25, 0.25, 0.5]],
    ["pingpong", [0.25, 0.75, 0.5]],
  ])("ends with loop_mode %s, at any rate and without a jump", async (loop_mode, expected) => {
    for (const rate of [44100, 96000]) {
      const path = await envelope({ config: { loop_mode }, rate });
      expect(at(path, [0.05, 0.25, 0.5], rate)).toEqual(expected);
      expect(steepest(path)).toBeLessThan(0.012);
    }
  });

  it("waits for its gate, and starts again from each", async () => {
    const path = await envelope({ feeds: { gate: pulses(0.6, [4800, 19200]) } });
    expect(at(path, [0.09, 0.2, 0.39, 0.45])).toEqual([0, 0.5, 1, 0.25]);
    expect(steepest(path)).toBeLessThan(0.011);
  });

  it("reads a drawn curve at the note's progress times time_scale, scaled and offset", async () => {
    const path = await envelope({
      params: { envelope_select: "custom-2", time_scale: 2, value_scale: 100, value_offset: 400 },
      config: { envelope_library: [0, 0, 0, 1, -1, 0.5], envelope_length: 3 },
      feeds: { note_progress: signal(0.6, (t) => t) },
    });
    expect(at(path, [0, 0.125, 0.25, 0.55])).toEqual([500, 400, 300, 450]);
  });

  it.each([
    ["fall", [1, 0.5, 0]],
    ["swell", [0, 1, 0]],
    ["pluck", [0, 0.07, 0]],
    ["adsr", [0, 0.6, 0]],
    ["late-swell", [0, 0.04, 1]],
  ])("has the curve %s", async (envelope_select, expected) => {
    expect(at(await envelope({ params: { envelope_select } }), [0, 0.1, 0.2])).toEqual(expected);
  });

  it("has a vibrato that develops", async () => {
    const path = await envelope({ params: { envelope_select: "vibrato", value_offset: -0.5 } });
    expect(peak(slice(path, 0, 0.02))).toBeLessThan(0.02);
    expect(peak(slice(path, 0.18, 0.2))).toBeGreaterThan(0.45);
  });
});
