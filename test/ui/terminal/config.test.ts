import { expect, test } from "vitest";
import { pull } from "../../support/rack.js";
import { sitting } from "./sitting.js";

const RACK = {
  modules: {
    env: { type: "EnvelopeEngine" },
    body: { type: "FormantBody", params: { f1_freq: 900 } },
    osc: { type: "PlaitsOscillator" },
    out: { type: "Output" },
  },
  cables: [{ from: "osc.out", to: "out.in_l" }],
  pages: [{ pots: { 1: [{ to: "body.f2_freq" }] } }],
};

test("a choice and a drawn curve are set, cleared and undone", async () => {
  const { press, editor, instrument } = await sitting(RACK);
  const config = () => instrument.patch.modules.get("env")?.config;
  await press("/ 'env enter enter end enter 'ping enter up up enter");
  for (const key of [..."0 1, 0,5", "enter"]) await editor.press(key);
  expect(config()).toEqual({ loop_mode: 2, envelope_library: [0, 1, 0.5] });
  await press("backspace");
  expect(config()).toEqual({ loop_mode: 2 });
  expect(await press("u")).toContain("Undid configuring env");
  expect(config()?.envelope_library).toEqual([0, 1, 0.5]);
});

test("a range is widened, and what is patched stays and sounds", async () => {
  const { link, instrument, renderer } = await sitting(RACK);
  const { cables, pages } = instrument.patch;
  await link.execute({ do: "configure", id: "body", setting: "f1_freq_max", value: "2k" });
  await link.execute({ do: "set", to: "body.f1_freq", value: 1500 });
  await link.execute({ do: "configure", id: "osc", setting: "bank", value: null });
  expect(instrument.patch).toMatchObject({ cables, pages });
  expect(Math.max(...(await pull(renderer, 0.2))[0])).toBeGreaterThan(0.1);
});

test.each([
  ["body", "f1_freq_max", 800, "f1_freq"],
  ["body", "f2_freq_max", 2000, "f2_freq"],
  ["osc", "bank", "absent.syx", "no such file"],
  ["osc", "bnak", null, "has no setting"],
])("%s.%s = %s is refused, and changes nothing", async (id, setting, value, reason) => {
  const { link, instrument } = await sitting(RACK);
  const before = instrument.patch;
  await expect(link.execute({ do: "configure", id, setting, value })).rejects.toThrow(reason);
  expect(instrument.patch).toBe(before);
});
