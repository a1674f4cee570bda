import { describe, expect, test } from "vitest";
import { writePreset } from "../../../src/rack/preset.js";
import { sitting, TONE } from "./sitting.js";

describe("modules", () => {
  test("are listed in signal order, whatever their order in the file", async () => {
    const { screen } = await sitting();
    expect(screen()).toMatch(/│.osc .*│.amp .*│.out /s);
  });

  test("are listed a chain at a time, in the order of the file", async () => {
    const [osc, amp] = [{ type: "SineOsc" }, { type: "Gain" }];
    const { screen } = await sitting({
      modules: { osc_1: osc, osc_2: osc, amp_1: amp, amp_2: amp },
      cables: [1, 2].map((n) => ({ from: `osc_${n}.out`, to: `amp_${n}.in` })),
    });
    expect(screen()).toMatch(/│.osc_1 .*│.amp_1 .*│.osc_2 .*│.amp_2 /s);
  });

  test("include an Output, which starts at half level as in the other editors", async () => {
    const { press, instrument } = await sitting({ modules: {} });
    await press("a 'Output enter");
    expect(instrument.patch.modules.get("output")?.params).toEqual({ level: 0.5 });
  });

  test("are found by scattered letters or by what they do, and described", async () => {
    const { press, instrument } = await sitting();
    expect(await press("a 'rplsvf")).toMatch(/▸RipplesSvf.*resonant filter/s);
    expect(await press("ctrl-u 'pure")).toContain("▸SineOsc");
    expect(await press("ctrl-u 'qqqq enter")).toContain("Nothing matches");
    expect(await press("ctrl-u 'reverb enter")).toContain("▸dattorro_reverb");
    expect(instrument.patch.modules.has("dattorro_reverb")).toBe(true);
  });

  test("come back with their cables when their removal is undone", async () => {
    const { press, instrument } = await sitting();
    const before = instrument.patch;
    await press("/ 'amp enter x");
    expect(instrument.patch.cables).toEqual([]);
    await press("u");
    expect(instrument.patch).toBe(before);
    expect(await press("U U")).toContain("nothing to redo");
  });
});

describe("values", () => {
  test.each([
    ["'220hz", 220],
    ["enter 'C3", 130.813],
    ["'0,5", 0.5],
    ["'1.2k", 1200],
  ])("are typed with units: %s", async (keys, hz) => {
    const { press, instrument } = await sitting();
    await press(`enter ${keys} enter`);
    expect(instrument.patch.modules.get("osc")?.params.frequency).toBeCloseTo(hz, 2);
  });

  test("that are refused leave the prompt open, with the reason", async () => {
    const { press, instrument } = await sitting();
    expect(await press("/ 'out enter enter end '0.5x enter")).toMatch(/> 0\.5x.*cannot be "0\.5x"/s);
    await press("backspace enter");
    expect(instrument.patch.modules.get("out")?.params.level).toBe(0.5);
  });

  test("take every step that is typed ahead, and undo them as one", async () => {
    const { press, editor, instrument } = await sitting();
    await press("/ 'out enter enter end");
    await Promise.all(Array.from({ length: 20 }, () => editor.press("left")));
    expect(instrument.patch.modules.get("out")?.params.level).toBeLessThan(0.81);
    await press("u");
    expect(instrument.patch.modules.get("out")?.params).toEqual({});
  });

  test("are not rounded by opening and accepting them", async () => {
    const { press, instrument } = await sitting({
      modules: { osc: { type: "SineOsc", params: { frequency: 261.626 } } },
    });
    await press("enter enter enter");
    expect(instrument.patch.modules.get("osc")?.params.frequency).toBe(261.626);
  });
});

