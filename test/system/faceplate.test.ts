import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { steepest, strongest } from "../support/measure.js";
import { eventually, running } from "../support/running.js";
import { drag, panel, presetFile } from "./browser.js";

const TONE = {
  name: "tone",
  modules: { osc: { type: "SineOsc", params: { frequency: 440 } }, out: { type: "Output", params: { level: 0.2 } } },
  cables: [{ from: "osc.out", to: "out.in_l" }],
  pages: [{ pots: { 1: [{ name: "Loud", to: "out.level", min: 0, max: 0.4 }] } }],
};

test("dragging a knob changes the sound through the ADC's driver", async () => {
  const { page, send, level } = await panel(TONE);
  const knob = page.getByRole("slider", { name: "Pot 1" });
  await page.locator(".pot", { hasText: "Loud" }).waitFor();
  await eventually(async () => expect(await level()).toBeCloseTo(0.2, 2));
  await drag(page, knob, { x: 0, y: -110 });
  await eventually(async () => expect(await level()).toBeCloseTo(0.4, 2));

  // A converter that is pulled out reads zero, wherever the knob stands.
  await send({ do: "plug", chip: "pots", plugged: false });
  await eventually(async () => expect(await level()).toBeCloseTo(0, 2));
  expect(await knob.getAttribute("aria-valuenow")).toBe("1");
});

test("a board that is said to be real has its controls shown, and not moved", async () => {
  const { page, send, button } = await panel(TONE);
  await page.route("**/setup.json", async (route) => {
    const setup = await (await route.fetch()).json();
    await route.fulfill({ json: { ...setup, board: { ...setup.board, simulated: false } } });
  });
  await page.reload();
  await page.getByText("only hands can move").waitFor();
  const knob = page.getByRole("slider", { name: "Pot 2" });
  await send({ do: "pot", index: 2, value: 0.25 });
  await eventually(async () => expect(await knob.getAttribute("aria-valuenow")).toBe("0.25"));
  await knob.press("End");
  expect(await knob.getAttribute("aria-valuenow")).toBe("0.25");
  expect(await button("Encoder").isDisabled()).toBe(true);
});

test("the encoder loads a preset through the menu, by mouse and keys", async () => {
  const { page, home, send, status, button } = await panel(TONE);
  fs.mkdirSync(path.join(home, "presets"), { recursive: true });
  for (const name of ["aa", "ab", "ac"])
    fs.writeFileSync(path.join(home, "presets", `${name}.json`), JSON.stringify({ ...TONE, name }));
  await send({ do: "load", preset: "aa" });
  const litPixels = () =>
    page.getByRole("img", { name: "The screen" }).evaluate((canvas: HTMLCanvasElement) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      return data.filter((alpha, i) => i % 4 === 3 && alpha > 0).length;
    });
  await eventually(async () => expect(await litPixels()).toBeGreaterThan(100));

  await button("Encoder").click();
  await page.keyboard.press("Enter");
  await page.keyboard.press("ArrowRight");
  await button("Encoder").click();
  await eventually(async () => expect((await status()).preset).toBe("ab"));
  await page.getByRole("heading", { name: "ab", exact: true }).waitFor();
});

test("CV sources and gates reach the jacks", async () => {
  const { page, send, button } = await panel(TONE);
  const jacks = async () => (await send({ do: "jacks" })).jacks;
  await drag(page, page.getByRole("slider", { name: "CV 1 volts" }), { x: 0, y: -40 });
  await eventually(async () => expect((await jacks()).cv_in[0]).toBeCloseTo(2, 1));
  await page.getByLabel("CV 2 source").selectOption("square");
  for (const volts of [1, -1]) await eventually(async () => expect((await jacks()).cv_in[1]).toBeCloseTo(volts, 1));
  await button("Gate 1").click();
  await page.getByLabel("Gate 2 source").selectOption("clock");
  await eventually(async () => expect((await jacks()).gate_in_pulses[1]).toBeGreaterThan(1));
  expect(await jacks()).toMatchObject({ gate_in: { 0: false }, gate_in_pulses: { 0: 1 } });
});

test("the keys play, and no note outlasts the window's focus or the page", async () => {
  const { page, level, rack, button } = await panel({
    modules: { ...TONE.modules, keys: { type: "MidiIn" }, vca: { type: "VCA" } },
    cables: [
      { from: "osc.out", to: "vca.in" },
      { from: "keys.gate", to: "vca.cv" },
      { from: "vca.out", to: "out.in_l" },
    ],
  });
  const sounds = (expected: number) => eventually(async () => expect(await level()).toBeCloseTo(expected, 2));
  await button("Add an XY module").click();
  await page.getByLabel("XY pad").hover();
  await drag(page, page.getByLabel("XY pad"), { x: 200, y: -200 });
  await eventually(async () => expect((await rack()).modules.xy.params).toEqual({ x: 1, y: 1 }));

  await page.keyboard.down("a");
  await sounds(0.2);
  await page.evaluate(() => window.dispatchEvent(new Event("blur")));
  await sounds(0);
  await page.locator('[data-note="61"]').hover();
  await page.mouse.down();
  await sounds(0.2);
  await page.close();
  await sounds(0);
});

test("Listen plays the sound in the browser, without a click", async () => {
  const { page, button } = await panel(TONE);
  await page.evaluate(() => {
    const { connect } = AudioNode.prototype;
    AudioNode.prototype.connect = function (to) {
      if (to instanceof AudioDestinationNode)
        window.ear = connect.call(this, new AnalyserNode(to.context, { fftSize: 32768 }));
      return connect.call(this, to);
    };
  });
  await button("Listen").click();
  await eventually(async () => {
    const heard = Float32Array.from(
      await page.evaluate(() => {
        const samples = new Float32Array(32768);
        window.ear.getFloatTimeDomainData(samples);
        return [...samples];
      }),
    );
    const { hz, amplitude } = strongest(heard);
    expect(Math.abs(hz - 440)).toBeLessThan(1);
    expect(amplitude).toBeCloseTo(0.2, 2);
    expect(steepest(heard)).toBeLessThan(1.1 * 0.2 * ((2 * Math.PI * 440) / 48000));
  });
});

test("the page finds the instrument again after a restart", async () => {
  const { page, address, stop } = await panel(TONE);
  await stop();
  await page.getByText("connection to the instrument is lost").waitFor();
  await running([presetFile({ ...TONE, name: "again" })], { port: new URL(address).port });
  await page.getByRole("heading", { name: "again" }).waitFor();
  await page.locator("main:not([inert])").waitFor();
});
