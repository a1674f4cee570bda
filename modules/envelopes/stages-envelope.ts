import { About, GateIn, Input, Module, Port, State } from "../core";
import { bitAt, bitsFrom, firstBit } from "../dsp/bits";
import { Block } from "../dsp/block";
import { clamp, decayPerSample, exp2, lerp } from "../dsp/math";
import { BLOCK_SIZE, sampleRate } from "../dsp/rate";
import { bent, drawSegment, longestChord } from "../dsp/segment";

enum Stage {
  Idle,
  Attack,
  Decay,
  Sustain,
  Release,
}

/** At a `shape` of -1 a stage leaves 2^5 times as fast as a line, and is 80 % done in a ninth of its time. */
const BEND_OCTAVES: f32 = 5;
/** Time constants at full `response`. A vactrol lights up faster than it goes dark. */
const LIGHT_SECONDS: f32 = 0.15;
const DARK_SECONDS: f32 = 0.5;
/** How quickly what is left of the lag goes when `response` is turned to 0. */
const CATCH_UP_SECONDS: f32 = 0.003;
/** A lag of -120 dB is over. */
const NO_LAG: f32 = 1e-6;

/** After the segment generator of Émilie Gillet's Stages. */
export class StagesEnvelope extends Module {
  private readonly gate: GateIn = this.gateIn("gate", "Attacks as it rises, sustains while high, releases as it falls");
  private readonly trigger: GateIn = this.gateIn("trigger", "Starts the attack; with no gate, a whole decay follows");
  private readonly attack: Input = this.param("attack", "Time to reach the peak", {
    min: 0.001,
    max: 5,
    initial: 0.01,
    unit: "s",
    taper: "log",
  });
  private readonly decay: Input = this.param("decay", "Time of the decay, and of the release", {
    min: 0.01,
    max: 30,
    initial: 0.5,
    unit: "s",
    taper: "log",
  });
  private readonly sustain: Input = this.param("sustain", "Level while the gate stays high", { initial: 0.5 });
  private readonly shape: Input = this.param("shape", "-1 starts each stage fast, 0 is straight, 1 ends it fast", {
    min: -1,
    initial: -0.5,
  });
  private readonly response: Input = this.param("response", "Vactrol smoothing, from none to very slow");
  private readonly out: Port = this.cvOut("out", "The envelope");

  private readonly stage: State<i32> = this.state<i32>("stage", { max: Stage.Release });
  /** The share of the stage's time that has passed, and the level that it started from. */
  private readonly elapsed: State<f64> = this.state<f64>("elapsed");
  private readonly from: State<f32> = this.state<f32>("from");
  /** The latest sample before smoothing, and how far the output is above that. */
  private readonly level: State<f32> = this.state<f32>("level");
  private readonly lag: State<f32> = this.state<f32>("lag", { min: -1 });

  private readonly goal: Block = new Block();
  private readonly piece: Block = new Block();
  private bend: f32 = 0;
  private bentFor: f32 = 0;
  private chord: f32 = 0;
  /** The level that the stage is heading for, and the share of its time that a block takes: 0 if it has no end. */
  private aim: f32 = 0;
  private span: f64 = 0;
  private modulated: bool = false;
  /** It drew a plain line and nothing modulates it, so while it is `calm` and the gate is held, those two stand. */
  private coasting: bool = false;

  about(): About {
    return { family: "envelopes", summary: "Shapes a note, from a sharp pluck to a slow breath." };
  }

  configure(): void {
    this.modulated = this.patchedBesides(this.gate);
  }

  protected reset(): void {
    this.bentFor = f32.NaN;
    this.bend = 0;
  }

  @inline process(): void {
    if (this.coasting && this.calm) if (this.gate.held) if (this.drawLine()) return;
    this.followControls();
  }

  private followControls(): void {
    const starts = this.gate.rises() | this.trigger.rises();
    const events = starts | this.gate.falls;
    const before = this.level.value;
    const lags = this.response.value > 0 || this.lag.value !== 0;
    if (!events && this.stage.value === Stage.Idle && before === 0 && this.lag.value === 0) {
      this.out.fill(0);
      this.coasting = false;
      return;
    }
    if (this.shape.value !== this.bentFor) this.rebend();
    const straight = !events && this.takeAim() && this.drawLine();
    this.coasting = straight && !lags && !this.modulated;
    if (!straight) this.drawCurves(events, starts);
    if (lags) this.smooth(before);
  }

