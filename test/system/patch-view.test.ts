import fs from "node:fs";
import path from "node:path";
import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { WavReader } from "../../src/engine/wav/reader.js";
import { golem } from "../support/cli.js";
import { strongest } from "../support/measure.js";
import { eventually } from "../support/running.js";
import { drag, panel, pull } from "./browser.js";

const RACK = {
  name: "three",
  modules: {
    lfo: { type: "LFO" },
    osc: { type: "SineOsc", params: { frequency: 200 } },
    vca: { type: "VCA" },
    clock: { type: "Clock" },
    out: { type: "Output", params: { level: 0.4 } },
  },
  cables: [
    { from: "osc.out", to: "vca.in" },
    { from: "vca.out", to: "out.in_l" },
  ],
};

const row = (page: Page, port: string) => page.locator(`[data-port="${port}"]`);
const jack = (page: Page, port: string) => row(page, port).locator(".react-flow__handle");

async function type(page: Page, label: string, text: string) {
  await page.getByRole("textbox", { name: label, exact: true }).fill(text);
  await page.keyboard.press("Enter");
}

test("a patch is built from an empty rack, sounds, is saved, and the file renders", async () => {
  const { page, home, level, button } = await panel(RACK);
  await button("New").click();
  await button("Choose a module").click();
  await type(page, "Search", "sine");
  await type(page, "frequency value", "A3");
  await button("Add an Output").click();
  await page.getByText("Drag a cable").waitFor();
  await drag(page, page.locator(".port.output .react-flow__handle"), jack(page, "output.in_l"));
  await eventually(async () => expect(await level()).toBeCloseTo(0.5, 1));
  await button("Save").click();
  await type(page, "Name", "first");
  await page.getByText(/^Saved/).waitFor();

  const wav = path.join(home, "first.wav");
  expect(golem(["render", path.join(home, "presets", "first.json"), "-o", wav, "--seconds", 1]).status).toBe(0);
  const reader = new WavReader(wav);
  const left = new Float32Array(reader.frames);
  reader.read(left);
  reader.close();
  expect(strongest(left)).toEqual({ hz: expect.closeTo(220, 0), amplitude: expect.closeTo(0.5, 1) });
});

test("jacks that do not fit are dimmed and say why, and a loop becomes feedback", async () => {
  const { page, rack } = await panel(RACK, "patch");
  await pull(page, jack(page, "osc.out"), jack(page, "clock.reset"));
  await page.getByText("Put a Comparator between them").waitFor();
  const opacity = (port: string) => row(page, port).evaluate((element) => Number(getComputedStyle(element).opacity));
  expect(await opacity("clock.reset")).toBeLessThan(0.5);
  expect(await opacity("out.in_r")).toBe(1);
  await page.mouse.up();
  await page.locator(".toasts").getByText("Put a Comparator between them").waitFor();
  expect((await rack()).cables).toEqual(RACK.cables);

  await jack(page, "osc.out").click();
  expect(await opacity("clock.reset")).toBeLessThan(0.5);
  await page.keyboard.press("Escape");
  await eventually(async () => expect(await opacity("clock.reset")).toBe(1));

  await jack(page, "vca.out").click();
  await jack(page, "osc.frequency").click();
  await eventually(async () =>
    expect((await rack()).cables[2]).toEqual({ from: "vca.out", to: "osc.frequency", feedback: true }),
  );
});

