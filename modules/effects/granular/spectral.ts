import { Block } from "../../dsp/block";
import { BINS_PER_PART, StereoFft } from "../../dsp/fft";
import { exp, exp2, greater, lesser, semitonesToRatio } from "../../dsp/math";
import { BLOCK_SIZE, samplePeriod, sampleRate } from "../../dsp/rate";
import { SpectrumStore } from "../../dsp/spectrum-store";
import { OVERLAP, Partials } from "./partials";
import { Player } from "./player";

/** A frame is the longest power of two within this: 4,096 samples at 44.1 and 48 kHz. */
const LONGEST_FRAME_SECONDS: f32 = 0.128;
/** A frame and the hop that it takes to compute, made up to the same time at every sample rate. */
const LATENCY_SECONDS: f32 = 0.16;

/** So that a pot can find the centre, where `size`, `density` and `texture` leave the sound alone. */
const DEAD_BAND: f32 = 0.04;
const LONGEST_MEMORY_SECONDS: f32 = 3;
/** How far `density` goes from its centre before phases begin to scatter. */
const SCATTER_FROM: f32 = 0.6;
const WARP_OCTAVES: f32 = 1.5;
const GLITCH_SEMITONES: StaticArray<f32> = [-12, -5, 0, 0, 7, 12, 19];
const GLITCH_DROPOUT: f32 = 0.4;

/** The work on a frame, in order. */
enum Stage {
  Load,
  Forwards,
  Unfold,
  Remember,
  Move,
  Fold,
  Backwards,
  AddOut,
  Done,
}
/** What each stage costs, in passes of the transform, as measured on noise. */
const COSTS: StaticArray<i32> = [2, 1, 2, 4, 10, 3, 1, 2];

/** From -1 to 1, and 0 around the centre. */
function offCentre(knob: f32): f32 {
  return copysign(greater(0, abs<f32>(knob - 0.5) - DEAD_BAND) / (0.5 - DEAD_BAND), knob - 0.5);
}

function newBlocks(count: i32): StaticArray<Block> {
  const blocks = new StaticArray<Block>(count);
  for (let n = 0; n < count; n++) blocks[n] = new Block();
  return blocks;
}

/** The spectral mode: a phase vocoder. Each block does an equal share of the work on the next frame. */
export class Spectral extends Player {
  private readonly fft: StereoFft = new StereoFft(1 << (31 - clz(i32(LONGEST_FRAME_SECONDS * sampleRate))));
  private readonly store: SpectrumStore = new SpectrumStore(this.fft);
  private readonly partials: Partials = new Partials(this.store, this.random);
  private readonly hopBlocks: i32 = this.fft.parts / OVERLAP;
  /** The frames being added up: a ring of a frame and a hop, left and right in turn. */
  private readonly sums: StaticArray<Block> = newBlocks(2 * (OVERLAP + 1) * this.hopBlocks);
  private playing: i32 = 0;
  private frames: i32 = 0;
  private glitching: bool = false;

  // The frame in hand.
  private stage: Stage = Stage.Done;
  private pass: i32 = 0;
  private part: i32 = 0;
  private framePosition: f64 = 0;
  private frameOut: i32 = 0;
  private position: f32 = 0;
  /** How far the stored spectra move towards it, and the chance that a bin moves at all. */
  private share: f32 = 0;
  private chance: f32 = 0;

  reset(): void {
    this.playing = 0;
    this.frames = 0;
    this.glitching = false;
  }

  render(left: Block, right: Block): void {
    if (this.controls.triggerHigh) this.glitching = true;
    if (this.playing % this.hopBlocks === 0) this.beginFrame();
    let total = 2 * (this.fft.passes - 1);
    for (let stage = 0; stage < Stage.Done; stage++) total += COSTS[stage];
    this.work(total * OVERLAP);
    if (this.frames > 1) {
      left.copy(this.sums[2 * this.playing]);
      right.copy(this.sums[2 * this.playing + 1]);
    }
    this.playing = (this.playing + 1) % (this.sums.length / 2);
  }

