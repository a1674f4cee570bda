// Reads the built-in patches. Each is a heading, then one row for each of operators 1 to 6:
//
//   ratio (or a frequency in Hz), detune in cents, level | four rates | four levels | velocity sensitivity
//
// Levels, rates, feedback and sensitivity are on the DX7's scales. After the feedback, a heading may have:
//
//   lfo HZ DELAY     the LFO's rate, and the seconds before it starts to fade in
//   vibrato CENTS    how far it moves the pitch
//   tremolo DB       how far it turns the carriers down
//   wah DB           how far it turns the modulators down
//   bend ST RATE     the pitch starts this many semitones away, and comes back at so many a second
import { bitAt } from "../../../dsp/bits";
import { TableReader } from "../table-reader";
import { algorithmNumbered, OPERATORS } from "./algorithms";
import { BASSES_AND_LEADS } from "./basses-and-leads";
import { KEYS_AND_PERCUSSION } from "./keys-and-percussion";
import { ORGANS_AND_PADS } from "./organs-and-pads";
import { levelOctaves, OperatorPatch, Patch, STAGES } from "./patch";

/** High notes are shorter, as on real instruments. */
const RATE_SCALING: f32 = 2;
/** Modulators lose 3.6 dB an octave above middle C, which keeps high notes from aliasing. */
const MODULATOR_SCALING: f32 = -15;

function readOperator(table: TableReader, operator: OperatorPatch): void {
  const tuning = table.number();
  const fixed = table.take("Hz");
  operator.tune(fixed ? 0 : tuning, fixed ? tuning : 0, table.number());
  operator.level = levelOctaves(table.number());
  const rates = new StaticArray<f32>(STAGES);
  for (let stage = 0; stage < STAGES; stage++) rates[stage] = table.number();
  for (let stage = 0; stage < STAGES; stage++) operator.envelope.setAmplitudeStage(stage, rates[stage], table.number());
  operator.velocity = table.number();
  operator.rateScaling = RATE_SCALING;
}

function numberAfter(table: TableReader, word: string): f32 {
  return table.take(word) ? table.number() : 0;
}

function readPatch(table: TableReader): Patch {
  const algorithm = algorithmNumbered(i32(numberAfter(table, "algorithm")));
  const patch = new Patch(algorithm, numberAfter(table, "feedback"));
  patch.lfoHz = numberAfter(table, "lfo");
  if (patch.lfoHz > 0) patch.lfoDelaySeconds = table.number();
  patch.vibratoOctaves = numberAfter(table, "vibrato") / 1200;
  const tremolo = numberAfter(table, "tremolo") / 6;
  const wah = numberAfter(table, "wah") / 6;
  patch.startOctaves = numberAfter(table, "bend") / 12;
  if (patch.startOctaves !== 0) patch.pitchEnvelope.speeds[0] = table.number() / 12;
  patch.pitchEnvelope.speeds[STAGES - 1] = patch.pitchEnvelope.speeds[0];
  for (let n = 0; n < OPERATORS; n++) {
    const operator = patch.operators[n];
    const heard = bitAt(algorithm.carriers, n);
    readOperator(table, operator);
    operator.tremolo = heard ? tremolo : wah;
    operator.above.depth = heard ? 0 : MODULATOR_SCALING;
  }
  return patch;
}

function readBank(text: string): Patch[] {
  const patches: Patch[] = [];
  for (const table = new TableReader(text); !table.done; ) patches.push(readPatch(table));
  return patches;
}

const banks: Patch[][] = [];

/** Bank 1, 2 or 3, which every instance shares. Control thread only. */
export function factoryBank(number: i32): Patch[] {
  if (banks.length === 0) {
    banks.push(readBank(BASSES_AND_LEADS));
    banks.push(readBank(KEYS_AND_PERCUSSION));
    banks.push(readBank(ORGANS_AND_PADS));
  }
  return banks[number - 1];
}
