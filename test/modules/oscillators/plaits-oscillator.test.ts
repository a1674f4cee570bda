import { describe, expect, it } from "vitest";
import { moduleLibrary } from "../../../src/engine/catalog.js";
import { findType } from "../../../src/rack/library.js";
import {
  bandDecibels,
  centroid,
  cents,
  gap,
  noteToHz,
  peak,
  rms,
  slice,
  steepest,
  strongest,
} from "../../support/measure.js";
import { RATE, render } from "../../support/rack.js";
import { constant, noise, pulses, signal } from "../../support/signals.js";
import { play, SINE, SINE_LEVEL } from "./plaits/play.js";

const ENGINES = findType(moduleLibrary(), "PlaitsOscillator").inputs.find(({ name }) => name === "engine").choices;
const VCA = { ...SINE, lpg_colour: 0 };
/** The largest step of the sine at note 48, with room for a fade. */
const SMOOTH = (1.5 * SINE_LEVEL * 2 * Math.PI * noteToHz(48)) / RATE;

it("numbers its 24 engines as presets expect", () => {
  expect(ENGINES.join(" ")).toBe(
    "virtual-analog waveshaping two-op-fm formant-grain additive wavetable chords virtual-analog-vcf " +
      "phase-distortion swarm filtered-noise particle string modal bass-drum snare-drum hi-hat " +
      "six-op-fm-1 six-op-fm-2 six-op-fm-3 wave-terrain string-machine chiptune speech",
  );
});

it("plays the same on out whether or not aux is patched", async () => {
  for (const engine of [...ENGINES.slice(0, 9), "wave-terrain", "string-machine", "chiptune"]) {
    const take = { seconds: 0.1, feeds: { trigger: pulses(0.1, [100]) } };
    const [both, alone] = [await play({ engine }, take), await play({ engine }, { ...take, outputs: ["out"] })];
    expect(gap(both.out, alone.out), engine).toBe(0);
  }
});

describe("the low-pass gate", () => {
  it("is out of the way with nothing patched, and level is then a volume", async () => {
    expect(peak(slice((await play(SINE)).out, 0.4))).toBeCloseTo(SINE_LEVEL, 2);
    expect(peak(slice((await play({ ...SINE, level: 0.25 })).out, 0.4))).toBeCloseTo(SINE_LEVEL / 4, 2);
  });

  it.each([1000, 1023, 1024])("opens on the very sample of a trigger at %i", async (at) => {
    const { out } = await play({ engine: "wavetable" }, { seconds: 0.05, feeds: { trigger: pulses(0.05, [at]) } });
    expect(out.findIndex((x) => x !== 0)).toBe(at);
  });

  it.each([
    [0, 0.15, RATE],
    [0.25, 0.42, 44100],
    [0.25, 0.42, 96000],
    [0.5, 1.2, RATE],
  ])("at decay %f falls 40 dB in %f s (%i Hz)", async (decay, seconds, rate) => {
    const take = { seconds: 1.3 * seconds, rate, feeds: { trigger: pulses(1, [0], 32, rate) } };
    const { out } = await play({ ...SINE, pitch: 57, decay }, take);
    const measured = out.findLastIndex((x) => x > 0.01 * SINE_LEVEL) / rate;
    expect(Math.abs(measured / seconds - 1)).toBeLessThan(0.07);
  });

  it("shuts altogether, and opens again for the next note", async () => {
    const { out } = await play({ decay: 0 }, { seconds: 1, feeds: { trigger: pulses(1, [0, 0.9 * RATE]) } });
    expect(peak(slice(out, 0.6, 0.9))).toBe(0);
    expect(peak(slice(out, 0.9))).toBeGreaterThan(0.3);
  });

  it("dulls a dying note at lpg_colour 1, and only turns it down at 0", async () => {
    const dulling = async (lpg_colour: number) => {
      const { out } = await play({ pitch: 72, lpg_colour }, { feeds: { trigger: pulses(1, [0]) } });
      const treble = (from: number) => {
        const part = slice(out, from, from + 0.05);
        return bandDecibels(part, 3000, 6000) - bandDecibels(part, 300, 700);
      };
      return treble(0) - treble(0.3);
    };
    expect(Math.abs(await dulling(0))).toBeLessThan(1);
    expect(await dulling(1)).toBeGreaterThan(15);
  });

  it("follows a patched level, rising within a millisecond and ignoring the trigger", async () => {
    const feeds = { level: signal(0.5, (t) => (t < 0.1 ? 0 : 0.3)), trigger: pulses(0.5, [0, 9000]) };
    const { out } = await play({ ...VCA, pitch: 96 }, { feeds });
    expect(peak(slice(out, 0, 0.1))).toBe(0);
    expect(peak(slice(out, 0.101, 0.102))).toBeGreaterThan(0.62 * SINE_LEVEL);
    expect(peak(out)).toBeCloseTo(0.65 * SINE_LEVEL, 2);
  });

  it("does not click when plucked again while it closes", async () => {
    const { out } = await play({ ...VCA, pitch: 48 }, { feeds: { trigger: pulses(0.5, [10, 3001, 3100, 9017]) } });
    expect(steepest(out)).toBeLessThan(SMOOTH);
  });

  it.each(["trigger", "level"])("does not click as %s is patched and unpatched", async (port) => {
    const cable = { from: port === "level" ? "idle.out" : "idle.trigger", to: `m.${port}` };
    const modules = {
      m: { type: "PlaitsOscillator", params: { ...SINE, pitch: 48, decay: 0 } },
      idle: { type: port === "level" ? "SampleAndHold" : "TuringMachine" },
    };
    const score = [
      { at: 0.1, do: "connect", ...cable },
      { at: 0.7, do: "disconnect", ...cable },
    ];
    const [out] = await render({ modules }, { taps: ["m.out"], score });
    expect(peak(slice(out, 0.6, 0.7))).toBeLessThan(1e-3);
    expect(peak(slice(out, 0.8))).toBeCloseTo(SINE_LEVEL, 2);
    expect(steepest(out)).toBeLessThan(SMOOTH);
  });
});

