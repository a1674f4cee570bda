import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { writePreset } from "../../../src/rack/preset.js";
import { peak } from "../../support/measure.js";
import { player, RACK } from "./player.js";

test("the encoder alone builds a sounding patch from an empty rack, saves it and reloads it", async () => {
  const { instrument, folder, choose, press, turn, leave, spell, agree, wait, sees } = await player();
  const level = () => peak(wait(1.2)[0].slice(-2000));

  press();
  choose("New rack");
  agree();
  expect(instrument.patch.modules.size).toBe(0);
  expect(level()).toBeLessThan(0.001);

  choose("+ Add a module", "oscillators", "SawPulseOsc", "pitch");
  turn(-12);
  expect(sees("C3")).toBe(true);
  press();
  choose("saw", "+ Add a cable", "+ A new Output");
  const built = level();
  expect(built).toBeGreaterThan(0.3);

  for (let screens = 0; screens < 3; screens++) leave();
  choose("Save");
  spell("buzz");
  const saved = writePreset(instrument.patch);
  expect(JSON.parse(fs.readFileSync(path.join(folder, "presets", "buzz.json"), "utf8"))).toMatchObject({
    modules: { saw_pulse_osc: { params: { pitch: 48 } } },
    cables: [{ from: "saw_pulse_osc.saw", to: "output.in_l" }],
  });

  choose("New rack");
  agree();
  expect(level()).toBeLessThan(0.001);
  leave();
  choose("Load", "buzz");
  expect(writePreset(instrument.patch)).toMatchObject(saved);
  expect(level()).toBeCloseTo(built, 1);
});

test("a quick turn goes further than a slow one, a pushed one less far, and each is one step to undo", async () => {
  const { instrument, simulator, go, turn, wait, sees } = await player();
  const moved = (how: () => void) => {
    instrument.execute({ do: "set", to: "amp.gain", value: 0 });
    wait(0.3);
    how();
    return instrument.patch.modules.get("amp").params.gain;
  };
  go("Modules", "amp", "gain");
  const slow = moved(() => turn(10, 2));
  const fine = moved(() => {
    simulator.setButton("enter", true);
    turn(10, 2);
    simulator.setButton("enter", false);
    wait();
  });
  expect(sees("amp.gain")).toBe(true);
  expect(fine).toBeGreaterThan(0);
  expect(fine).toBeLessThan(slow / 5);
  expect(moved(() => turn(10, 0.2))).toBeGreaterThan(4 * slow);

  go("Undo");
  expect(sees("Undid setting amp.gain")).toBe(true);
  expect(instrument.patch.modules.get("amp").params.gain).toBe(0);
  go("Redo");
  expect(instrument.patch.modules.get("amp").params.gain).toBeGreaterThan(4 * slow);
});

test("a cable is offered only the ports that can take it", async () => {
  const additive = { harmonics: { type: "HarmonicGenerator" }, synth: { type: "SpectrumToSignal" } };
  const { instrument, go, press, sees } = await player({ modules: { ...RACK.modules, ...additive } });
  const [spectrum] = instrument.patch.modules.get("harmonics").spec.outputs;
  go("Modules", "harmonics", spectrum.name, "+ Add a cable");
  expect([sees("synth"), sees("amp"), sees("lfo")]).toEqual([true, false, false]);
  press();
  if (instrument.patch.cables.length === 0) press();
  expect(instrument.patch.cables).toMatchObject([{ from: { module: "harmonics" }, to: { module: "synth" } }]);
});

test("a cable that closes a loop is made a feedback cable, and can be changed and removed", async () => {
  const { instrument, go, choose, press, turn, sees } = await player();
  go("Cables", "+ Add a cable", "amp.out", "amp", "in");
  expect(instrument.patch.cables[2]).toMatchObject({ to: { module: "amp", port: "in" }, feedback: true });

  turn(100);
  press();
  choose("attenuation");
  turn(-50);
  press();
  choose("function");
  turn(2);
  press();
  expect(instrument.patch.cables[2]).toMatchObject({ attenuation: 0.5, function: "add", feedback: true });

  choose("feedback");
  expect(sees("Problem")).toBe(true);
  press();
  choose("Remove");
  expect(instrument.patch.cables).toHaveLength(2);
  expect(sees("Cables")).toBe(true);
});

