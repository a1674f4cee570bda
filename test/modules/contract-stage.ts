// Ways to drive a module of which nothing is known but its declarations.
import { MidiOutput } from "../../src/engine/midi-output.js";
import { type ModuleSpec, valueAt } from "../../src/rack/module-spec.js";
import { pull, RATE, start } from "../support/rack.js";
import { seeded, signal } from "../support/signals.js";

type Feeds = Record<string, Float32Array>;

/** The defaults, and then each other choice of each parameter that has some. */
export function variants({ inputs }: ModuleSpec): Record<string, number>[] {
  const others = inputs.flatMap(({ name, choices = [], default: initial }) =>
    [...choices.keys()].filter((index) => index !== initial).map((index) => ({ [name]: index })),
  );
  return [{}, ...others];
}

/** Something musical for every input but the CV inputs that are controls rather than signals. */
export function stimulus({ inputs }: ModuleSpec, seconds: number, repeats = 1): Feeds {
  const length = Math.round(seconds * RATE);
  const feeds = inputs.flatMap(({ name, type, open, param, min, max }, n) => {
    if (type === "cv" && (param || !open)) return [];
    const random = seeded(n + 1);
    const period = 1900 + 1130 * n;
    const once = signal(seconds, (t, i) => {
      if (type === "gate") return Number((i + period - 100) % period < period / 2);
      if (type !== "audio") return min + (max - min) * (0.5 + 0.5 * Math.sin(2 * Math.PI * (3 + n) * t));
      return 0.5 * (((t * (110 + 30 * n)) % 1) - 0.5) + 0.3 * (random() - 0.5);
    });
    return [[name, signal(seconds * repeats, (_, i) => once[i % length])]];
  });
  return Object.fromEntries(feeds);
}

/** A second in which each input that is not `fixed` first jumps between its ends, and then is noise over its range. */
export function abuse({ inputs }: ModuleSpec, fixed: object): Feeds {
  const free = inputs.filter(({ name }) => !(name in fixed));
  const feeds = free.map(({ name, min, max }, n) => {
    const random = seeded(77 + n);
    let held = max;
    const samples = signal(1, (t) => {
      if (t > 0.7) return min + (max - min) * random();
      if (random() < 1 / 1500) held = held === max ? min : max;
      return held;
    });
    return [name, samples];
  });
  return Object.fromEntries(feeds);
}

/** Situations in which to try a parameter: some only matter in one mode, beside another, or with a gate unpatched. */
export function* contexts(spec: ModuleSpec) {
  const all = stimulus(spec, 1);
  const gates = spec.inputs.filter(({ type }) => type === "gate").map(({ name }) => name);
  const keeping = (gate?: string) =>
    Object.fromEntries(Object.entries(all).filter(([name]) => name === gate || !gates.includes(name)));
  const knobs = spec.inputs.filter(({ type, stepped }) => type === "cv" && !stepped);
  const turned = Object.fromEntries(knobs.map((input) => [input.name, valueAt(input, 0.65)]));
  yield { params: {}, feeds: all };
  // A glide or a smoothing time shows only while something else moves.
  yield { params: {}, feeds: abuse(spec, {}) };
  for (const params of variants(spec)) {
    for (const feeds of [all, keeping(), ...gates.map(keeping)]) {
      yield { params, feeds };
      yield { params: { ...turned, ...params }, feeds };
    }
  }
}

/** Few enough that their plain sum is within the bound on audio. */
const STAGED_HARMONICS = 12;

/**
 * The module in a rack, with its outputs tapped. A spectrum input that has a feed gets a drifting spectrum, whose
 * number of harmonics the feed moves; a spectrum output is heard through oscillators.
 */
export function stage(spec: ModuleSpec, { params, state, feeds }: { params: object; state?: object; feeds: Feeds }) {
  const modules: Record<string, object> = { m: { type: spec.type, params, state } };
  const cables: object[] = [];
  const taps = spec.outputs.map(({ name, type }) => {
    if (type !== "spectrum") return `m.${name}`;
    modules[name] = { type: "SpectrumToSignal" };
    cables.push({ from: `m.${name}`, to: `${name}.spectrum_in` });
    return `${name}.signal_out`;
  });
  const fed = Object.entries(feeds).map(([port, samples]) => {
    if (spec.inputs.find(({ name }) => name === port)?.type !== "spectrum") return [`m.${port}`, samples];
    modules[port] = { type: "HarmonicGenerator" };
    modules.wander = { type: "DriftEngine" };
    cables.push({ from: "wander.drift_out", to: `${port}.drift` }, { from: `${port}.spectrum`, to: `m.${port}` });
    return [`${port}.num_harmonics`, samples.map((x) => 1 + (STAGED_HARMONICS - 1) * x)];
  });
  return start({ modules, cables }, { taps, feeds: Object.fromEntries(fed) });
}

const MIDI_PHRASE = [
  [0x90, 60, 100],
  [0xe0, 0, 96],
  [0xd0, 80],
  [0x90, 67, 40],
  [0x80, 67, 0],
  [0x80, 60, 0],
  [0xb0, 0, 30],
  [0xb0, 1, 90],
  [0x90, 25, 100],
  [0x80, 25, 0],
  ...Array.from({ length: 10 }, () => [0xf8]),
];

/** All that a second of it shows to the world: its outputs, or else the master, the output jacks and MIDI. */
export async function listen(spec: ModuleSpec, setup: Parameters<typeof stage>[1]) {
  const renderer = await stage(spec, setup);
  for (const [n, bytes] of MIDI_PHRASE.entries()) renderer.instrument.engine.midi.send(bytes, 2000 * n);
  const channels = pull(renderer, 1);
  if (spec.outputs.length > 0) return channels;
  const { master, jacks, sentMidi } = renderer.instrument.engine;
  const sent = new Float32Array(4096);
  for (let n = 0, output = jacks.peekOutput(); output; output = jacks.peekOutput()) {
    sent[n++] = 1 + output.index + output.value;
    jacks.dropOutput();
  }
  const midi = new Float32Array(4096);
  midi.set(new MidiOutput(sentMidi).takeAll().map(({ message, frame }) => message.reduce((a, b) => a + b, frame)));
  return [...master.map((history) => history.latest(RATE)), sent, midi];
}
