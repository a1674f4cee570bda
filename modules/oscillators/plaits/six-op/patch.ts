// A six-operator patch in physical units, and the DX7's scales from 0 to 99 that lead to them. Levels are in octaves
// of amplitude (6 dB) below full.
import { exp2, greater } from "../../../dsp/math";
import { Algorithm, OPERATORS } from "./algorithms";

export const STAGES: i32 = 4;
/** Level 0, which is silence. */
export const SILENT_OCTAVES: f32 = -16;

/** A step is 0.75 dB, and ever larger below 20. */
export function levelOctaves(level: f32): f32 {
  const low = greater(20 - level, 0);
  return (level - 99 - 0.0725 * low * low) / 8;
}

/** Three stages that run while the key is held, and the release. */
export class EnvelopeShape {
  /** In octaves, and octaves a second. */
  readonly targets: StaticArray<f32> = new StaticArray<f32>(STAGES);
  readonly speeds: StaticArray<f32> = new StaticArray<f32>(STAGES);

  /** Rate 0 is 0.28 dB a second, and it doubles every 6.2 steps. */
  setAmplitudeStage(stage: i32, rate: f32, level: f32): void {
    this.targets[stage] = levelOctaves(level);
    this.speeds[stage] = 0.047 * exp2(0.16 * rate);
  }

  /** Level 50 is in tune. A step is 3/8 of a semitone near there, and the ends are four octaves away. */
  setPitchStage(stage: i32, rate: f32, level: f32): void {
    const far = greater(abs(level - 50) - 32, 0);
    this.targets[stage] = (level - 50 + copysign<f32>(0.25 * far * far, level - 50)) / 32;
    const fast = rate * rate * (1.0 / (99 * 99));
    this.speeds[stage] = 0.047 + 0.027 * rate + 9.3 * fast * fast;
  }
}

/** How an operator's level changes with the distance from its break point, on one side. */
export class KeyScaling {
  /** From -99 to 99. */
  depth: f32 = 0;
  exponential: bool = false;

  octavesAt(semitones: f32): f32 {
    const thirds = semitones / 3;
    const reach = this.exponential ? (thirds < 8 ? thirds : 2 * exp2(thirds / 4)) / 8 : thirds;
    return 0.01 * this.depth * reach;
  }
}

export class OperatorPatch {
  /** Its frequency is the note's times `ratio`, plus `fixedHz`. One of them is zero. */
  ratio: f32 = 0;
  fixedHz: f32 = 0;
  level: f32 = 0;
  readonly envelope: EnvelopeShape = new EnvelopeShape();
  /** From 0 to 7: how much softer a soft note is, and how much faster a high one. */
  velocity: f32 = 0;
  rateScaling: f32 = 0;
  /** How far the LFO turns it down, in octaves. */
  tremolo: f32 = 0;
  breakNote: f32 = 60;
  readonly below: KeyScaling = new KeyScaling();
  readonly above: KeyScaling = new KeyScaling();

  tune(ratio: f32, fixedHz: f32, cents: f32): void {
    const detune = exp2(cents / 1200);
    this.ratio = ratio * detune;
    this.fixedHz = fixedHz * detune;
  }
}

export enum LfoWave {
  Triangle = 0,
  SawDown = 1,
  SawUp = 2,
  Square = 3,
  Sine = 4,
  Random = 5,
}

export class Patch {
  readonly operators: StaticArray<OperatorPatch> = new StaticArray<OperatorPatch>(OPERATORS);
  /** The share of its output that the feedback connection carries. */
  feedback: f32 = 0;
  /** Whether each note starts its operators, and its LFO, from the same phase. */
  syncsOperators: bool = true;
  syncsLfo: bool = true;
  transposeSemitones: f32 = 0;
  readonly pitchEnvelope: EnvelopeShape = new EnvelopeShape();
  startOctaves: f32 = 0;
  lfoWave: LfoWave = LfoWave.Sine;
  lfoHz: f32 = 0;
  /** The LFO waits for this long, and takes as long again to fade in. */
  lfoDelaySeconds: f32 = 0;
  vibratoOctaves: f32 = 0;

  /** The feedback is from 0 to 7, and doubles with each step. */
  constructor(
    readonly algorithm: Algorithm,
    feedback: f32,
  ) {
    this.feedback = feedback > 0 ? exp2(feedback - 8) : 0;
    for (let n = 0; n < OPERATORS; n++) this.operators[n] = new OperatorPatch();
    for (let stage = 0; stage < STAGES; stage++) this.pitchEnvelope.setPitchStage(stage, 99, 50);
  }
}
