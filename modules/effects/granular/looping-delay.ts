import { Block } from "../../dsp/block";
import { clamp, greater, lesser } from "../../dsp/math";
import { BLOCK_SIZE, samplePeriod, sampleRate } from "../../dsp/rate";
import { Knob } from "../knob";
import { Player } from "./player";
import { hopBlocks, Splicer } from "./splicer";

const GLIDE_SECONDS: f64 = 0.625;
/** In frames a sample. With the highest pitch, this is as fast as a tape can be played. */
const FASTEST_GLIDE: f64 = 4;

/** The pitch shifter's heads sweep through a window of delay, and splice at least this often. */
const SHORTEST_WINDOW_SECONDS: f32 = 0.004;
const WINDOW_RANGE_SECONDS: f32 = 0.06;
const LONGEST_HOP_SECONDS: f32 = 0.04;

const SHORTEST_LOOP: f32 = 0.01;
const LOOP_FADE_SECONDS: f32 = 0.008;
/** How far a knob must turn to take over from a tapped time. */
const TAKEOVER: f32 = 0.03;

/** The looping delay mode: a delay through a pitch shifter, which becomes a loop when frozen. */
export class LoopingDelay extends Player {
  private readonly splicer: Splicer = new Splicer(this.tape);
  /** In frames; negative until the first block. */
  private delay: f64 = -1;
  /** How fast it grows, in frames a sample. Like a reel, it cannot change speed at once. */
  private readonly pace: Knob = new Knob(0.01);
  private looping: bool = false;
  /** The time that was tapped, in samples, or 0; and where the knobs were then. */
  private tapped: f32 = 0;
  private tappedPosition: f32 = 0;
  private tappedSize: f32 = 0;

  reset(): void {
    this.splicer.reset();
    this.delay = -1;
    this.looping = false;
    this.tapped = 0;
  }

  render(left: Block, right: Block): void {
    this.listenForTaps();
    const size = this.controls.size;
    const cube = size * size * size;
    let drift: f32 = 0;
    if (this.tape.frozen) this.loop(cube);
    else drift = this.echo(cube);
    this.looping = this.tape.frozen;
    this.splicer.render(left, right, drift);
  }

  /** A tapped time holds while triggers come, and after that until a knob that would set it is turned. */
  private listenForTaps(): void {
    const controls = this.controls;
    if (controls.triggers && controls.period < this.tape.length) {
      this.tapped = controls.period;
      this.tappedPosition = controls.position;
      this.tappedSize = controls.size;
    }
    const turned = this.looping ? controls.size - this.tappedSize : controls.position - this.tappedPosition;
    if (controls.sinceTrigger > 2 * this.tapped || controls.sinceTrigger >= this.tape.length) {
      if (abs(turned) > TAKEOVER) this.tapped = 0;
    }
  }

  /** Returns what the glide adds to the speed. */
  private echo(cube: f32): f32 {
    const ratio = this.controls.ratio;
    const window = (SHORTEST_WINDOW_SECONDS + WINDOW_RANGE_SECONDS * cube) * sampleRate;
    const hop = hopBlocks(lesser(window / (2 * abs<f32>(ratio - 1)), LONGEST_HOP_SECONDS * sampleRate));
    const asked = this.tapped > 0 ? this.tapped : this.controls.position * this.tape.length + window / 2;
    const target = f64(greater(nearest(asked), f32(BLOCK_SIZE)));
    if (this.delay < 0 || this.looping) {
      this.delay = target;
      this.pace.reset();
      this.splicer.rejoin();
    }

    // A head gains this much on the recording as it plays, and is centred on the delay if there is room.
    const gained = (ratio - 1) * f32(hop * 2 * BLOCK_SIZE);
    const least: f32 = ratio === 1 ? 0 : greater(0, gained) + this.splicer.stray(ratio);
    const start = max(this.delay + f64(gained / 2), f64(least));
    this.splicer.follow(this.tape.now - start, ratio, hop, ratio !== 1);

    return this.glide(target);
  }

  private glide(target: f64): f32 {
    const distance = target - this.delay;
    // The last frame is crossed at a steady pace, so that it ends, and on a whole frame, which is played unaltered.
    const pace = min(max(abs(distance), 1) * (f64(samplePeriod) / GLIDE_SECONDS), FASTEST_GLIDE);
    this.pace.follow(distance === 0 ? 0 : f32(copysign(pace, distance)));
    const moved = f64(this.pace.value) * f64(BLOCK_SIZE);
    const arrives = abs(distance) <= abs(moved);
    this.delay = arrives ? target : this.delay + moved;
    return f32(-(arrives ? distance : moved) / f64(BLOCK_SIZE));
  }

  private loop(cube: f32): void {
    const controls = this.controls;
    const tape = this.tape;
    const splicer = this.splicer;
    const ratio = controls.ratio;
    const perBlock = ratio * f32(BLOCK_SIZE);
    const asked = this.tapped > 0 ? this.tapped * ratio : (SHORTEST_LOOP + (1 - SHORTEST_LOOP) * cube) * tape.length;
    const fade = i32(clamp(asked / (4 * perBlock), 1, greater(1, (LOOP_FADE_SECONDS * sampleRate) / f32(BLOCK_SIZE))));
    // The head that fades out plays on past the loop's end.
    const runOut = perBlock * f32(fade + 2);
    const length = nearest(clamp(asked, 2 * perBlock, tape.room - runOut));
    const end = tape.end - f64(ceil(runOut + controls.position * greater(0, tape.length - length - runOut)));
    const start = end - f64(length);

    const lead = splicer.lead;
    if (this.looping && lead.level < 1) return;
    let position = lead.position;
    if (position >= end) position -= f64(length);
    if (position >= end || position < start - f64(perBlock) || controls.triggers) position = start;
    if (position !== lead.position || !this.looping) splicer.jump(position, ratio, fade);
    else lead.step = ratio;
  }
}