  private beginFrame(): void {
    const controls = this.controls;
    const partials = this.partials;
    const hop = f32(this.hopBlocks * BLOCK_SIZE);
    const density = offCentre(controls.density);
    const memorySeconds = LONGEST_MEMORY_SECONDS * abs(density * density * density);
    const renewed: f32 = density === 0 ? 1 : 1 - exp((-hop * samplePeriod) / memorySeconds);
    this.share = this.tape.frozen ? 0 : density > 0 ? renewed : 1;
    this.chance = density < 0 ? renewed : 1;
    this.position = controls.position;

    partials.first = this.frames === 0;
    partials.live = !this.tape.frozen && renewed > 0.5;
    partials.ratio = controls.ratio;
    partials.warp = exp2(WARP_OCTAVES * offCentre(controls.size)) - 1;
    partials.contrast = offCentre(controls.texture);
    partials.scatter = greater(0, abs(density) - SCATTER_FROM) / (1 - SCATTER_FROM);
    partials.dropout = this.glitching ? GLITCH_DROPOUT : 0;
    if (this.glitching)
      partials.ratio *= semitonesToRatio(GLITCH_SEMITONES[this.random.below(GLITCH_SEMITONES.length)]);
    this.glitching = false;

    this.framePosition = this.tape.now - f64(nearest(LATENCY_SECONDS * sampleRate) - hop);
    this.frameOut = this.playing + this.hopBlocks;
    this.frames = min(2, this.frames + 1);
    this.stage = Stage.Load;
    this.pass = 0;
    this.part = 0;
  }

  /** Does at least so much, counted in parts of a pass. */
  private work(budget: i32): void {
    const fft = this.fft;
    while (budget > 0 && this.stage !== Stage.Done) {
      const cost = COSTS[this.stage];
      const to = min(fft.parts, this.part + (budget + cost - 1) / cost);
      this.run(this.part, to);
      budget -= (to - this.part) * cost;
      this.part = to % fft.parts;
      if (this.part > 0) continue;
      if ((this.stage === Stage.Forwards || this.stage === Stage.Backwards) && ++this.pass < fft.passes) continue;
      this.pass = 0;
      this.stage++;
    }
  }

  private run(from: i32, to: i32): void {
    const fft = this.fft;
    const stage = this.stage;
    if (stage === Stage.Forwards || stage === Stage.Backwards) fft.pass(this.pass, from, to);
    else if (stage === Stage.Unfold) fft.unfold(from, to);
    else if (stage === Stage.Remember) this.remember(from * BINS_PER_PART, to * BINS_PER_PART);
    else if (stage === Stage.Move) this.partials.move(from * BINS_PER_PART, to * BINS_PER_PART);
    else if (stage === Stage.Fold) fft.fold(from, to);
    else if (stage === Stage.AddOut) for (let part = from; part < to; part++) this.addOut(part);
    else {
      for (let part = from; part < to; part++) {
        const left = this.tape.leftAt(this.framePosition + f64(part * BLOCK_SIZE));
        fft.load(part, left, this.tape.beside(left));
      }
    }
  }

  private remember(from: i32, to: i32): void {
    // The first frame fills both spectra, which spares a reset from clearing them.
    const first = this.partials.first;
    const run = this.chance < 1 ? BINS_PER_PART / 4 : to - from;
    for (let k = from; k < to; k += run) {
      const share: f32 = this.chance < 1 && !this.random.chance(this.chance) ? 0 : this.share;
      const firstShare: f32 = first ? 1 : share * lesser(1, 2 - 2 * this.position);
      const secondShare: f32 = first ? 1 : share * lesser(1, 2 * this.position);
      this.store.update(k, k + run, firstShare, secondShare, this.position, this.partials.live);
    }
  }

  private addOut(part: i32): void {
    const at = (2 * (this.frameOut + part)) % this.sums.length;
    const left = this.sums[at];
    const right = this.sums[at + 1];
    // Where no earlier frame reaches, the ring holds what has been played.
    if (this.partials.first || part >= this.fft.parts - this.hopBlocks) {
      left.fill(0);
      right.fill(0);
    }
    this.fft.addOut(part, left, right);
  }
}
