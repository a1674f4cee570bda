import { Block } from "../../../dsp/block";
import { Lattice } from "../../../dsp/lattice";
import { clamp, exp2, flush, lesser } from "../../../dsp/math";
import { whiteNoise } from "../../../dsp/noise";
import { PulseTrain } from "../../../dsp/pulse-train";
import { BLOCK_SIZE, samplePeriod } from "../../../dsp/rate";
import { SplineUpsampler, ticksIn } from "../../../dsp/spline-upsampler";
import { Controls } from "../engine";
import { FORMANTS } from "./phonemes";
import { Frame } from "./vocabulary";

const CLOCK_HZ: f32 = 8000;
/** Of a vowel's first three formants, and the fourth, which barely moves in speech. */
const BANDWIDTHS_HZ: StaticArray<f32> = [70, 100, 150];
const FOURTH_FORMANT_HZ: f32 = 3450;
const FOURTH_BANDWIDTH_HZ: f32 = 250;
/** The highest harmonic of the pulses, in cycles a tick. */
const BANDWIDTH: f32 = 0.48;
/** The levels follow the frames with a time constant of 12 ticks. */
const LEVEL_SMOOTHING: f32 = 0.08;
/** The power of the loudest vowel, and the height of the pulses on `aux`. */
const LOUDNESS: f32 = 0.3;
const PULSE_HEIGHT: f32 = 1.1;
const UNIFORM_CREST: f32 = 1.732;

/** The voice of a speech chip: pulses or noise through a ten-pole filter, on a slow clock that `timbre` moves. */
export class LpcVoice {
  /** What it says. Call `reshape` after changing it. */
  readonly frame: Frame = new Frame();
  private readonly pulses: PulseTrain = new PulseTrain();
  private readonly hiss: Block = new Block();
  private readonly speech: Block = new Block();
  private readonly tract: Lattice = new Lattice();
  private readonly speechOut: SplineUpsampler = new SplineUpsampler();
  private readonly sourceOut: SplineUpsampler = new SplineUpsampler();
  private phase: f32 = 0;
  private voice: f32 = 0;
  private noise: f32 = 0;

  reset(): void {
    this.pulses.restart(0, 0);
    this.hiss.fill(0);
    this.tract.reset();
    this.speechOut.reset();
    this.sourceOut.reset();
    this.phase = 0;
    this.voice = 0;
    this.noise = 0;
  }

  reshape(): void {
    const frame = this.frame;
    for (let n = 0; n < FORMANTS; n++) {
      this.tract.addResonance(frame.formantsHz[n] / CLOCK_HZ, (frame.blur * BANDWIDTHS_HZ[n]) / CLOCK_HZ);
    }
    this.tract.addResonance(FOURTH_FORMANT_HZ / CLOCK_HZ, (frame.blur * FOURTH_BANDWIDTH_HZ) / CLOCK_HZ);
    this.tract.addResonance(frame.peakHz / CLOCK_HZ, frame.peakWidthHz / CLOCK_HZ);
  }

  /** The frame's levels hold from sample `start` on, if a word starts there, or else it is -1. */
  render(controls: Controls, start: i32, out: Block, aux: Block): void {
    const frame = this.frame;
    const frequency = lesser(controls.frequency * exp2((controls.pitchAmount * frame.semitones) / 12), 0.25);
    // A slow clock speeds up for a note that it could not carry.
    const step = clamp(CLOCK_HZ * samplePeriod * exp2(3 * controls.timbre - 1.5), 3 * frequency, 1);
    const count = ticksIn(this.phase, step, BLOCK_SIZE);
    const first = start < 0 ? 0 : ticksIn(this.phase, step, start);
    let voice = flush(this.voice);
    let noise = flush(this.noise);

    const pulses = this.pulses;
    const hiss = this.hiss;
    const speech = this.speech;
    if (start >= 0 && voice < 0.01) pulses.restart(frequency / step, first);
    pulses.render(frequency / step, BANDWIDTH, count);
    if (frame.noise > 0 || noise > 0) whiteNoise(hiss, controls.random);
    for (let i = 0; i < count; i++) {
      if (i >= first) {
        voice += LEVEL_SMOOTHING * (frame.voice - voice);
        noise += LEVEL_SMOOTHING * (frame.noise - noise);
      }
      const buzz = voice * pulses[i];
      const breath = LOUDNESS * UNIFORM_CREST * noise * hiss[i];
      speech[i] = LOUDNESS * pulses.crest * buzz + breath;
      pulses[i] = PULSE_HEIGHT * buzz + breath;
    }
    this.voice = voice;
    this.noise = noise;

    this.tract.process(speech, count);
    this.speechOut.process(speech, out, this.phase, step);
    if (controls.wantsAux) this.sourceOut.process(pulses, aux, this.phase, step);
    this.phase = clamp(this.phase + step * f32(BLOCK_SIZE) - f32(count), 0, 1);
  }
}
