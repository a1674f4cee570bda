import { About, GateIn, Input, Module, Port, State, Stepped } from "../core";
import { bitAt } from "../dsp/bits";
import { Block } from "../dsp/block";
import { ChoiceFade } from "../dsp/choice-fade";
import { exp2 } from "../dsp/math";
import { scramble } from "../dsp/random";
import { BLOCK_SIZE, sampleRate } from "../dsp/rate";
import { sawWave, squareWave, triangleWave } from "../dsp/slow-waves";

enum Shape {
  Sine,
  Triangle,
  Saw,
  Square,
  Random,
}

/** A little under one cycle in six hours, so that the figure can be typed rounded. */
const SLOWEST_HZ: f64 = 0.000046;
const SHAPE_FADE_SECONDS: f32 = 0.02;

export class LFO extends Module {
  private readonly rate: Input = this.cvIn("rate", "Octaves added to the frequency", { min: -8, max: 8, unit: "oct" });
  private readonly sync: GateIn = this.gateIn("sync", "Starts the cycle afresh");
  private readonly frequency: Input = this.param("frequency", "Down to one cycle in six hours", {
    min: SLOWEST_HZ,
    max: 20,
    initial: 1,
    unit: "Hz",
    taper: "log",
  });
  private readonly shape: Stepped = this.choice("shape", "`random` holds a new value for each cycle", [
    "sine",
    "triangle",
    "saw",
    "square",
    "random",
  ]);
  private readonly offset: Input = this.param("phase", "Where the wave starts, as a share of its cycle");
  private readonly out: Port = this.cvOut("out", "The wave, from -1 to 1", { min: -1 });
  private readonly unipolar: Port = this.cvOut("unipolar", "The same wave, from 0 to 1");

  /** In cycles. In single precision the slowest would stand still. */
  private readonly position: State<f64> = this.state<f64>("position");

  private readonly fade: ChoiceFade = new ChoiceFade(SHAPE_FADE_SECONDS);
  private readonly cycles: Block = new Block();
  private readonly steps: Block = new Block();
  private readonly leaving: Block = new Block();

  about(): About {
    return { family: "modulators", summary: "A slow wave, from a flutter to an arc of hours." };
  }

  protected reset(): void {
    this.fade.reset();
  }

  process(): void {
    this.advance();
    this.cycles.add(this.offset);
    const fading = this.fade.follow(this.shape.index);
    this.draw(this.fade.to, this.out);
    if (fading) {
      this.draw(this.fade.from, this.leaving);
      this.out.blend(this.leaving, this.out, this.fade);
    }
    if (this.unipolar.patched) this.unipolar.scale(this.out, 0.5, 0.5);
  }

  /** Writes each sample's phase to `cycles`, and its random value to `steps`. */
  private advance(): void {
    const syncs = this.sync.rises();
    const cycles = this.cycles;
    const period = 1 / f64(sampleRate);
    let position = this.position.value;
    if (!syncs && this.rate.still && this.frequency.still) {
      const step = f64(this.frequency.value * exp2(this.rate.value)) * period;
      const end = position + step * f64(BLOCK_SIZE);
      if (end < 1) {
        cycles.ramp(f32(position - step), f32(end - step));
        // A ramp is drawn back from its end, and rounding must not take its start round to the previous cycle.
        cycles[0] = f32(position);
        this.steps.fill(this.lastDrawn);
        this.position.value = end;
        return;
      }
    }
    cycles.exp2(this.rate, 1, 0);
    cycles.multiply(cycles, this.frequency);
    let held = this.lastDrawn;
    for (let i = 0; i < BLOCK_SIZE; i++) {
      if (bitAt(syncs, i)) {
        position = 0;
        held = this.random.bipolar();
      }
      const step = f64(cycles[i]) * period;
      cycles[i] = f32(position);
      this.steps[i] = held;
      position += step;
      if (position < 1) continue;
      position -= floor(position);
      held = this.random.bipolar();
    }
    this.position.value = position;
  }

  /** The generator's state is saved, and gives its last value again. */
  private get lastDrawn(): f32 {
    return f32(i32(scramble(this.random.state))) * (1.0 / 2147483648.0);
  }

  private draw(shape: Shape, out: Block): void {
    if (shape === Shape.Sine) out.sine(this.cycles);
    else if (shape === Shape.Triangle) triangleWave(out, this.cycles);
    else if (shape === Shape.Saw) sawWave(out, this.cycles);
    else if (shape === Shape.Square) squareWave(out, this.cycles);
    else out.copy(this.steps);
  }
}
