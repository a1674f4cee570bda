import * as v from "valibot";
import { resolveHome } from "../control/files/home.js";
import { conformSettings } from "../control/files/settings.js";
import { inputOf, Renderer, sourceOf } from "../control/render.js";
import { JsonDocument } from "../rack/document.js";
import { seedShape } from "../rack/preset-shape.js";
import { conform, number } from "../rack/shapes.js";
import type { Rack } from "./rack.js";

/** It all stays in memory. `golem render` streams, and has no such limit. */
const MOST_SECONDS = 3600;

export interface RenderOptions {
  seconds: number;
  sampleRate?: number;
  seed?: number;
  /** Outputs to return in place of left and right, as "module.port". */
  taps?: string[];
  /** Samples to drive inputs with, by "module.port". */
  feeds?: Record<string, Float32Array>;
  /** Samples for the audio input: left and right, or one channel for both. */
  input?: Float32Array[];
  /** Commands, each with `at` in seconds. */
  score?: ({ at: number; do: string } & Record<string, unknown>)[];
}

export interface Rendering {
  readonly sampleRate: number;
  readonly channels: Float32Array[];
}

/** Renders a rack offline. The same rack and options always give the same samples. */
export async function render(rack: Rack, options: RenderOptions): Promise<Rendering> {
  const seconds = conform(number(0, MOST_SECONDS), options.seconds, '"seconds"');
  const settings = conformSettings({ sample_rate: options.sampleRate });
  const renderer = await Renderer.create({
    preset: { patch: rack.patch },
    home: resolveHome(),
    settings,
    seed: conform(v.optional(seedShape), options.seed, '"seed"'),
    taps: options.taps,
    feeds: Object.entries(options.feeds ?? {}).map(([port, samples]) => [port, sourceOf(samples)]),
    input: options.input && inputOf(options.input),
    score: options.score && {
      document: new JsonDocument(JSON.stringify(options.score, null, 1), "score"),
      directory: process.cwd(),
    },
  });
  return { sampleRate: settings.sample_rate, channels: renderer.take(seconds) };
}
