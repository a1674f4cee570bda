// Turns the voices of a DX7 bank into patches. Real banks hold bytes beyond their range, so each is held within it.
import { exp2, greater } from "../../../dsp/math";
import { ALGORITHM_COUNT, algorithmNumbered, OPERATORS } from "./algorithms";
import { KeyScaling, LfoWave, levelOctaves, OperatorPatch, Patch, STAGES } from "./patch";

const VOICE_BYTES: i32 = 128;
const OPERATOR_BYTES: i32 = 17;
/** By sensitivity: the widest vibrato in octaves, and the deepest tremolo in octaves of amplitude. */
const VIBRATO_OCTAVES: StaticArray<f32> = [0, 0.04, 0.08, 0.13, 0.22, 0.36, 0.6, 1];
const TREMOLO_OCTAVES: StaticArray<f32> = [0, 0.7, 1.8, 12];
const LOG2_10: f32 = 3.321928;

class PackedVoice {
  constructor(
    private readonly bytes: StaticArray<u8>,
    private readonly start: i32,
  ) {}

  /** A byte from 0 to 99. */
  value(at: i32): f32 {
    return f32(min(this.bits(at, 0, 7), 99));
  }

  bits(at: i32, lowest: i32, count: i32): i32 {
    return (i32(this.bytes[this.start + at]) >> lowest) & ((1 << count) - 1);
  }
}

/** The curves are falling straight, falling exponentially, rising exponentially and rising straight. */
function readScaling(scaling: KeyScaling, depth: f32, curve: i32): void {
  scaling.depth = curve < 2 ? -depth : depth;
  scaling.exponential = curve === 1 || curve === 2;
}

function readOperator(voice: PackedVoice, at: i32, operator: OperatorPatch, tremoloDepth: f32): void {
  for (let stage = 0; stage < STAGES; stage++) {
    operator.envelope.setAmplitudeStage(stage, voice.value(at + stage), voice.value(at + STAGES + stage));
  }
  operator.breakNote = 17 + voice.value(at + 8);
  readScaling(operator.below, voice.value(at + 9), voice.bits(at + 11, 0, 2));
  readScaling(operator.above, voice.value(at + 10), voice.bits(at + 11, 2, 2));
  operator.rateScaling = f32(voice.bits(at + 12, 0, 3));
  operator.tremolo = tremoloDepth * TREMOLO_OCTAVES[voice.bits(at + 13, 0, 2)];
  operator.velocity = f32(voice.bits(at + 13, 2, 3));
  operator.level = levelOctaves(voice.value(at + 14));

  const coarse = voice.bits(at + 15, 1, 5);
  const fine = voice.value(at + 16) / 100;
  const cents = f32(min(voice.bits(at + 12, 3, 4), 14) - 7);
  if (voice.bits(at + 15, 0, 1)) operator.tune(0, exp2(LOG2_10 * (f32(coarse & 3) + fine)), cents);
  else operator.tune(greater(f32(coarse), 0.5) * (1 + fine), 0, cents);
}

function readVoice(voice: PackedVoice): Patch {
  const algorithm = algorithmNumbered(1 + (voice.bits(110, 0, 7) % ALGORITHM_COUNT));
  const patch = new Patch(algorithm, f32(voice.bits(111, 0, 3)));
  const tremoloDepth = voice.value(115) / 99;
  // Operator 6 comes first.
  for (let n = 0; n < OPERATORS; n++) {
    readOperator(voice, (OPERATORS - 1 - n) * OPERATOR_BYTES, patch.operators[n], tremoloDepth);
  }
  for (let stage = 0; stage < STAGES; stage++) {
    patch.pitchEnvelope.setPitchStage(stage, voice.value(102 + stage), voice.value(106 + stage));
  }
  patch.startOctaves = patch.pitchEnvelope.targets[STAGES - 1];
  patch.syncsOperators = voice.bits(111, 3, 1) !== 0;

  const speed = voice.value(112);
  const fast = greater(speed - 63, 0);
  patch.lfoHz = 0.06 + 0.16 * speed + 0.0257 * fast * fast;
  patch.lfoDelaySeconds = 0.04 * (exp2(voice.value(113) / 16) - 1);
  patch.vibratoOctaves = (voice.value(114) / 99) * VIBRATO_OCTAVES[voice.bits(116, 4, 3)];
  patch.syncsLfo = voice.bits(116, 0, 1) !== 0;
  patch.lfoWave = min(voice.bits(116, 1, 3), LfoWave.Random);
  patch.transposeSemitones = f32(min(voice.bits(117, 0, 7), 48) - 24);
  return patch;
}

/** The bank that was read last, which the engines of a module and the voices of a group then share. */
let lastBytes: StaticArray<u8> = [];
let lastBank: Patch[] = [];

/** `bytes` is the voices alone, as src/rack/dx7-bank.ts leaves them. Control thread only. */
export function readPackedBank(bytes: StaticArray<u8>): Patch[] {
  let same = bytes.length === lastBytes.length;
  for (let at = 0; same && at < bytes.length; at++) same = bytes[at] === lastBytes[at];
  if (same) return lastBank;
  const patches: Patch[] = [];
  for (let at = 0; at + VOICE_BYTES <= bytes.length; at += VOICE_BYTES)
    patches.push(readVoice(new PackedVoice(bytes, at)));
  lastBytes = bytes;
  lastBank = patches;
  return patches;
}