  private drawCurves(events: u32, starts: u32): void {
    for (let at = 0; at < BLOCK_SIZE; ) {
      if (bitAt(events, at)) this.enter(bitAt(starts, at) ? Stage.Attack : Stage.Release);
      at = this.draw(at, firstBit(events & (bitsFrom(at) << 1)));
    }
  }

  private enter(stage: Stage): void {
    this.stage.value = stage;
    this.elapsed.value = 0;
    this.from.value = this.level.value;
  }

  /** Moves to the time at which the new curve has the present level, so that turning `shape` makes no step. */
  private rebend(): void {
    this.bentFor = this.shape.value;
    const bend = exp2(-BEND_OCTAVES * this.bentFor);
    if (this.bend > 0) this.elapsed.value = min(1, bent(this.elapsed.value, f64(this.bend) / bend));
    this.bend = bend;
    this.chord = longestChord(bend);
  }

  /** Returns whether a block of this stage is all but straight, as most are. */
  private takeAim(): bool {
    const stage = this.stage.value;
    const sustains = stage === Stage.Decay || stage === Stage.Sustain;
    const seconds = (stage === Stage.Attack ? this.attack : this.decay).value;
    this.aim = sustains ? this.sustain.value : f32(stage === Stage.Attack);
    this.span = stage === Stage.Idle || stage === Stage.Sustain ? 0 : f64(BLOCK_SIZE) / f64(seconds * sampleRate);
    return this.span <= this.chord && (!sustains || this.sustain.still);
  }

  /** Returns false, with nothing drawn, if the stage ends in this block. */
  @inline private drawLine(): bool {
    let level = this.aim;
    if (this.span > 0) {
      const elapsed = this.elapsed.value + this.span;
      if (elapsed >= 1) return false;
      this.elapsed.value = elapsed;
      level = lerp(this.from.value, level, f32(bent(elapsed, this.bend)));
    }
    const before = this.level.value;
    this.level.value = level;
    this.out.ramp(before, level);
    return true;
  }

  /** Writes from sample `start` until `limit` or the end of the stage, and returns where it stopped. */
  private draw(start: i32, limit: i32): i32 {
    const stage = this.stage.value;
    const canvas: Block = start === 0 ? this.out : this.piece;
    let end = limit;
    let over = false;
    if (stage === Stage.Idle) canvas.fill(0);
    else if (stage === Stage.Sustain) canvas.copy(this.sustain);
    else {
      const samples = f64((stage === Stage.Attack ? this.attack : this.decay).value * sampleRate);
      const step = 1 / samples;
      const elapsed = this.elapsed.value;
      const left = (1 - elapsed) * samples;
      over = left <= f64(limit - start);
      if (over) end = start + max(1, i32(ceil(left)));
      else this.elapsed.value = elapsed + step * f64(limit - start);
      const goal: Block = stage === Stage.Decay ? this.sustain : this.goal;
      if (stage !== Stage.Decay) goal.fill(f32(stage === Stage.Attack));
      drawSegment(canvas, this.from.value, goal, f32(elapsed + step * f64(1 - start)), f32(step), this.bend);
    }
    if (start > 0) for (let i = start; i < end; i++) this.out[i] = canvas[i];
    this.level.value = clamp(canvas[end - 1], 0, 1);
    if (!over) return end;
    if (stage === Stage.Attack) this.enter(bitAt(this.gate.highs, end - 1) ? Stage.Decay : Stage.Release);
    else this.enter(stage === Stage.Decay ? Stage.Sustain : Stage.Idle);
    return end;
  }

  /** Follows the lag instead of the level, since a slow filter's level stalls short of its goal in single precision. */
  private smooth(levelBefore: f32): void {
    const out = this.out;
    const slowness = this.response.value * this.response.value;
    const lags = f32(slowness > 0);
    const rising = decayPerSample(slowness > 0 ? slowness * LIGHT_SECONDS : CATCH_UP_SECONDS);
    const falling = decayPerSample(slowness > 0 ? slowness * DARK_SECONDS : CATCH_UP_SECONDS);
    let lag = this.lag.value;
    let before = levelBefore;
    for (let i = 0; i < BLOCK_SIZE; i++) {
      const level = out[i];
      lag += lags * (before - level);
      lag *= lag < 0 ? rising : falling;
      out[i] = level + lag;
      before = level;
    }
    out.scaleWithin(out, 1, 0, 1);
    this.lag.value = abs(lag) < NO_LAG && before === levelBefore ? 0 : clamp(lag, -1, 1);
  }
}
