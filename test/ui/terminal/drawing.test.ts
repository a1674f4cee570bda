import fc from "fast-check";
import termkit from "terminal-kit";
import { expect, test } from "vitest";
import { plot, slider } from "../../../src/ui/terminal/draw/gauges.js";
import { RowPainter } from "../../../src/ui/terminal/draw/painter.js";
import { pad, padName, widthOf, wrap } from "../../../src/ui/terminal/draw/text.js";
import { keysOf } from "../../../src/ui/terminal/screen.js";
import { eventually } from "../../support/running.js";
import { sitting, TONE } from "./sitting.js";

test("a modulated value shows beside its base", async () => {
  const { press, screen, renderer } = await sitting({
    modules: { ...TONE.modules, mood: { type: "Mood", params: { arousal: 0.25 } } },
    cables: [...TONE.cables, { from: "mood.arousal", to: "out.level" }],
  });
  renderer.take(0.1);
  await press("/ 'out enter");
  await eventually(() => expect(screen()).toMatch(/level .*◆.*● 1 +◆0\.25.*\n.*← mood\.arousal/));
});

test("the scope draws the port that it was put on, while the cursor goes elsewhere", async () => {
  const { press, screen, renderer } = await sitting();
  await press("o down");
  await eventually(() => {
    renderer.take(0.1);
    expect(screen()).toMatch(/osc\.out.*20 ms.* 1 .*[⠁-⣿].* -1 .*[⠁-⣿]/s);
  });
  expect(await press("]")).toContain("50 ms");
  expect(await press("O")).not.toContain("zoom");
});

test("the terminal is sent only the cells that changed", () => {
  let sent = "";
  const stdout = { columns: 80, rows: 24, write: (text: string) => (sent += text) };
  const row = new RowPainter(termkit.createTerminal({ stdout, appId: "xterm" } as never), 0, 80);
  const paint = (text: string) => {
    sent = "";
    row.paint([[0, text, "cv"]], true);
    return termkit.stripEscapeSequences(sent);
  };
  expect(paint("cutoff 440 Hz")).toHaveLength(80);
  expect(paint("cutoff 440 Hz")).toBe("");
  expect(paint("cutoff 470 Hz")).toBe("7");
});

test("a trace joins the levels of a step", () => {
  const level = (value: number) => [value, value] as const;
  expect(plot([-1, -1, 1, 1].map(level), [-1, 1], 2)).toEqual([" ⡏", "⣀⠇"]);
});

test("a slider marks where a value is set and where it is", () => {
  expect(
    slider(9, 0.25, 0.75)
      .map(([text]) => text)
      .join(""),
  ).toBe("━━●───◆──");
});

test("names that hold markup or escape codes show as text in every view", async () => {
  const id = "^r%s\u001b[2J";
  const { press } = await sitting({
    name: "<b>\u001b]0;x\u0007\u009b",
    modules: { [id]: { type: "SineOsc" }, out: { type: "Output" } },
    cables: [{ from: `${id}.out`, to: "out.in_l" }],
    routings: [{ from: `${id}.out`, to: "out.level" }],
    voices: { [id]: { modules: [id] } },
    pages: [{ name: id, pots: { 1: [{ to: `${id}.frequency`, name: id }] } }],
  });
  for (const keys of ["home", "c", "esc tab", "enter", "esc tab", "tab", "tab", "/"]) {
    const shown = await press(keys);
    expect(shown).toContain("<b>\\u001b]0;x\\u0007");
    expect(shown).toContain("^r%s\\u001b[2J");
    expect(shown.replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
  }
});

test("text of any script is padded and wrapped to the cell", () => {
  const text = fc.string({ unit: "binary", maxLength: 30 });
  fc.assert(
    fc.property(text, fc.integer({ min: 2, max: 40 }), (words, width) => {
      expect(widthOf(pad(words, width))).toBe(width);
      expect(widthOf(padName(words, width))).toBe(width);
      for (const line of wrap(words, width)) expect(widthOf(line)).toBeLessThanOrEqual(width);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("long names that differ only at the end are told apart", async () => {
  const { press } = await sitting({ modules: {} });
  expect(await press("a 'plaits enter a 'plaits enter")).toMatch(/│ plaits_oscillator .*│▸plai\S*lator_2 /s);
});

test("the last of 60 modules is reached, and the keys stay on screen at any size", async () => {
  const modules = Object.fromEntries(Array.from({ length: 60 }, (_, i) => [`gain_${i + 1}`, { type: "Gain" }]));
  const { press, screen } = await sitting({ modules });
  await press("end");
  for (const [width, height] of [
    [56, 14],
    [80, 24],
    [200, 60],
  ]) {
    expect(screen(width, height)).toMatch(/▸gain_60.*enter open.*q quit.*\? help/s);
  }
  expect(screen(30, 8)).toContain("Make the window at least");
});

test("no run of keys breaks it", async () => {
  const { press } = await sitting();
  const keys = "up down down end left right enter enter enter esc esc tab a c c m p g o r x u U + / l ] 1 backspace ?";
  for (const key of fc.sample(fc.constantFrom(...keys.split(" ")), { seed: 1, numRuns: 400 })) {
    expect(await press(key)).toContain("Golem Rack");
  }
});

test("Escape is told from the key that arrives with it", () => {
  expect(keysOf(undefined, { sequence: "\u001bq", name: "q", meta: true })).toEqual(["esc", "q"]);
  expect(keysOf(undefined, { sequence: "\u001b\u001b", name: "escape", meta: true })).toEqual(["esc", "esc"]);
  expect(keysOf(undefined, { sequence: "\u001b[1;2C", name: "right", shift: true })).toEqual(["shift-right"]);
});
