import { About, GateIn, Input, Port, State, Stepped, TriggerOut } from "../core";
import { bitAt } from "../dsp/bits";
import { clamp, lerp } from "../dsp/math";
import { BLOCK_SIZE, sampleRate } from "../dsp/rate";
import { Container } from "./container";
import { Easing, ease, easingNames, Mode, modeNames } from "./easing";

/** As `state_out` gives them. */
enum Stage {
  Off,
  Attack,
  Sustain,
  Release,
}

const LONGEST_HOLD_SECONDS: f64 = 60;

export class GateProcessor extends Container {
  private readonly gate: GateIn = this.gateIn("gate", "High for as long as the note lasts");
  private readonly velocity: Input = this.cvIn("velocity", "How hard the note is played; read as it starts", {
    initial: 1,
  });
  private readonly attackTime: Input = this.timeIn("attack_time", "How long it takes to rise", 0.001, 5, 0.01);
  private readonly releaseTime: Input = this.timeIn("release_time", "How long it takes to fall", 0.01, 10, 0.1);
  private readonly attackCurve: Stepped = this.selector("attack_curve", "The easing of the rise", easingNames());
  private readonly releaseCurve: Stepped = this.selector("release_curve", "The easing of the fall", easingNames());
  private readonly velocitySens: Input = this.cvIn("velocity_sens", "How much velocity sets the level", {
    initial: 0.5,
  });
  private readonly attackMode: Stepped = this.choice(
    "attack_mode",
    "Which end of the rise is eased",
    modeNames(),
    Mode.Out,
  );
  private readonly releaseMode: Stepped = this.choice(
    "release_mode",
    "Which end of the fall is eased",
    modeNames(),
    Mode.Out,
  );
  private readonly holdTime: Input = this.param(
    "hold_time",
    "The least that a note lasts, so that a trigger can play one",
    {
      max: LONGEST_HOLD_SECONDS,
      unit: "s",
      taper: "square",
    },
  );
  private readonly envelopeOut: Port = this.cvOut("envelope_out", "The note's level");
  private readonly stateOut: Port = this.cvOut("state_out", "0 off, 1 attack, 2 sustain, 3 release", { max: 3 });
  private readonly attackTrigger: TriggerOut = this.triggerOut("attack_trigger", "Fires as the note starts");
  private readonly releaseTrigger: TriggerOut = this.triggerOut("release_trigger", "Fires as the note is let go");

  private readonly stage: State<i32> = this.state<i32>("stage", { max: Stage.Release });
  private readonly progress: State<f64> = this.state<f64>("progress");
  private readonly level: State<f32> = this.state<f32>("level");
  /** A stage keeps the level, curve and mode that it began with, so that nothing makes it jump. */
  private readonly from: State<f32> = this.state<f32>("from");
  private readonly easing: State<i32> = this.state<i32>("easing", { max: Easing.Bounce });
  private readonly mode: State<i32> = this.state<i32>("mode", { max: Mode.InOut });
  private readonly noteVelocity: State<f32> = this.state<f32>("note_velocity");
  /** In seconds. */
  private readonly holdLeft: State<f64> = this.state<f64>("hold_left", { max: LONGEST_HOLD_SECONDS });

  about(): About {
    return { family: "additive", summary: "Gives a note its beginning and its end." };
  }

  process(): void {
    const rises = this.gate.rises();
    const highs = this.gate.highs;
    let releases: u32 = 0;
    if (this.stage.value === Stage.Off && !rises) {
      this.envelopeOut.fill(0);
      this.stateOut.fill(0);
    } else {
      const period = 1 / f64(sampleRate);
      for (let i = 0; i < BLOCK_SIZE; i++) {
        const held = this.stage.value === Stage.Attack || this.stage.value === Stage.Sustain;
        if (bitAt(rises, i)) {
          this.begin(Stage.Attack, this.attackCurve, this.attackMode);
          this.noteVelocity.value = this.velocity[i];
          this.holdLeft.value = this.holdTime[i];
        } else if (held && !bitAt(highs, i) && this.holdLeft.value === 0) {
          this.begin(Stage.Release, this.releaseCurve, this.releaseMode);
          releases |= 1 << i;
        }
        this.holdLeft.value = this.holdLeft.value > period ? this.holdLeft.value - period : 0;
        this.stateOut[i] = f32(this.stage.value);
        this.level.value = this.advance(i, period);
        this.envelopeOut[i] = this.level.value;
      }
    }
    this.attackTrigger.fire(rises);
    this.releaseTrigger.fire(releases);
  }

  private begin(stage: Stage, curve: Stepped, mode: Stepped): void {
    this.stage.value = stage;
    this.progress.value = 0;
    this.from.value = this.level.value;
    this.easing.value = curve.index;
    this.mode.value = mode.index;
  }

  private advance(i: i32, period: f64): f32 {
    const stage = this.stage.value;
    const on = stage === Stage.Attack || stage === Stage.Sustain;
    const goal: f32 = on ? lerp(1, this.noteVelocity.value, this.velocitySens[i]) : 0;
    if (stage === Stage.Off || stage === Stage.Sustain) return goal;
    const progress = this.progress.value + period / (on ? this.attackTime[i] : this.releaseTime[i]);
    if (progress >= 1) {
      this.stage.value = on ? Stage.Sustain : Stage.Off;
      return goal;
    }
    this.progress.value = progress;
    return clamp(lerp(this.from.value, goal, ease(this.easing.value, this.mode.value, f32(progress))), 0, 1);
  }
}
