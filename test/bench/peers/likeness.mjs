// Reads from a rendered file whether a program really played the patch.
import { WavReader } from "../../../dist/src/engine/wav/reader.js";
import { RATE, range } from "../harness.mjs";
import { LEVEL, NOTES } from "../voice-rack.mjs";
import { hzOf } from "./tables.mjs";

/** The top octave's fundamentals and overtones: over the filter's peak, and down its slope. */
const OVERTONES_HZ = NOTES.slice(-12).flatMap((note) => [2, 4].map((harmonic) => harmonic * hzOf(note)));

/** The amplitude of a saw's fundamental. */
const ONE_VOICE = (LEVEL * 2) / Math.PI;

function read(file, channel) {
  const reader = new WavReader(file, channel);
  const samples = new Float32Array(reader.frames);
  reader.read(samples);
  reader.close();
  return samples;
}

const decibels = (amplitude) => 20 * Math.log10(amplitude);
const secondFrom = (samples, start) => samples.subarray(start * RATE, (start + 1) * RATE);
const levelOf = (samples) => decibels(Math.sqrt(samples.reduce((sum, x) => sum + x * x, 0) / samples.length));

/** Under a Hann window. */
function amplitudeAt(samples, hz) {
  let [real, imaginary] = [0, 0];
  for (let i = 0; i < samples.length; i++) {
    const weighted = samples[i] * Math.sin((Math.PI * i) / samples.length) ** 2;
    real += weighted * Math.cos((2 * Math.PI * hz * i) / RATE);
    imaginary += weighted * Math.sin((2 * Math.PI * hz * i) / RATE);
  }
  return (4 * Math.hypot(real, imaginary)) / samples.length;
}

/** From a long render with the reverb turned down and one with it up. */
export function traitsOf(dryFile, wetFile) {
  const [dry, left, right] = [read(dryFile, 0), read(wetFile, 0), read(wetFile, 1)];
  const early = dry.subarray(RATE / 4, 1.25 * RATE);
  const seconds = range(Math.floor(dry.length / RATE));
  const last = seconds.at(-1);
  return {
    // Lower notes' overtones nearly cancel the high fundamentals, which would make a gap in decibels meaningless.
    notes: NOTES.map((note) => amplitudeAt(early, hzOf(note)) / ONE_VOICE),
    overtones: OVERTONES_HZ.map((hz) => decibels(amplitudeAt(early, hz))),
    envelope: seconds.map((start) => levelOf(secondFrom(dry, start))),
    // The voices are the same on both sides, so only a reverb makes the two differ.
    reverb: levelOf(secondFrom(left, last).map((x, i) => x - right[last * RATE + i])) - levelOf(secondFrom(left, last)),
  };
}

export const widestGap = (ours, theirs) => Math.max(...ours.map((level, n) => Math.abs(level - theirs[n])));
