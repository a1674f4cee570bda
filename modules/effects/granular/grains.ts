import { dropFirstBit, firstBit } from "../../dsp/bits";
import { Block } from "../../dsp/block";
import { Glide } from "../../dsp/glide";
import { grainWindow } from "../../dsp/grain-window";
import { clamp, exp2, greater, lesser } from "../../dsp/math";
import { BLOCK_SIZE, sampleRate } from "../../dsp/rate";
import { SEARCH_BLOCKS, SpliceFinder } from "../../dsp/splice-finder";
import { Knob } from "../knob";
import { Player } from "./player";

const SHORTEST_SECONDS: f32 = 0.032;
const MOST_OVERLAP: f32 = 32;
/** With some to spare for triggers. */
const POOL: i32 = 40;
/** No grains start within this of the centre of `density`. */
const DEAD_BAND: f32 = 0.03;

/** Where `texture` makes the window a triangle, and where a bell. */
const TRIANGLE: f32 = 0.375;
export const BELL: f32 = 0.75;
/** Even the squarest grain takes this long to rise. */
const EDGE_SECONDS: f32 = 0.001;

/** Transposed grains start in phase up to the first overlap, which keeps them in tune, and scattered by the second. */
const IN_PHASE_OVERLAP: f32 = 6.5;
const SCATTERED_OVERLAP: f32 = 20;

class Grain {
  position: f64 = 0;
  step: f32 = 0;
  /** From -1 to 1. */
  phase: f32 = 0;
  phaseStep: f32 = 0;
  slope: f32 = 0;
  roundness: f32 = 0;
  leftGain: f32 = 0;
  rightGain: f32 = 0;
}

function newPool(): StaticArray<Grain> {
  const pool = new StaticArray<Grain>(POOL);
  for (let n = 0; n < POOL; n++) pool[n] = new Grain();
  return pool;
}

/** The granular mode: a cloud of short, overlapping excerpts. */
export class Grains extends Player {
  private readonly pool: StaticArray<Grain> = newPool();
  private readonly finder: SpliceFinder = new SpliceFinder(this.tape);
  private readonly window: Block = new Block();
  private readonly gainKnob: Knob = new Knob(0.01);
  private readonly gain: Glide = new Glide();
  private count: i32 = 0;
  /** How much of the wait for the next regular grain has passed. */
  private waited: f32 = 0;
  /** A silent head that keeps near the wanted position without ever breaking phase. */
  private guide: f64 = 0;

  reset(): void {
    this.finder.reset();
    this.gainKnob.reset();
    this.gain.fill(1);
    this.count = 0;
    this.waited = 1;
    this.guide = this.tape.now;
  }

  render(left: Block, right: Block): void {
    const controls = this.controls;
    const ratio = controls.ratio;
    const crowding = greater(0, abs<f32>(controls.density - 0.5) - DEAD_BAND) / (0.5 - DEAD_BAND);
    const overlap = MOST_OVERLAP * crowding * crowding * crowding;
    const longest = this.tape.length / (ratio > 1 ? 4 * ratio : 2);
    const length = lesser(SHORTEST_SECONDS * sampleRate * exp2(4 * controls.size), longest);

    // A grain plays only what was on the tape when it started, so a freeze never catches it out.
    const stray: f32 = ratio === 1 ? 0 : 1.5 * this.finder.range + (ratio + 1) * f32((SEARCH_BLOCKS + 1) * BLOCK_SIZE);
    const nearest = length * ratio + stray;
    const wanted = this.tape.now - f64(floor(nearest + controls.position * (this.tape.length - length - nearest)));
    this.steerGuide(wanted);

    for (let due = controls.triggers | this.schedule(overlap, length); due; due = dropFirstBit(due)) {
      let start = abs(this.guide - wanted) <= f64(stray) ? this.guide : wanted;
      if (ratio !== 1 && this.random.chance((overlap - IN_PHASE_OVERLAP) / (SCATTERED_OVERLAP - IN_PHASE_OVERLAP))) {
        start = wanted + f64(this.random.bipolar() * this.finder.range);
      }
      this.start(start, firstBit(due), length);
    }
    this.guide += f64(ratio) * f64(BLOCK_SIZE);

    // Unrelated grains add in power; tapered ones have less of it to add.
    const taper: f32 = 1 + crowding * lesser(1, controls.texture / TRIANGLE);
    this.gainKnob.follow(taper / sqrt(f32(max(1, this.count - 1))));
    this.gain.to(this.gainKnob.value, false);
    this.play(left, right);
    left.multiply(left, this.gain);
    right.multiply(right, this.gain);
  }

  private steerGuide(wanted: f64): void {
    const finder = this.finder;
    if (!finder.busy && this.controls.ratio === 1) this.guide = wanted;
    else if (!finder.busy && abs(this.guide - wanted) > f64(1.5 * finder.range)) finder.begin(this.guide, wanted);
    if (finder.advance()) this.guide += finder.jump;
  }

  /** The samples of this block at which the density starts a grain. */
  private schedule(overlap: f32, length: f32): u32 {
    const perBlock = (overlap * f32(BLOCK_SIZE)) / length;
    if (perBlock === 0) return 0;
    if (this.controls.density > 0.5) {
      const draw = this.random.uniform() / perBlock;
      return draw < 1 && f32(this.count) < overlap ? 1 << i32(draw * f32(BLOCK_SIZE)) : 0;
    }
    let due: u32 = 0;
    let next: f32 = 1 - this.waited;
    for (; next < perBlock; next += 1) due |= 1 << min(BLOCK_SIZE - 1, i32((next * f32(BLOCK_SIZE)) / perBlock));
    this.waited = 1 - (next - perBlock);
    return due;
  }

  /** `position` is where the grain would be at the start of the block, though it only begins at `sample`. */
  private start(position: f64, sample: i32, length: f32): void {
    if (this.count === POOL) return;
    const controls = this.controls;
    const grain = this.pool[this.count++];
    const pan = controls.spread * this.random.bipolar();
    grain.position = this.tape.frozen && controls.ratio === 1 ? position - f64(sample) : position;
    grain.step = controls.ratio;
    grain.phaseStep = 2 / length;
    grain.phase = -1 - f32(sample) * grain.phaseStep;
    grain.slope = greater(1, lesser(TRIANGLE / controls.texture, length / (2 * EDGE_SECONDS * sampleRate)));
    grain.roundness = clamp((controls.texture - TRIANGLE) / (BELL - TRIANGLE), 0, 1);
    grain.leftGain = sqrt<f32>(1 - pan);
    grain.rightGain = sqrt<f32>(1 + pan);
  }

  private play(left: Block, right: Block): void {
    const pool = this.pool;
    for (let n = this.count - 1; n >= 0; n--) {
      const grain = pool[n];
      grainWindow(this.window, grain.phase, grain.phaseStep, grain.slope, grain.roundness);
      this.tape.play(left, right, grain.position, grain.step, this.window, grain.leftGain, grain.rightGain);
      grain.position += f64(grain.step) * f64(BLOCK_SIZE);
      grain.phase += grain.phaseStep * f32(BLOCK_SIZE);
      if (grain.phase < 1) continue;
      pool[n] = pool[--this.count];
      pool[this.count] = grain;
    }
  }
}
