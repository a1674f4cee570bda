// What a player would do with each factory preset that is silent by itself, for measuring its loudness.

/** A command of a score, with its time in seconds. */
export type TimedCommand = { readonly at: number; readonly do: string } & Record<string, unknown>;

export interface Accompaniment {
  readonly score: TimedCommand[];
  /** For the audio input: one channel, for both sides. */
  readonly input?: Float32Array[];
}

const STEP_SECONDS = 0.3;
/** In semitones from middle C. */
const TUNE = [0, 7, 3, 12, 10, 7, -2, 5];
const CHORD_SECONDS = 1.2;
const CHORDS = [
  [48, 55, 63, 70],
  [44, 56, 60, 67],
  [51, 58, 62, 67],
  [46, 53, 62, 65],
];
/** The share of its step for which a note is held. */
const HELD = 0.7;
/** Gives the plucked tune the loudness of the presets, -20 dBFS. */
const PLUCK_LEVEL = 0.23;
const PLUCK_SECONDS = 0.16;
const PLUCK_HARMONICS = 8;

const noteAt = (step: number): number => TUNE[step % TUNE.length] ?? 0;

function everyStep(seconds: number, stepSeconds: number, play: (at: number, step: number) => TimedCommand[]) {
  return Array.from({ length: Math.ceil(seconds / stepSeconds) }, (_, step) => play(step * stepSeconds, step)).flat();
}

function tuneOnJacks(seconds: number): TimedCommand[] {
  return everyStep(seconds, STEP_SECONDS, (at, step) => [
    { at, do: "cv", index: 1, volts: noteAt(step) / 12 },
    { at, do: "gate", index: 1, ms: 1000 * HELD * STEP_SECONDS },
  ]);
}

function chordsOnMidi(seconds: number): TimedCommand[] {
  return everyStep(seconds, CHORD_SECONDS, (at, step) =>
    (CHORDS[step % CHORDS.length] ?? []).flatMap((note) => [
      { at, do: "midi", bytes: [0x90, note, 96] },
      { at: at + HELD * CHORD_SECONDS, do: "midi", bytes: [0x80, note, 0] },
    ]),
  );
}

function pluckedTune(seconds: number, sampleRate: number): Float32Array {
  const samples = new Float32Array(Math.round(seconds * sampleRate));
  const stepFrames = Math.round(STEP_SECONDS * sampleRate);
  for (let i = 0; i < samples.length; i++) {
    const age = (i % stepFrames) / sampleRate;
    const angle = 2 * Math.PI * 261.63 * 2 ** (noteAt(Math.floor(i / stepFrames)) / 12) * age;
    let wave = 0;
    for (let harmonic = 1; harmonic <= PLUCK_HARMONICS; harmonic++) wave += Math.sin(harmonic * angle) / harmonic;
    // The last factor closes each note, so that the next starts without a click.
    samples[i] = PLUCK_LEVEL * wave * Math.exp(-age / PLUCK_SECONDS) * Math.min(1, 100 * (STEP_SECONDS - age));
  }
  return samples;
}

/** Plays the factory preset of this name as it is meant to be played. Most play themselves, and get nothing. */
export function accompaniment(preset: string, seconds: number, sampleRate: number): Accompaniment {
  if (preset === "cv-voice") return { score: tuneOnJacks(seconds) };
  if (preset === "poly") return { score: chordsOnMidi(seconds) };
  if (preset === "granular") return { score: [], input: [pluckedTune(seconds, sampleRate)] };
  return { score: [] };
}