test("cables, routings, pots and voice groups are edited, and undone", async () => {
  const { page, rack, send, button } = await panel(RACK, "patch");
  const becomes = (part: object) => eventually(async () => expect(await rack()).toMatchObject(part));
  const choose = async (list: string, label: string) => {
    await page.getByLabel(list).focus();
    await page.getByLabel(list).selectOption({ label });
  };
  await page.getByLabel("cable from osc.out to vca.in").click({ force: true });
  await page.getByText(/^max (1|0\.99\d)$/).waitFor();
  await type(page, "attenuation value", "50%");
  await becomes({ cables: [{ attenuation: 0.5 }, {}] });
  await page.getByRole("combobox", { name: "function" }).selectOption("multiply");
  await becomes({ cables: [{ attenuation: 0.5, function: "multiply" }, {}] });

  await button("Drag routings").click();
  await drag(page, jack(page, "lfo.out"), row(page, "osc.frequency"));
  await type(page, "depth value", "-0,1");
  await becomes({ routings: [{ from: "lfo.out", to: "osc.frequency", depth: -0.1 }] });
  const values = row(page, "osc.frequency").locator("output");
  await eventually(async () => expect(await values.textContent()).toMatch(/^200 Hz(?!200 Hz)[\d.]+ Hz$/));

  await row(page, "osc.frequency").getByRole("button").click();
  await choose("Put on a pot…", "Pot 3 — free");
  await becomes({ pages: [{ pots: { 3: [{ to: "osc.frequency" }] } }] });
  await page.getByRole("tab", { name: "Voices" }).click();
  await choose("Start it with…", "osc — SineOsc");
  await page.getByText("has no MidiIn").waitFor();
  await becomes({ voices: { voice: { modules: ["osc"] } } });

  await send({ do: "remove", id: "clock" });
  await row(page, "clock.out").waitFor({ state: "detached" });
  await button("Undo").click();
  await row(page, "clock.out").waitFor();
  await page.getByText("Undid removing clock.").waitFor();
  await drag(page, page.getByRole("slider", { name: "out.level" }), { x: 0, y: 300 });
  await becomes({ modules: { out: { params: { level: 0 } } } });
});

test("an upload's fault names its line, markup shows as text, and the rack downloads", async () => {
  const { page, rack, button } = await panel(RACK, "patch");
  const upload = async (text: string) => {
    await button("Presets").click();
    await page
      .locator("input[type=file]")
      .setInputFiles({ name: "mine.json", mimeType: "text/plain", buffer: Buffer.from(text) });
  };
  await upload('{"modules": {\n"<b>a</b>": {"type": "SineOsc", "params": {"frequncy": 1}}}}');
  await page.getByRole("alert").getByText('mine.json:2: "<b>a</b>" has no parameter').waitFor();
  await button("Dismiss").click();

  const [name, id] = ["<img src=x onerror=alert(1)>\u001b[2J", `<marquee>"'\\]</marquee>`];
  await upload(JSON.stringify({ name, modules: { [id]: { type: "SineOsc" }, out: { type: "Output" } } }));
  await page.locator("h1").getByText("<img src=x onerror=alert(1)>\\u001b[2J").waitFor();
  await page.locator(".module header").getByText(id).waitFor();
  await drag(page, page.locator(".port.output .react-flow__handle"), jack(page, "out.in_l"));
  await eventually(async () => expect((await rack()).cables).toEqual([{ from: `${id}.out`, to: "out.in_l" }]));
  expect(await page.locator("img, marquee").count()).toBe(0);

  await button("Presets").click();
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByText("Download this rack").click()]);
  expect(JSON.parse(fs.readFileSync(await download.path(), "utf8"))).toMatchObject(await rack());
});

test("the list of presets starts with one's own, and finds the factory's by their descriptions", async () => {
  const { page, rack, send, button } = await panel(RACK, "patch");
  await send({ do: "save", name: "zither" });
  await button("Presets").click();
  await page.getByText("Wind chimes").waitFor();
  expect(await page.locator("dialog .list b").first().textContent()).toBe("zither");
  await type(page, "Search", "chimes");
  await eventually(async () => expect((await rack()).name).toBe("bells"));
});

test("Listen stays on the header's first line, and no label is clipped, at any width", async () => {
  const { page, button } = await panel(RACK, "patch");
  for (const width of [390, 600, 700, 770, 820, 870, 1000]) {
    await page.setViewportSize({ width, height: 700 });
    const { x, y, width: own } = await button("Listen").boundingBox();
    expect({ width, top: y < 20, inside: x + own <= width }).toEqual({ width, top: true, inside: true });
    expect(await button("Presets").evaluate((label) => label.scrollWidth - label.clientWidth)).toBe(0);
  }
});

test("a module's config is chosen and typed", async () => {
  const { page, rack } = await panel({ modules: { env: { type: "EnvelopeEngine" } } }, "patch");
  await page.locator(".module header").click();
  await page.getByLabel("loop_mode").selectOption("loop");
  await type(page, "envelope_library", "0 1 0.5");
  await eventually(async () =>
    expect((await rack()).modules.env.config).toEqual({ loop_mode: "loop", envelope_library: [0, 1, 0.5] }),
  );
});
