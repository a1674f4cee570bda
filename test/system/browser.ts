// The panel of a real `golem run`, in the Chromium that is on the PATH.
import fs from "node:fs";
import path from "node:path";
import { type Browser, chromium, type Locator, type Page } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { scratchFolder } from "../support/rack.js";
import { running } from "../support/running.js";

const OFFLINE = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];

function findChromium() {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const found = ["chromium", "chromium-browser"]
    .flatMap((name) => folders.map((folder) => path.join(folder, name)))
    .find(fs.existsSync);
  if (!found) throw new Error("These tests need chromium on the PATH.");
  return found;
}

let browser: Browser;
beforeAll(async () => {
  browser = await chromium.launch({ executablePath: findChromium(), args: OFFLINE });
}, 60_000);
afterAll(() => browser?.close());

export function presetFile(preset: object) {
  const file = path.join(scratchFolder(), "start.json");
  fs.writeFileSync(file, JSON.stringify(preset));
  return file;
}

/** The test fails if the page throws, breaks its security policy, or asks anything of another address. */
export async function panel(preset: object, view = "panel") {
  const instrument = await running([presetFile(preset)]);
  const address = /The panel is at (http:\S+\/)/.exec(instrument.output())?.[1] as string;
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  const faults: string[] = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => /Security Policy/.test(message.text()) && faults.push(message.text()));
  page.on("request", (request) => request.url().startsWith(address) || faults.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(`${address}#${view}`);
  await page.locator("main:not([inert])").waitFor();
  const rack = async () => (await instrument.send({ do: "rack" })).rack;
  const level = async () => (await instrument.status()).peaks[0];
  const button = (name: string) => page.getByRole("button", { name, exact: true });
  return { ...instrument, address, page, rack, level, button };
}

/** Presses on something, and moves by some pixels or onto something else. The button stays down. */
export async function pull(page: Page, from: Locator, to: Locator | { x: number; y: number }) {
  await from.hover();
  await page.mouse.down();
  const centre = async (of: Locator) => {
    const { x, y, width, height } = await of.boundingBox();
    return { x: x + width / 2, y: y + height / 2 };
  };
  const start = await centre(from);
  const end = "x" in to ? { x: start.x + to.x, y: start.y + to.y } : await centre(to);
  await page.mouse.move(end.x, end.y, { steps: 6 });
}

export async function drag(...how: Parameters<typeof pull>) {
  await pull(...how);
  await how[0].mouse.up();
}
