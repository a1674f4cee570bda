import { sampleRate } from "../../dsp/rate";
import { Controls, Engine } from "./engine";

/** An engine that shapes its own notes. Untriggered it drones, or is played by random impulses. */
export abstract class StruckEngine extends Engine {
  hasOwnEnvelope(_controls: Controls): bool {
    return true;
  }
}

/** The height of a strike: 1 at the accent that an unpatched `level` gives. */
export function strikeStrength(controls: Controls): f32 {
  return 0.2 + controls.accent;
}

/** The level of an untriggered drum. */
export function droneLevel(controls: Controls): f32 {
  return controls.accent * controls.morph;
}

/** A harder strike is also brighter and rings for longer: it moves a control from 0 to 1 some way towards 1. */
export function accented(value: f32, controls: Controls): f32 {
  return value + 0.25 * controls.accent * (1 - value);
}

/** The sample rate at which chances per sample and the levels of noises and impulses are stated. */
export const NOMINAL_RATE: f32 = 48000;

/** Keeps filtered white noise as loud at any sample rate. */
export function noiseGain(): f32 {
  return sqrt(sampleRate / NOMINAL_RATE);
}