describe("cables", () => {
  test("offer a free jack of the same kind first", async () => {
    const { press } = await sitting();
    expect(await press("c")).toContain("▸out.in_r");
  });

  test("give the reason for a refusal, and change nothing", async () => {
    const { press, instrument } = await sitting();
    const before = instrument.patch;
    expect(await press("c 'clock.reset enter")).toMatch(/cannot drive.*Comparator/s);
    expect(instrument.patch).toBe(before);
  });

  test("show the instrument's warning", async () => {
    const { press } = await sitting();
    expect(await press("c 'clock.bpm enter")).toMatch(/Warning:.*audio\s+rate/s);
  });

  test("close a loop as feedback, and name the loop if that is switched off", async () => {
    const { press, instrument } = await sitting();
    expect(await press("down c 'osc.freq")).toContain("closes a loop");
    await press("enter");
    expect(instrument.patch.cables.at(-1)).toMatchObject({ to: { module: "osc" }, feedback: true });
    expect(await press("tab end enter end left")).toContain("osc -> amp -> osc");
  });

  test("take an attenuation and a function, and are unplugged", async () => {
    const { press, instrument } = await sitting();
    expect(await press("tab enter '40% enter down enter 'mult enter esc")).toContain("×0.4 multiply");
    expect(instrument.patch.cables[0]).toMatchObject({ attenuation: 0.4, function: "multiply" });
    await press("x");
    expect(writePreset(instrument.patch).cables).toEqual(TONE.cables.slice(1));
  });

  test("that are removed elsewhere while being edited are not put back", async () => {
    const { press, link, instrument } = await sitting();
    await press("tab enter");
    await link.execute({ do: "remove", id: "osc" });
    expect(await press("left enter")).toContain("has been removed");
    expect(instrument.patch.cables).toHaveLength(1);
  });
});

test("a routing is made from its target or by a pattern, edited and removed", async () => {
  const { press, instrument } = await sitting();
  await press("enter m 'lfo.out enter '-0.5 enter end right esc");
  await press("tab tab m 'lfo.out enter end enter 'level enter esc");
  expect(writePreset(instrument.patch).routings).toEqual([
    { from: "lfo.out", to: "osc.frequency", depth: -0.5, bounded: true },
    { from: "lfo.out", to: "*.level", depth: 0.25 },
  ]);
  await press("x x");
  expect(instrument.patch.routings).toEqual([]);
});

test("pots get targets, ranges, names and pages", async () => {
  const { press, instrument } = await sitting();
  expect(await press("enter p enter '100hz enter down '1k enter esc")).toMatch(/frequency +P1/);
  await press("tab tab tab down r 'Pitch enter + end enter 'clock.bpm enter esc");
  expect(writePreset(instrument.patch).pages).toMatchObject([
    { pots: { 1: [{ name: "Pitch", to: "osc.frequency", min: 100, max: 1000 }] } },
    { pots: { 8: [{ to: "clock.bpm" }] } },
  ]);
  await press("up up up up up up up up enter");
  expect(instrument.pots.index).toBe(1);
});

test("a voice group is made, filled, set and dissolved", async () => {
  const { press, instrument } = await sitting();
  expect(await press("g enter 'lead enter")).toContain("has no MidiIn");
  await press("a 'MidiIn enter shift-tab shift-tab g 'midi enter 'amp enter esc");
  await press("enter '4 enter down down '250ms enter down right esc");
  expect(instrument.patch.voices.get("lead")).toEqual({
    modules: ["osc", "midi_in", "amp"],
    count: 4,
    mode: "poly",
    glide: 0.25,
    channel: 1,
  });
  await press("x");
  expect(instrument.patch.voices.size).toBe(0);
});

test.each([
  ["a pot's range", "enter p enter", "right right right"],
  ["a voice group's count", "g enter 'lead enter g enter", "right right right"],
])("a sweep of %s is undone as one", async (_, open, sweep) => {
  const { press, instrument } = await sitting();
  await press(open);
  const before = instrument.patch;
  await press(sweep);
  expect(instrument.patch).not.toEqual(before);
  await press("esc u");
  expect(instrument.patch).toBe(before);
});
