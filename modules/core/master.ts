import { Block } from "../dsp/block";
import { Fader } from "../dsp/fader";
import { flush, greater, PI } from "../dsp/math";
import { Quad } from "../dsp/quad";
import { BLOCK_SIZE, blocksIn, samplePeriod } from "../dsp/rate";
import { masterBus } from "./buses";
import { History } from "./history";

/** Low enough to leave the deepest bass its level and nearly all its phase. */
const DC_CUTOFF_HZ: f32 = 3;
const CLIP_KNEE: f32 = 0.5;
const METER_FALL_SECONDS: f32 = 0.3;
const MUTE_SECONDS: f32 = 0.01;
/** Over five seconds at 48 kHz: how long a recording's disk may stall. */
export const MASTER_HISTORY: i32 = 1 << 18;

/** Straight up to the knee, then bending smoothly towards ±1. */
function softClip(block: Block): void {
  const knee = f32x4.splat(CLIP_KNEE);
  for (let i = 0; i < BLOCK_SIZE; i += 4) {
    const straight = Quad.clamp(block.quad(i), f32x4.neg(knee), knee);
    const over = Quad.scale(f32x4.sub(block.quad(i), straight), 1 / (1 - CLIP_KNEE));
    const bent = f32x4.div(over, f32x4.sqrt(Quad.mulAdd(over, over, f32x4.splat(1))));
    block.setQuad(i, f32x4.add(straight, Quad.scale(bent, 1 - CLIP_KNEE)));
  }
}

export class MasterChannel {
  readonly history: History = new History(MASTER_HISTORY);
  /** The peak level, falling like a meter's. */
  meter: f32 = 0;
  private offset: f32 = 0;

  process(block: Block, level: Block, fade: Block): void {
    block.multiply(block, level);
    this.blockDc(block);
    if (block.peak > CLIP_KNEE) softClip(block);
    block.multiply(block, fade);
    block.flush();
    this.meter = flush(greater(block.peak, this.meter * (1 - (f32(BLOCK_SIZE) * samplePeriod) / METER_FALL_SECONDS)));
    this.history.append(block);
  }

  /**
   * The offset leaks only once a block, but takes in every sample: it carries a trace of the sound, so drawing it as a
   * line between blocks would put sidebands of the block rate 60 dB below every note.
   */
  private blockDc(block: Block): void {
    const gain: f32 = 2 * PI * DC_CUTOFF_HZ * samplePeriod;
    const before = this.offset;
    let moved = f32x4.splat(0);
    for (let i = 0; i < BLOCK_SIZE; i += 4) {
      const centred = f32x4.sub(block.quad(i), f32x4.splat(before));
      const steps = Quad.scale(centred, gain);
      const after = f32x4.add(Quad.runningSum(steps), moved);
      block.setQuad(i, f32x4.sub(centred, f32x4.sub(after, Quad.scale(steps, 0.5))));
      moved = f32x4.shuffle(after, after, 3, 3, 3, 3);
    }
    this.offset = flush(before + f32x4.extract_lane(moved, 0));
  }
}

/** What follows every rack: the master level, DC blocking, the soft clip, and the fades of the whole instrument. */
export class Master {
  readonly level: Fader = new Fader(1);
  /** For starting and stopping. */
  readonly fade: Fader = new Fader(1);
  readonly left: MasterChannel = new MasterChannel();
  readonly right: MasterChannel = new MasterChannel();

  private readonly mute: Fader = new Fader(1);
  private muted: bool = false;
  private readonly gain: Block = new Block();

  /** False once muting has taken full effect. */
  get heard(): bool {
    return !this.muted || this.mute.moving;
  }

  setMuted(muted: bool): void {
    if (muted !== this.muted) this.mute.moveTo(f32(!muted), blocksIn(MUTE_SECONDS));
    this.muted = muted;
  }

  process(): void {
    this.level.advance();
    this.fade.advance();
    this.mute.advance();
    this.gain.multiply(this.fade, this.mute);
    this.left.process(masterBus(0), this.level, this.gain);
    this.right.process(masterBus(1), this.level, this.gain);
  }
}
