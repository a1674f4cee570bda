// Measurements of a reverb's tail.
import { RATE } from "../../support/rack.js";

/** Two band-passes in a row, about an octave wide. */
export function octave(samples: Float32Array, hz: number, rate = RATE) {
  const w = (2 * Math.PI * hz) / rate;
  const width = Math.sin(w) / 2.4;
  const once = (input: Float32Array) => {
    let [y1, y2] = [0, 0];
    return input.map((x, i) => {
      const y = (width * (x - (input[i - 2] ?? 0)) + 2 * Math.cos(w) * y1 - (1 - width) * y2) / (1 + width);
      y2 = y1;
      y1 = y;
      return y;
    });
  };
  return once(once(samples));
}

/** Seconds to fall 60 dB, from the stretch of the backward-integrated decay between -5 and -25 dB. */
export function rt60(tail: Float32Array, rate = RATE) {
  const total = tail.reduce((sum, x) => sum + x * x, 0);
  const reaches = (decibels: number) => {
    let left = total;
    return tail.findIndex((x) => {
      left -= x * x;
      return left < total * 10 ** (decibels / 10);
    });
  };
  return (3 * (reaches(-25) - reaches(-5))) / rate;
}

/** From -1 to 1. */
export function correlation(a: Float32Array, b: Float32Array) {
  const dot = (x: Float32Array, y: Float32Array) => x.reduce((sum, value, i) => sum + value * y[i], 0);
  return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
}
