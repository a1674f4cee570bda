import { Block } from "../../dsp/block";
import { Glide } from "../../dsp/glide";
import { decayPerSample, exp, exp2, lerp, lesser } from "../../dsp/math";
import { BLOCK_SIZE, samplePeriod } from "../../dsp/rate";
import { SvfSweep, SweptSvf } from "../../dsp/swept-svf";

/** Below this (-90 dB) a falling gate shuts altogether. */
const SHUT: f32 = 3e-5;
const RISE_SECONDS: f32 = 0.0003;
const FILTER_Q: f32 = 0.4;

/** How fast a wide-open gate falls, per second. */
export function fastFallRate(decay: f32): f32 {
  return 200 * exp2(-8 * decay);
}

/** How far a level opens the gate: quickly at first, as a vactrol's lamp does. */
export function openingFor(level: f32): f32 {
  return lesser((1.3 * level) / (0.3 + level), 1);
}

/** A model of a vactrol, which opens at once and closes ever more slowly, turning a sound both down and dull. */
export class LowPassGate {
  /** From 0 to 1. */
  decay: f32 = 0;
  /** 0 is all filter and 1 a plain amplifier. */
  brightness: f32 = 0;

  /** How far open it is at each sample. */
  private readonly opening: Block = new Block();
  private plucking: bool = false;
  private readonly riseShare: f32 = 1 - decayPerSample(RISE_SECONDS);

  private readonly lowestCutoff: Glide = new Glide();
  private readonly bleed: Glide = new Glide();
  private readonly damping: Block = new Block();
  private readonly sweep: SvfSweep = new SvfSweep();
  private readonly scratch: Block = new Block();
  private readonly filtered: Block = new Block();

  /** Whether nothing gets through in this block. */
  get shut(): bool {
    return this.opening.value === 0 && this.opening[0] === 0;
  }

  reset(): void {
    this.opening.fill(0);
    this.damping.fill(1 / FILTER_Q);
    this.plucking = false;
  }

  carryOnFrom(other: LowPassGate): void {
    this.opening.fill(other.opening.value);
    this.plucking = other.plucking;
  }

  /** A block in which it stays as it is. */
  hold(): void {
    this.opening.fill(this.opening.value);
  }

  /** A block in which it falls, unless plucked at sample `rise`: then it opens in half a period of the note. */
  pluck(rise: i32, frequency: f32): void {
    const opening = this.opening;
    let now = opening.value;
    const fallen: f32 = now < SHUT ? 0 : now * exp(-this.fallPerSample() * f32(BLOCK_SIZE));
    opening.ramp(now, fallen);
    if (rise < 0 && !this.plucking) return;
    const start = this.plucking ? 0 : rise;
    if (start > 0) now = opening[start - 1];
    for (let i = start; i < BLOCK_SIZE; i++) {
      now += 2 * frequency;
      opening[i] = lesser(now, 1);
    }
    this.plucking = now < 1;
  }

  /** A block in which it follows a level. */
  follow(level: Block): void {
    const opening = this.opening;
    let now = opening.value;
    if (level.peak === 0) {
      this.plucking = false;
      this.pluck(-1, 0);
      return;
    }
    const rise = this.riseShare;
    const fall = this.fallPerSample();
    for (let i = 0; i < BLOCK_SIZE; i++) {
      const gap = openingFor(level[i]) - now;
      now += gap * (gap > 0 ? rise : fall);
      opening[i] = now;
    }
    if (now < SHUT) opening[BLOCK_SIZE - 1] = 0;
  }

  /** Works out this block's filter, ahead of `apply`. */
  tune(jump: bool): void {
    const brightness = this.brightness;
    const closed: f32 = 1 - this.opening.value;
    this.bleed.to(brightness * brightness * lerp(brightness, 1, closed * closed), jump);
    this.lowestCutoff.to((144 + 1920 * brightness) * samplePeriod, jump);
    const cutoff = this.scratch;
    cutoff.multiply(this.opening, this.opening);
    cutoff.multiply(cutoff, cutoff);
    cutoff.scale(cutoff, 14400 * samplePeriod);
    cutoff.add(this.lowestCutoff);
    this.sweep.tune(cutoff, this.damping);
  }

  /** Passes a signal through, in place. `share` is how much of it goes through the gate rather than around. */
  apply(signal: Block, filter: SweptSvf, share: Block): void {
    const gated = this.scratch;
    gated.multiply(signal, this.opening);
    if (this.bleed[0] < 1 || this.bleed.value < 1) {
      const filtered = this.filtered;
      filter.lowPass(gated, filtered, this.sweep);
      gated.blend(filtered, gated, this.bleed);
    }
    signal.blend(signal, gated, share);
  }

  private fallPerSample(): f32 {
    const squared = this.opening.value * this.opening.value;
    if (squared === 0) return 0;
    const slowRate: f32 = 20 * exp2(this.brightness - 6 * this.decay);
    return lerp(slowRate, fastFallRate(this.decay), squared * squared) * samplePeriod;
  }
}
