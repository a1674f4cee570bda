import { About, GateIn, Input, Port, Stepped } from "../core";
import { dropFirstBit, firstBit } from "../dsp/bits";
import { Block } from "../dsp/block";
import { BlockDelay } from "../dsp/block-delay";
import { ChoiceFade } from "../dsp/choice-fade";
import { clamp, saturate } from "../dsp/math";
import { OnePole } from "../dsp/one-pole";
import { BLOCK_SIZE, samplePeriod, sampleRate } from "../dsp/rate";
import { ClockedModule } from "../sequencers/clocked-module";
import { PulseMeter } from "../sequencers/pulse-meter";

const DEFAULT_MAX_SECONDS: f64 = 4;
/** A new time is faded in, which unlike moving the tap neither clicks nor bends the pitch. */
const TIME_FADE_SECONDS: f32 = 0.04;
/** A clock that wavers by less than this is not followed, as each fade blurs the echoes a little. */
const WAVER_SECONDS: f32 = 0.001;
const DAMPING_HZ: f32 = 1500;

export class Delay extends ClockedModule {
  private readonly maxSeconds: f64 = this.setting("max_seconds", "The longest delay", {
    min: 0.5,
    max: 60,
    initial: DEFAULT_MAX_SECONDS,
    unit: "s",
  });
  private readonly input: Input = this.audioIn("in", "Sound to echo");
  private readonly clock: GateIn = this.gateIn("clock", "Sets the time from its second pulse on");
  private readonly time: Input = this.param("time", "Time between echoes, with no clock", {
    min: 0.001,
    max: DEFAULT_MAX_SECONDS,
    maxSetting: "max_seconds",
    initial: 0.375,
    unit: "s",
    taper: "log",
  });
  private readonly multiply: Stepped = this.ratio("multiply", "The time is the clock's period times this");
  private readonly divide: Stepped = this.ratio("divide", "The time is the clock's period over this");
  private readonly feedback: Input = this.param("feedback", "Level of each echo against the last", { initial: 0.4 });
  private readonly damping: Input = this.param("damping", "Makes each echo darker than the last");
  private readonly mix: Input = this.param("mix", "From dry to echoes alone", { initial: 0.35 });
  private readonly out: Port = this.audioOut("out", "The sound and its echoes");

  private readonly meter: PulseMeter = this.pulseMeter();
  private readonly longest: i32 = i32(ceil(this.maxSeconds * sampleRate));
  private readonly line: BlockDelay = new BlockDelay(this.longest);
  private readonly tap: ChoiceFade = new ChoiceFade(TIME_FADE_SECONDS);
  private readonly tone: OnePole = new OnePole();
  private readonly echo: Block = new Block();
  private readonly returning: Block = new Block();

  about(): About {
    return { family: "utilities", summary: "Echoes, in free time or in step with a clock.", holdsSound: true };
  }

  protected reset(): void {
    this.line.reset();
    this.tap.reset();
    this.tone.reset();
  }

  process(): void {
    const line = this.line;
    const tap = this.tap;
    const echo = this.echo;
    for (let left = this.clock.rises(); left; left = dropFirstBit(left)) this.meter.pulse(firstBit(left));
    this.meter.endBlock();
    if (tap.follow(max(BLOCK_SIZE, this.delaySamples()))) echo.blend(line.at(tap.from), line.at(tap.to), tap);
    else echo.copy(line.at(tap.to));
    this.out.blend(this.input, echo, this.mix);

    const returning = this.returning;
    this.tone.tune(DAMPING_HZ * samplePeriod);
    this.tone.lowPass(echo, returning);
    returning.blend(echo, returning, this.damping);
    returning.multiply(returning, this.feedback);
    if (returning.peak > 1) limit(returning);
    returning.add(this.input);
    returning.flush();
    line.next.copy(returning);
    line.advance();
  }

  private delaySamples(): i32 {
    const period = this.meter.period;
    if (!this.clock.patched || period === 0) return min(i32(nearest(this.time.value * sampleRate)), this.longest);
    let samples = (period * this.multiply.index + this.divide.index / 2) / this.divide.index;
    // Halving a time that does not fit keeps it on the beat.
    while (samples > this.longest) samples /= 2;
    return f32(abs(samples - this.tap.to)) < WAVER_SECONDS * sampleRate ? this.tap.to : samples;
  }

  private ratio(name: string, description: string): Stepped {
    return this.integer(name, description, { min: 1, max: 16, initial: 1 });
  }
}

/** Leaves ±1 alone and bends the rest to within ±2, so that full feedback cannot pile up for ever. */
function limit(block: Block): void {
  for (let i = 0; i < BLOCK_SIZE; i++) {
    const clean = clamp(block[i], -1, 1);
    block[i] = clean + saturate(block[i] - clean);
  }
}
