import { About, Input, Module, Port, State, Stepped } from "../core";
import { BLOCK_SIZE, sampleRate } from "../dsp/rate";

enum Shape {
  Exponential,
  Linear,
}

/** ln(100): time constants in which a curve goes 99 % of the way. */
const TIME_CONSTANTS: f64 = 4.60517;
/** Closer than this, it has arrived. */
const ARRIVED: f64 = 1e-9;

export class Slew extends Module {
  private readonly input: Input = this.cvIn("in", "Signal to slow down", { min: -1, open: true });
  private readonly rise: Input = this.time("rise", "Time to go up");
  private readonly fall: Input = this.time("fall", "Time to go down");
  private readonly shape: Stepped = this.choice("shape", "The time is for 99 % of any step, or for each unit", [
    "exponential",
    "linear",
  ]);
  private readonly out: Port = this.cvOut("out", "The signal, gliding", { min: -1, carries: "in" });

  /** In single precision a slow glide would stall short of its note. */
  private readonly level: State<f64> = this.state<f64>("level", { min: -1e5, max: 1e5 });
  private readonly started: State<bool> = this.state<bool>("started");

  about(): About {
    return { family: "utilities", summary: "Turns steps into glides." };
  }

  process(): void {
    const input = this.input;
    const out = this.out;
    let level = this.started.value ? this.level.value : f64(input[0]);
    this.started.value = true;
    if (abs(level - input.value) < ARRIVED && input.still) {
      level = input.value;
      out.copy(input);
    } else {
      const linear = this.shape.index === Shape.Linear;
      const up = pace(this.rise.value, linear);
      const down = pace(this.fall.value, linear);
      for (let i = 0; i < BLOCK_SIZE; i++) {
        const distance = f64(input[i]) - level;
        if (linear) level += min(max(distance, -down), up);
        else level += distance * (distance > 0 ? up : down);
        out[i] = f32(level);
      }
    }
    this.level.value = abs(level) < ARRIVED ? 0 : level;
  }

  private time(name: string, description: string): Input {
    return this.param(name, description, { max: 60, initial: 0.1, unit: "s", taper: "square" });
  }
}

/** A sample's travel: a distance for a line, and a share of what is left for a curve. */
function pace(seconds: f32, linear: bool): f64 {
  const samples = f64(seconds * sampleRate);
  return linear ? 1 / samples : min(1, 1 / (samples / TIME_CONSTANTS + 0.5));
}
