// Renders racks for tests, in this process, through the same code as `golem render`.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { onTestFinished } from "vitest";
import { DEFAULT_SETTINGS } from "../../src/control/files/settings.js";
import { Renderer, sourceOf } from "../../src/control/render.js";
import { moduleLibrary } from "../../src/engine/catalog.js";
import { JsonDocument } from "../../src/rack/document.js";
import { findType } from "../../src/rack/library.js";
import { readPreset } from "../../src/rack/preset.js";

export const RATE = 48000;

export interface Take {
  seconds?: number;
  rate?: number;
  seed?: number;
  taps?: string[];
  feeds?: Record<string, Float32Array>;
  score?: object[];
  /** The home folder, and what the score's paths are relative to. */
  folder?: string;
}

export const patchOf = (preset: object) => readPreset(preset, moduleLibrary());

/** A folder that is removed when the test ends. */
export function scratchFolder() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "golem-"));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A renderer, for tests that act on its `instrument` between calls of `pull`. */
export function start(
  preset: object,
  { rate = RATE, seed, taps, feeds = {}, score, folder = "/nonexistent" }: Take = {},
) {
  return Renderer.create({
    preset: { patch: patchOf(preset) },
    home: folder,
    settings: { ...DEFAULT_SETTINGS, sample_rate: rate },
    seed,
    taps,
    feeds: Object.entries(feeds).map(([port, samples]) => [port, sourceOf(samples)]),
    score: score && { document: new JsonDocument(JSON.stringify(score), "score.json"), directory: folder },
  });
}

/** The renderer's next seconds, one array a channel. */
export const pull = (renderer: Renderer, seconds: number) => renderer.take(seconds);

/** The taps, or else left and right. */
export async function render(preset: object, take: Take = {}) {
  return pull(await start(preset, take), take.seconds ?? 1);
}

export interface Solo extends Omit<Take, "taps"> {
  params?: object;
  config?: object;
  state?: object;
  /** Default: all of them. */
  outputs?: string[];
}

/** One module by itself, with the id "m". Feeds and the result are by port name. */
export async function solo(type: string, { params, config, state, outputs, feeds = {}, ...take }: Solo = {}) {
  const names = outputs ?? findType(moduleLibrary(), type).outputs.map(({ name }) => name);
  const channels = await render(
    { modules: { m: { type, params, config, state } } },
    {
      ...take,
      taps: names.map((name) => `m.${name}`),
      feeds: Object.fromEntries(Object.entries(feeds).map(([port, samples]) => [`m.${port}`, samples])),
    },
  );
  return Object.fromEntries(names.map((name, c) => [name, channels[c]]));
}