test("a routing is made and removed, and its target shows both its base and its modulated value", async () => {
  const { instrument, go, choose, point, hold, turn, wait, sees } = await player({
    ...RACK,
    modules: { ...RACK.modules, xy: { type: "XY", params: { x: 1 } } },
  });
  go("Modules", "osc");
  point("frequency");
  hold();
  choose("+ Add a routing", "xy", "x", "depth");
  turn(-5);
  expect(instrument.patch.routings).toMatchObject([{ from: { port: "x" }, to: { port: "frequency" }, depth: 0.15 }]);

  go("Modules", "osc", "frequency");
  wait();
  const now = instrument.engine.valueAt({ module: "osc", port: "frequency" }, "input");
  expect(now).toBeGreaterThan(300);
  expect(sees("220 Hz")).toBe(true);
  expect(sees(now < 1000 ? `now ${Math.round(now)} Hz` : `now ${Number((now / 1000).toFixed(2))} kHz`)).toBe(true);

  go("Routings", "> osc.frequency", "Remove");
  expect(instrument.patch.routings).toEqual([]);
});

test("a pot is mapped on a new page, and then plays", async () => {
  const { instrument, simulator, go, choose, press, turn, spell, wait } = await player();
  go("Pot pages", "+ Add a page", "Name");
  spell("fx");
  choose("Pot 3", "amp.gain", "right end");
  const { max } = instrument.patch.pages[2].pots[3][0];
  turn(-5);
  turn(-5);
  press();
  instrument.undo();
  expect(instrument.patch.pages[2].pots[3][0].max).toBe(max);
  choose("Invert");
  expect(instrument.patch.pages[2]).toMatchObject({ name: "fx", pots: { 3: [{ min: max }] } });

  simulator.setPot(3, 1);
  wait(0.3);
  expect(instrument.patch.modules.get("amp").params.gain).toBe(instrument.patch.pages[2].pots[3][0].max);
});

test("a voice group is made, changed and dissolved", async () => {
  const { instrument, go, choose, press, turn } = await player();
  go("Voice groups", "+ Add a group");
  press();
  choose("osc", "amp");
  press("back");
  choose("voice", "count");
  turn(-4);
  press();
  expect(instrument.patch.voices.get("voice")).toMatchObject({ modules: ["osc", "amp"], count: 4 });
  choose("Ungroup");
  expect(instrument.patch.voices.size).toBe(0);
});

test("removing a module asks first", async () => {
  const { instrument, go, choose, press, agree, sees } = await player();
  go("Modules", "lfo", "Remove");
  press();
  expect(instrument.patch.modules.has("lfo")).toBe(true);
  choose("Remove");
  agree();
  expect(instrument.patch.modules.has("lfo")).toBe(false);
  expect(sees("+ Add a module")).toBe(true);
});

test("saving under a name that is taken asks first, and what it replaced can be restored", async () => {
  const { instrument, go, spell, press, agree, point, hold, choose, sees } = await player();
  const storedGain = () => instrument.presets.open("a").patch.modules.get("amp").params.gain;
  instrument.execute({ do: "save", name: "a" });
  instrument.execute({ do: "set", to: "amp.gain", value: 0.25 });
  go("Save as");
  expect(sees("a 2")).toBe(true);
  spell("a");
  press();
  expect(storedGain()).toBe(0.5);
  go("Save as");
  spell("a");
  agree();
  expect(storedGain()).toBe(0.25);

  go("Load");
  point("a");
  hold();
  choose("Restore previous version");
  agree();
  expect(storedGain()).toBe(0.5);
});

test("a choice in a module's config is set", async () => {
  const { go, instrument } = await player({ modules: { env: { type: "EnvelopeEngine" } } });
  go("Modules", "env", "loop_mode", "pingpong");
  expect(instrument.patch.modules.get("env")?.config).toEqual({ loop_mode: 2 });
});
