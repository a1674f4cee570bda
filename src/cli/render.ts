import path from "node:path";
import { setImmediate } from "node:timers/promises";
import { resolveHome } from "../control/files/home.js";
import { readDocument, withFile } from "../control/files/io.js";
import { PresetStore } from "../control/files/preset-store.js";
import { readSettings } from "../control/files/settings.js";
import { Renderer, type SampleSource } from "../control/render.js";
import { compileDsp, DEFAULT_SAMPLE_RATE } from "../engine/dsp.js";
import { WavReader } from "../engine/wav/reader.js";
import { resample } from "../engine/wav/resampler.js";
import { mostWavFrames, type WavBits, WavWriter } from "../engine/wav/writer.js";
import { printable, quote } from "../rack/names.js";
import { UserError } from "../rack/problems.js";
import type { HomeOption } from "./options.js";
import { warn } from "./output.js";

export interface RenderOptions extends HomeOption {
  output: string;
  seconds?: number;
  bits: string;
  rate?: number;
  seed?: number;
  score?: string;
  midi?: string;
  tap?: string[];
  feed?: string[];
  input?: string;
}

/** How often the render stops to draw its bar and to hear Ctrl-C. */
const BREATH_MS = 100;
const DEFAULT_SECONDS = 10;
/** Left after a MIDI file, for its last notes to die away. */
const TAIL_SECONDS = 4;

function refuseIfOutput(file: string, output: string): void {
  if (path.resolve(file) === path.resolve(output)) {
    throw new UserError(`${printable(file)}: This is both a source and the output. Render to another file.`);
  }
}

function openChannel(file: string, channel: number, sampleRate: number, output: string): SampleSource {
  refuseIfOutput(file, output);
  const reader = withFile(file, "read", () => new WavReader(file, channel));
  if (reader.cutShort && channel === 0) {
    warn(`${printable(file)}: The file is cut short. Its first ${reader.frames} samples are used.`);
  }
  return resample((block) => reader.read(block), reader.sampleRate, sampleRate);
}

function openFeed(feed: string, sampleRate: number, output: string): [string, SampleSource] {
  const [, port, file] = /^([^=]+)=(.+)$/s.exec(feed) ?? [];
  if (!port || !file) throw new UserError(`--feed ${quote(feed)} needs a port and a file, like filter.in=drums.wav.`);
  return [port, openChannel(file, 0, sampleRate, output)];
}

function openInput(file: string, sampleRate: number, output: string): [SampleSource, SampleSource] {
  return [openChannel(file, 0, sampleRate, output), openChannel(file, 1, sampleRate, output)];
}

async function progressBar(seconds: number): Promise<{ update(seconds: number): void; stop(): void } | undefined> {
  if (!process.stderr.isTTY) return undefined;
  const { SingleBar, Presets } = await import("cli-progress");
  const format = "{bar} {percentage}% | {value} of {total} s | {eta_formatted} left";
  const bar = new SingleBar({ format, clearOnComplete: true, barsize: 30 }, Presets.shades_classic);
  bar.start(Math.ceil(seconds), 0);
  return { update: (done) => bar.update(Math.floor(done)), stop: () => bar.stop() };
}

/** Ctrl-C ends it early, with a file that is whole. */
async function stream(renderer: Renderer, writer: WavWriter, frames: number, file: string): Promise<void> {
  const { sampleRate } = renderer.instrument.engine;
  const bar = await progressBar(frames / sampleRate);
  let interrupted = false;
  process.once("SIGINT", () => {
    interrupted = true;
    process.exitCode = 130;
  });
  try {
    for (let breath = performance.now(); writer.frames < frames && !interrupted; ) {
      const chunk = renderer.next(frames - writer.frames);
      withFile(file, "write", () => writer.write(chunk));
      if (performance.now() - breath < BREATH_MS) continue;
      bar?.update(writer.frames / sampleRate);
      await setImmediate();
      breath = performance.now();
    }
  } finally {
    bar?.stop();
    withFile(file, "write", () => writer.close());
  }
}

export async function render(name: string, options: RenderOptions): Promise<void> {
  void compileDsp();
  const { output, score, midi, rate: sampleRate = DEFAULT_SAMPLE_RATE } = options;
  const home = resolveHome(options.home);
  const settings = { ...readSettings(home), sample_rate: sampleRate };
  const preset = new PresetStore(home, settings.limits).open(name, ".");
  preset.warnings.forEach(warn);
  const listens = [...preset.patch.modules.values()].some(({ spec }) => spec.type === "AudioIn");
  if (options.input !== undefined && !listens && score === undefined) {
    warn(`${quote(name)} has no AudioIn, so --input is not heard. Add one, or use --feed.`);
  }
  for (const source of [preset.file, score, midi]) if (source !== undefined) refuseIfOutput(source, output);
  const song =
    midi === undefined ? undefined : (await import("../control/midi/song.js")).readSong(midi, settings.limits);
  const seconds = options.seconds ?? (song ? song.seconds + TAIL_SECONDS : DEFAULT_SECONDS);
  if (song && score === undefined && ![...preset.patch.modules.values()].some(({ spec }) => spec.family === "midi")) {
    warn(`${quote(name)} has no MidiIn, so --midi is not heard. Add one, or try the preset "poly".`);
  }

  const renderer = await Renderer.create({
    preset,
    home,
    settings,
    seed: options.seed,
    taps: options.tap,
    feeds: options.feed?.map((feed) => openFeed(feed, sampleRate, output)),
    input: options.input === undefined ? undefined : openInput(options.input, sampleRate, output),
    score:
      score === undefined
        ? undefined
        : { document: readDocument(score, settings.limits), directory: path.dirname(path.resolve(score)) },
    song,
    onWarning: warn,
  });
  if (renderer.willDo("turn", "press")) (await import("../ui/menu/start.js")).attachMenu(renderer);

  const format = { channels: renderer.channelCount, sampleRate, bits: Number(options.bits) as WavBits };
  const frames = Math.round(seconds * sampleRate);
  if (frames > mostWavFrames(format)) {
    const most = Math.floor(mostWavFrames(format) / sampleRate);
    throw new UserError(
      `${printable(output)}: A WAV file holds 4 GB, which is ${most} s of this. Ask for less, or fewer bits.`,
    );
  }
  await stream(
    renderer,
    withFile(output, "write", () => new WavWriter(output, format, frames)),
    frames,
    output,
  );

  const faulty = renderer.instrument.engine.faultyModules();
  if (faulty.length > 0) warn(`${faulty.map(quote).join(", ")} put out a non-finite value and had to be reset.`);
}
