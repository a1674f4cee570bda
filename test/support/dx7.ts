// Makes DX7 banks for tests.

export interface Operator {
  level?: number;
  coarse?: number;
  fine?: number;
  fixed?: boolean;
  rates?: number[];
  levels?: number[];
  velocity?: number;
  /** How much quieter it gets above note 60. */
  falloff?: number;
}

export interface Voice {
  algorithm?: number;
  feedback?: number;
  transpose?: number;
  /** The LFO's speed, depth and sensitivity. */
  vibrato?: number[];
  /** By their numbers, from 1. The others are silent. */
  operators?: Record<number, Operator>;
}

function packOperator(operator: Operator = { level: 0 }) {
  const { level = 99, coarse = 1, fine = 0, fixed = false, velocity = 0, falloff = 0 } = operator;
  const { rates = [99, 99, 99, 99], levels = [99, 99, 99, 0] } = operator;
  return [...rates, ...levels, 43, 0, falloff, 0, 7 << 3, velocity << 2, level, (coarse << 1) | Number(fixed), fine];
}

function packVoice({ algorithm = 1, feedback = 0, transpose = 0, vibrato = [0, 0, 0], operators = { 1: {} } }: Voice) {
  const [speed, depth, sensitivity] = vibrato;
  return [
    ...[6, 5, 4, 3, 2, 1].flatMap((number) => packOperator(operators[number])),
    ...[99, 99, 99, 99, 50, 50, 50, 50, algorithm - 1, 8 | feedback],
    ...[speed, 0, depth, 0, (sensitivity << 4) | (4 << 1) | 1, 24 + transpose],
    ...Buffer.from("TEST VOICE"),
  ];
}

/** 32 packed voices: those given, then plain sines. */
export const packVoices = (voices: Voice[] = []) =>
  Uint8Array.from(Array.from({ length: 32 }, (_, n) => packVoice(voices[n] ?? {})).flat());

/** A whole dump, with its header and checksum. */
export const dumpOf = (data: Uint8Array, channel = 0) =>
  Uint8Array.from([0xf0, 0x43, channel, 9, 0x20, 0, ...data, -data.reduce((sum, byte) => sum + byte, 0) & 127, 0xf7]);
