import { About, GateIn, Input, Port, State } from "../core";
import { bitAt } from "../dsp/bits";
import { exp2 } from "../dsp/math";
import { BLOCK_SIZE, sampleRate } from "../dsp/rate";
import { Container } from "./container";

/** Spring, damping and velocity are by the sample at this rate, whatever the engine's. */
const NOMINAL_RATE: f64 = 48000;
/** Where an undamped spring that is pushed in time with its swing is stopped. */
const RAIL: f64 = 100_000;
/** Nearer and slower than this it is at rest, which spares the work and the denormals. */
const AT_REST: f64 = 1e-11;

function within(x: f64, limit: f64): f64 {
  return x > limit ? limit : x < -limit ? -limit : x;
}

export class PhysicsSystem extends Container {
  private readonly target: Input = this.cvIn("target_value", "Where the value wants to go", { min: -1, open: true });
  private readonly mass: Input = this.limitedIn(
    "mass",
    "Resistance to change; 0 follows at once",
    { initial: 0.5, taper: "square", maxSetting: "mass_max" },
    0,
    1e6,
  );
  private readonly springK: Input = this.cvIn("spring_k", "The pull toward the target", {
    min: 1e-10,
    initial: 0.001,
    taper: "log",
  });
  private readonly damping: Input = this.cvIn("damping", "The share of its speed that it keeps each sample", {
    initial: 0.995,
  });
  private readonly impulse: GateIn = this.gateIn("impulse", "Kicks it");
  private readonly impulseAmount: Input = this.cvIn("impulse_amount", "The speed that a kick adds", {
    min: -1000,
    max: 1000,
    initial: 100,
  });
  private readonly out: Port = this.cvOut("current_value", "Where the value is", { min: -1, carries: "target_value" });

  private readonly velocityLimit: f64 = this.setting("velocity_limit", "The most that it moves in a sample", {
    min: 1e-9,
    max: 1e5,
    initial: 1000,
    taper: "log",
  });

  /** Until it has been placed it starts on its target, and does not swing in from zero. */
  private readonly placed: State<bool> = this.state<bool>("placed");
  private readonly position: State<f64> = this.state<f64>("position", { min: -RAIL, max: RAIL });
  private readonly velocity: State<f64> = this.state<f64>("velocity", { min: -1e5, max: 1e5 });

  about(): About {
    return { family: "additive", summary: "Hangs a value on a spring, so that it moves like a thing with weight." };
  }

  process(): void {
    const target = this.target;
    const kicks = this.impulse.rises();
    if (!this.placed.value) this.position.value = target[0];
    this.placed.value = true;
    const still = abs(this.position.value - target.value) + abs(this.velocity.value) < AT_REST;
    if (this.mass.value <= 0 || (still && !kicks && target.steady)) {
      this.out.copy(target);
      this.position.value = target.value;
      this.velocity.value = 0;
    } else this.swing(kicks);
  }

  private swing(kicks: u32): void {
    const target = this.target;
    const out = this.out;
    const limit = this.velocityLimit;
    const step = NOMINAL_RATE / sampleRate;
    // A spring stiffer than this would swing faster than the samples can follow, and fly apart.
    const pull = min((step * this.springK.value) / (2.0 * this.mass.value), 1 / step);
    const damping = this.damping.value;
    const kept: f64 = step === 1 ? damping : exp2(f32(step) * Mathf.log2(damping));
    let position = this.position.value;
    let velocity = this.velocity.value;
    for (let i = 0; i < BLOCK_SIZE; i++) {
      if (bitAt(kicks, i)) velocity += this.impulseAmount[i];
      velocity = within((velocity + (target[i] - position) * pull) * kept, limit);
      position = within(position + velocity * step, RAIL);
      out[i] = f32(position);
    }
    this.position.value = position;
    this.velocity.value = velocity;
  }
}
