import { Block } from "../../dsp/block";
import { lesser, semitonesToRatio } from "../../dsp/math";
import { Random } from "../../dsp/random";

/** The highest `frequency` that an engine is asked for, in cycles a sample. */
export const HIGHEST_FREQUENCY: f32 = 0.25;

/** A frequency moved by an interval, but no higher than that. */
export function transposed(frequency: f32, semitones: f32): f32 {
  return lesser(frequency * semitonesToRatio(semitones), HIGHEST_FREQUENCY);
}

/** What an engine is told, once a block. Values are those of the block's end, with the internal envelope added. */
export class Controls {
  /** A MIDI note number. */
  note: f32 = 60;
  /** Of that note, in cycles a sample: above zero, and at most `HIGHEST_FREQUENCY`. */
  frequency: f32 = 0;
  /** The three knobs, from 0 to 1. */
  harmonics: f32 = 0;
  timbre: f32 = 0;
  morph: f32 = 0;
  /** How hard to strike, from 0 to 1. */
  accent: f32 = 0;

  /** Whether the trigger is patched. If not, the engine drones. */
  triggered: bool = false;
  /** The sample of this block at which the trigger rises, or -1. */
  rise: i32 = -1;
  /** Whether the trigger is high at the end of this block. */
  held: bool = false;

  /** The internal envelope's amounts, from -1 to 1, for engines that give them another use. */
  pitchAmount: f32 = 0;
  timbreAmount: f32 = 0;
  morphAmount: f32 = 0;

  /** If not, nobody listens to `aux` and it may be left unwritten. */
  wantsAux: bool = false;
  /** The first block after a reset or a silent pause: controls should jump to their values, not glide there. */
  fresh: bool = true;

  constructor(readonly random: Random) {}
}

/** The amounts that an engine can take for its own use, as bits. */
export const PITCH_AMOUNT: i32 = 1;
export const TIMBRE_AMOUNT: i32 = 2;
export const MORPH_AMOUNT: i32 = 4;

/** How an engine's output is brought to level. Either way it is then clipped at ±1. */
export class Level {
  gain: f32 = 1;
  /** After the gain, peaks are limited to 1 and the result is scaled by 0.8. */
  limited: bool = false;
  /** The wave may lie off centre, which a gate or an envelope would turn into a thump, so its DC is blocked first. */
  lopsided: bool = false;
}

/** One way of making sound. Only its construction may allocate. */
export abstract class Engine {
  constructor(
    readonly outLevel: Level,
    readonly auxLevel: Level,
  ) {}

  /** Returns to silence, the same every time. Called on the audio thread whenever the engine is chosen. */
  abstract reset(): void;

  /** Writes one block, gliding from the last block's controls so that nothing zips. */
  abstract render(controls: Controls, out: Block, aux: Block): void;

  /** Whether it shapes its own notes, and so bypasses the low-pass gate. If triggered, it is silent until struck. */
  hasOwnEnvelope(_controls: Controls): bool {
    return false;
  }

  /** The amounts that it uses itself, so that the internal envelope leaves those controls alone. */
  takenAmounts(_controls: Controls): i32 {
    return 0;
  }
}