describe("the internal envelope", () => {
  const feeds = { trigger: pulses(4, [0]), level: constant(4, 1) };

  it.each([1, -0.25])("bends the pitch by %f of four octaves, and lets go", async (pitch_amount) => {
    const { out } = await play({ ...VCA, pitch: 72, decay: 1, pitch_amount }, { seconds: 3, feeds });
    // At decay 1 the envelope's square falls at 3.125 a second.
    const expected = noteToHz(72 + 48 * pitch_amount * Math.exp(-3.125 * 0.01));
    expect(Math.abs(cents(strongest(slice(out, 0, 0.02)).hz, expected))).toBeLessThan(20);
    expect(Math.abs(cents(strongest(slice(out, 2.8)).hz, noteToHz(72)))).toBeLessThan(2);
  });

  it.each(["timbre", "morph"])("adds to %s, which then returns to its knob", async (knob) => {
    const brightness = async (params: object, from: number) => {
      const { out } = await play({ engine: "waveshaping", [knob]: 0.1, ...params }, { feeds });
      return centroid(slice(out, from, from + 0.04));
    };
    const amount = { [`${knob}_amount`]: 0.8 };
    const near = (hz: number) => expect.closeTo(Math.log(hz), 1);
    expect(Math.log(await brightness({ ...amount, decay: 1 }, 0))).toEqual(
      near(await brightness({ [knob]: 0.875 }, 0)),
    );
    expect(Math.log(await brightness(amount, 0.4))).toEqual(near(await brightness({}, 0.4)));
  });
});

describe("changing engine", () => {
  // At these settings engines 2, 4 and 8 all play something close to a sine.
  const params = { pitch: 48, harmonics: 0, timbre: 0, morph: 0.6 };

  it("crossfades, even when a voltage asks for another in every block", async () => {
    const random = noise(1);
    const engine = signal(
      1,
      (t, i) => [2, 4, 8][t < 0.5 ? Math.floor(t * 19) % 3 : Math.floor(1.5 + 1.5 * random[i >> 5])],
    );
    const { out } = await play(params, { seconds: 1, feeds: { engine } });
    const alone = await Promise.all([2, 4, 8].map((engine) => play({ ...params, engine })));
    const steepestAlone = Math.max(...alone.map((take) => steepest(slice(take.out, 0.001))));
    expect(steepest(slice(out, 0.001))).toBeLessThan(1.2 * steepestAlone);
    expect(rms(slice(out, 0.5))).toBeGreaterThan(0.2);
  });

  it.each(["bass-drum", "snare-drum", "modal"])("hits a %s chosen on the sample of its trigger", async (drum) => {
    const at = 4813;
    const trigger = pulses(0.2, [at]);
    const settings = { pitch: 48, harmonics: 0 };
    const alone = await play({ ...settings, engine: drum }, { seconds: 0.2, feeds: { trigger } });
    // The second has only just changed engine, and is still fading.
    for (const before of [() => 0, (i: number) => (i < at - 64 ? 0 : 1)]) {
      const engine = signal(0.2, (_, i) => (i < at ? before(i) : ENGINES.indexOf(drum)));
      const { out } = await play(settings, { seconds: 0.2, feeds: { trigger, engine } });
      expect(peak(out.subarray(0, at))).toBe(0);
      expect(peak(out.subarray(at, at + 200))).toBeGreaterThan(0.05);
      expect(gap(out, alone.out)).toBeLessThan(0.02);
    }
  });

  it("lets the last note fade at its own pitch", async () => {
    const at = 4800;
    const engine = signal(0.2, (_, i) => (i < at ? 2 : ENGINES.indexOf("additive")));
    const pitch = signal(0.2, (_, i) => (i < at ? 48 : 120));
    // So high a note leaves the additive engine no harmonics to play.
    const { out } = await play({ timbre: 0.3, harmonics: 0.234 }, { seconds: 0.2, feeds: { engine, pitch } });
    expect(steepest(slice(out, 0.1))).toBeLessThanOrEqual(1.2 * steepest(slice(out, 0.01, 0.1)));
    expect(peak(slice(out, 0.1, 0.104))).toBeGreaterThan(0.1);
  });
});

it("plays an engine chosen during a rest as soon as the level returns", async () => {
  const engine = signal(1, (t) => (t < 0.7 ? 0 : ENGINES.indexOf("chords")));
  const level = signal(1, (t) => Number(t < 0.05 || t > 0.9));
  const { out } = await play({ decay: 0 }, { seconds: 1, feeds: { engine, level } });
  expect(peak(slice(out, 0.6, 0.9))).toBe(0);
  expect(peak(slice(out, 0.9, 0.91))).toBeGreaterThan(0.2);
});

it("wakes a drum that has rested, with the same hit", async () => {
  const feeds = { trigger: pulses(2, [0, 1.5 * RATE]) };
  const { out } = await play({ engine: "bass-drum", pitch: 36, morph: 0 }, { seconds: 2, feeds });
  expect(peak(slice(out, 1.3, 1.5))).toBe(0);
  expect(gap(slice(out, 1.5), slice(out, 0, 0.5))).toBeLessThan(0.01);
});
