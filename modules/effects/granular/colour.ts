import { Block } from "../../dsp/block";
import { BIAS } from "../../dsp/block-delay";
import { Diffuser } from "../../dsp/diffuser";
import { Glide } from "../../dsp/glide";
import { exp2, lerp, lesser } from "../../dsp/math";
import { blocksIn, samplePeriod } from "../../dsp/rate";
import { Svf } from "../../dsp/svf";
import { Knob } from "../knob";
import { Tank } from "../tank";

const KNOB_SECONDS: f32 = 0.03;

/** A stage that works on a stereo signal in place, and costs nothing while its amount is 0. */
export abstract class Effect {
  protected readonly amount: Knob = new Knob(KNOB_SECONDS);
  protected readonly gain: Glide = new Glide();
  protected readonly scratch: Block = new Block();
  private running: bool = false;

  reset(): void {
    this.amount.reset();
    this.running = false;
  }

  process(left: Block, right: Block, amount: f32): void {
    const moved = this.amount.follow(amount);
    if (!this.running) {
      if (this.amount.value === 0) return;
      this.gain.fill(0);
      this.clear();
    }
    this.apply(left, right, moved);
    this.running = this.amount.value > 0;
  }

  protected abstract clear(): void;
  protected abstract apply(left: Block, right: Block, moved: bool): void;
}

const LEFT_DIFFUSER_MS: StaticArray<f32> = [4.03, 5.71, 8.47, 13.79];
const RIGHT_DIFFUSER_MS: StaticArray<f32> = [4.61, 6.43, 7.69, 12.73];
const DIFFUSER_GAIN: f32 = 0.625;

export class Diffusion extends Effect {
  private readonly left: Diffuser = new Diffuser(LEFT_DIFFUSER_MS);
  private readonly right: Diffuser = new Diffuser(RIGHT_DIFFUSER_MS);

  protected clear(): void {
    this.left.reset();
    this.right.reset();
  }

  protected apply(left: Block, right: Block, _moved: bool): void {
    this.gain.to(this.amount.value, false);
    this.diffuse(left, this.left);
    this.diffuse(right, this.right);
  }

  /** The amount is what is sent, so that the all-passes never hear a sudden start. */
  private diffuse(signal: Block, diffuser: Diffuser): void {
    const sent = this.scratch;
    sent.multiply(signal, this.gain);
    signal.add(sent, -1);
    sent.scale(sent, 1, BIAS);
    diffuser.process(sent, DIFFUSER_GAIN);
    signal.add(sent);
  }
}

const FILTER_OCTAVES: f32 = 9;
const OPEN_LOW_PASS_HZ: f32 = 16000;
const OPEN_HIGH_PASS_HZ: f32 = 15.6;
/** The filter is mixed in over this first part of its travel. */
const FILTER_ONSET: f32 = 0.08;

/** A low-pass that closes as its amount rises, or a high-pass. */
export class Filter extends Effect {
  private readonly left: Svf = new Svf();
  private readonly right: Svf = new Svf();
  private readonly onset: Knob = new Knob(KNOB_SECONDS);

  constructor(private readonly high: bool) {
    super();
  }

  protected clear(): void {
    this.left.reset();
    this.right.reset();
    this.onset.reset();
    this.onset.follow(0);
  }

  protected apply(left: Block, right: Block, _moved: bool): void {
    this.onset.follow(lesser(1, this.amount.value / FILTER_ONSET));
    this.gain.to(this.amount.value > 0 ? this.onset.value : 0, false);
    this.filter(left, this.left);
    this.filter(right, this.right);
  }

  private filter(signal: Block, svf: Svf): void {
    const octaves = FILTER_OCTAVES * this.amount.value;
    const hz = this.high ? OPEN_HIGH_PASS_HZ * exp2(octaves) : OPEN_LOW_PASS_HZ * exp2(-octaves);
    svf.tune(hz * samplePeriod, this.high ? 1 : lerp(0.7, 2, lesser(1, octaves / 3)));
    svf.process(signal, this.scratch, f32(!this.high), 0, f32(this.high));
    signal.blend(signal, this.scratch, this.gain);
  }
}

/** Decibels lost a second, at the two ends of the amount: from 2.6 to 24 seconds. */
const SHORTEST_ROOM_LOSS: f32 = 23.2;
const LONGEST_ROOM_LOSS: f32 = 2.5;
const ROOM_DIFFUSION: f32 = 0.7;
const MOST_ROOM_MIX: f32 = 0.54;

export class Room extends Effect {
  /** From 0 to 1. */
  brightness: f32 = 0;
  private tunedBrightness: f32 = 0;
  private readonly tank: Tank = new Tank();
  private readonly send: Glide = new Glide();

  protected clear(): void {
    this.tank.reset();
    this.send.fill(0);
  }

  protected apply(left: Block, right: Block, moved: bool): void {
    const amount = this.amount.value;
    if (moved || this.brightness !== this.tunedBrightness) {
      const loss = lerp(SHORTEST_ROOM_LOSS, LONGEST_ROOM_LOSS, amount);
      this.tank.tune(loss, (4.5 + 0.4 * loss) * (1 - 0.9 * this.brightness), 0);
      this.tunedBrightness = this.brightness;
    }
    // The tank is emptied when unheard, so what goes into it is faded in.
    this.send.to(lesser(1, this.send.value + 1 / f32(blocksIn(KNOB_SECONDS))), false);
    this.gain.to(MOST_ROOM_MIX * amount, false);
    this.tank.process(left, right, this.send, ROOM_DIFFUSION);
    left.blend(left, this.tank.left, this.gain);
    right.blend(right, this.tank.right, this.gain);
  }
}
