import { About, Input, Module, Port, State, TriggerOut } from "../core";
import { ALL_SAMPLES } from "../dsp/bits";
import { exp2, greater, lerp } from "../dsp/math";
import { BLOCK_SIZE, samplePeriod } from "../dsp/rate";

/** The rate is 0.5 × (81^density - 1) events a second: none, 4 at the middle, 40 at the top. */
const RATE_HZ: f32 = 0.5;
const RATE_OCTAVES: f32 = 6.33985;
/** Times below are in mean intervals. */
const BURST_STEP: f32 = 0.25;
const SHORTEST: f32 = 0.02;
const LONGEST: f64 = 100;
const SHORTEST_BURST: i32 = 3;
const LONGEST_BURST: i32 = 7;
/** The shares by which chance stretches a gap between bursts, and full `jitter` and `bias` any interval. */
const GAP_SPREAD: f32 = 0.4;
const JITTER_SPREAD: f32 = 0.7;
const BIAS_STRETCH: f32 = 0.25;

/** After the way that Émilie Gillet's Beads seeds its grains. */
export class BeadsGateGen extends Module {
  private readonly density: Input = this.cvIn("density", "Events: none, 4 a second at 0.5, 40 at 1", { initial: 0.5 });
  private readonly randomness: Input = this.param("seed", "0 is periodic, 0.5 comes in bursts, 1 is Poisson", {
    initial: 0.5,
  });
  private readonly bias: Input = this.param("bias", "Each event comes sooner when negative, later when positive", {
    min: -1,
  });
  private readonly jitter: Input = this.param("jitter", "Noise in each event's timing");
  private readonly gate: Port = this.gateOut("gate", "High from each event until halfway to the next");
  private readonly trigger: TriggerOut = this.triggerOut("trigger", "Fires on each event");

  /** Counting in mean intervals lets `density` act at once, even within a long gap. */
  private readonly untilEvent: State<f64> = this.state<f64>("until_event", { min: -1, max: LONGEST });
  private readonly gateEnd: State<f64> = this.state<f64>("gate_end", { max: LONGEST });
  /** The events of this burst, and how many of them are still to come. */
  private readonly burst: State<i32> = this.state<i32>("burst", { max: LONGEST_BURST });
  private readonly burstLeft: State<i32> = this.state<i32>("burst_left", { max: LONGEST_BURST });

  about(): About {
    return { family: "sequencers", summary: "Gates that come evenly, in bursts, or at random." };
  }

  process(): void {
    const step = f64(RATE_HZ * (exp2(RATE_OCTAVES * this.density.value) - 1) * samplePeriod);
    let until = this.untilEvent.value;
    let events: u32 = 0;
    let highs: u32 = 0;
    const open = until > this.gateEnd.value;
    // With no density time stands still, and a gate must not be left hanging.
    if (step <= 0) this.gateEnd.value = LONGEST;
    else if (until - step * f64(BLOCK_SIZE) > (open ? this.gateEnd.value : 0)) {
      until -= step * f64(BLOCK_SIZE);
      if (open) highs = ALL_SAMPLES;
    } else {
      for (let i = 0; i < BLOCK_SIZE; i++) {
        if (until < step / 2) {
          until += this.interval(i);
          this.gateEnd.value = max(0, until / 2);
          events |= 1 << i;
        }
        if (until > this.gateEnd.value) highs |= 1 << i;
        until -= step;
      }
    }
    this.untilEvent.value = until;
    this.gate.setBits(highs);
    this.trigger.fire(events);
  }

  /** All three kinds of interval average 1, so no blend of them changes the density. */
  private interval(at: i32): f32 {
    const blend = this.randomness[at] * 2 - 1;
    const clustered = this.clusteredInterval();
    const poisson = -Mathf.log(1 - this.random.uniform());
    const interval = lerp(clustered, blend < 0 ? 1 : poisson, abs(blend));
    const noise = JITTER_SPREAD * this.jitter[at] * this.random.bipolar();
    return greater(SHORTEST, interval * (1 + noise) * (1 + BIAS_STRETCH * this.bias[at]));
  }

  private clusteredInterval(): f32 {
    if (this.burstLeft.value === 0) {
      this.burst.value = SHORTEST_BURST + this.random.below(LONGEST_BURST - SHORTEST_BURST + 1);
      this.burstLeft.value = this.burst.value;
    }
    if (--this.burstLeft.value > 0) return BURST_STEP;
    // The gap gives back the time that the burst gained.
    const gained = f32(this.burst.value - 1) * (1 - BURST_STEP);
    return (gained + 1) * (1 + GAP_SPREAD * this.random.bipolar());
  }
}
