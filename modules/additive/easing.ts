// The easing curves that Robert Penner named, each from 0 at t = 0 to 1 at t = 1.
import { cosine, exp2 } from "../dsp/math";

export enum Easing {
  Linear,
  Sine,
  Quadratic,
  Cubic,
  Back,
  Elastic,
  Bounce,
  Custom,
}

export enum Mode {
  In,
  Out,
  InOut,
}

export function easingNames(): string[] {
  return ["linear", "sine", "quadratic", "cubic", "back", "elastic", "bounce"];
}

export function modeNames(): string[] {
  return ["in", "out", "in-out"];
}

/** Makes `back` pull away by a tenth. */
const BACKSWING: f32 = 1.70158;
/** `elastic` grows by this many doublings, over this many swings; the odd quarter makes it start from zero. */
const ELASTIC_DOUBLINGS: f32 = 10;
const ELASTIC_SWINGS: f32 = 3.25;
/** In units of the first fall: it, and three hops, each half as long as the last and so a quarter as high. */
const BOUNCE_FALLS: f32 = 1 + 1 + 0.5 + 0.25;

/** The height of a ball that is dropped from 1. */
function ballHeight(t: f32): f32 {
  let fromTop = t * BOUNCE_FALLS;
  let fall: f32 = 1;
  for (let hop = 0; hop < 3 && fromTop > fall; hop++) {
    fromTop -= 1.5 * fall;
    fall *= 0.5;
  }
  return fall * fall - fromTop * fromTop;
}

function easeIn(easing: Easing, t: f32): f32 {
  if (t <= 0 || t >= 1) return f32(t >= 1);
  switch (easing) {
    case Easing.Sine:
      return 1 - cosine(0.25 * t);
    case Easing.Quadratic:
      return t * t;
    case Easing.Cubic:
      return t * t * t;
    case Easing.Back:
      return t * t * (t + BACKSWING * (t - 1));
    case Easing.Elastic:
      return exp2(ELASTIC_DOUBLINGS * (t - 1)) * cosine(ELASTIC_SWINGS * (1 - t));
    case Easing.Bounce:
      return ballHeight(1 - t);
    default:
      return t;
  }
}

export function ease(easing: Easing, mode: Mode, t: f32): f32 {
  if (mode === Mode.In) return easeIn(easing, t);
  if (mode === Mode.Out) return 1 - easeIn(easing, 1 - t);
  return t < 0.5 ? 0.5 * easeIn(easing, 2 * t) : 1 - 0.5 * easeIn(easing, 2 - 2 * t);
}
