// EnvelopeEngine's own curves, each within 0 to 1 for t from 0 to 1.
import { cosine, lesser, sine, smoothstep } from "../dsp/math";

export enum Shape {
  Rise,
  Fall,
  Swell,
  Pluck,
  Adsr,
  LateSwell,
  Vibrato,
  Custom,
}

export function shapeNames(): string[] {
  return ["rise", "fall", "swell", "pluck", "adsr", "late-swell", "vibrato"];
}

/** Shares of the whole curve. */
const PLUCK_ATTACK: f32 = 0.01;
const ATTACK: f32 = 0.1;
const DECAY: f32 = 0.2;
const RELEASE: f32 = 0.25;
const SUSTAIN_LEVEL: f32 = 0.6;
const VIBRATO_CYCLES: f32 = 12;

export function shapeAt(shape: Shape, t: f32): f32 {
  switch (shape) {
    case Shape.Fall:
      return 1 - t;
    case Shape.Swell:
      return 0.5 - 0.5 * cosine(t);
    case Shape.Pluck: {
      const left: f32 = (1 - t) / (1 - PLUCK_ATTACK);
      return t < PLUCK_ATTACK ? t / PLUCK_ATTACK : left * left * left * left;
    }
    case Shape.Adsr:
      if (t < ATTACK) return t / ATTACK;
      if (t < ATTACK + DECAY) return 1 - ((1 - SUSTAIN_LEVEL) * (t - ATTACK)) / DECAY;
      return SUSTAIN_LEVEL * lesser(1, (1 - t) / RELEASE);
    case Shape.LateSwell:
      return smoothstep(t * t * t);
    case Shape.Vibrato:
      return 0.5 + 0.5 * smoothstep(t) * sine(VIBRATO_CYCLES * t);
    default:
      return t;
  }
}
