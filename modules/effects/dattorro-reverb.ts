import { About, Input, Module, Port } from "../core";
import { exp2 } from "../dsp/math";
import { Knob } from "./knob";
import { Tank } from "./tank";

/** The reverberation time is this at `time` 0, and doubles so many times on the way to 1. */
const SHORTEST_SECONDS: f32 = 0.3;
const DOUBLINGS: f32 = 6;

/** At full damping the treble loses this much on its way in, and this much more than the bass every second. */
const INPUT_DAMPING_DB: f32 = 7;
const LOOP_DAMPING_DB: f32 = 14;

/** Beyond this the all-passes ring by themselves. */
const MOST_DIFFUSION: f32 = 0.76;
const KNOB_SECONDS: f32 = 0.06;

export class DattorroReverb extends Module {
  private readonly inLeft: Input = this.audioIn("in_l", "Left input");
  private readonly inRight: Input = this.audioIn("in_r", "Right input", "in_l");
  private readonly outLeft: Port = this.audioOut("out_l", "Left output, dry and wet mixed");
  private readonly outRight: Port = this.audioOut("out_r", "Right output, dry and wet mixed");
  private readonly time: Input = this.param("time", "Decay, from 0.3 to 19 seconds", { initial: 0.5 });
  private readonly diffusion: Input = this.param("diffusion", "From separate echoes to a smooth wash", {
    initial: 0.7,
  });
  private readonly damping: Input = this.param("damping", "Darkens the tail as it decays", { initial: 0.5 });
  private readonly mix: Input = this.param("mix", "From dry alone to reverb alone", { initial: 0.3 });
  private readonly inputGain: Input = this.param("input_gain", "Level sent into the reverb", { initial: 1 });

  private readonly tank: Tank = new Tank();
  private readonly timeKnob: Knob = new Knob(KNOB_SECONDS);
  private readonly diffusionKnob: Knob = new Knob(KNOB_SECONDS);
  private readonly dampingKnob: Knob = new Knob(KNOB_SECONDS);

  about(): About {
    return { family: "effects", summary: "A stereo reverb, from a small room to a cathedral.", holdsSound: true };
  }

  protected reset(): void {
    this.tank.reset();
    this.timeKnob.reset();
    this.diffusionKnob.reset();
    this.dampingKnob.reset();
  }

  process(): void {
    const timeMoved = this.timeKnob.follow(this.time.value);
    if (this.dampingKnob.follow(this.damping.value) || timeMoved) this.tune();
    this.diffusionKnob.follow(this.diffusion.value);
    const diffusion = this.diffusionKnob.value;

    this.tank.process(this.inLeft, this.inRight, this.inputGain, MOST_DIFFUSION * diffusion * (2 - diffusion));
    this.outLeft.blend(this.inLeft, this.tank.left, this.mix);
    this.outRight.blend(this.inRight, this.tank.right, this.mix);
  }

  private tune(): void {
    const damping = this.dampingKnob.value;
    const lossDb: f32 = 60 / (SHORTEST_SECONDS * exp2(DOUBLINGS * this.timeKnob.value));
    // A short tail needs more damping for it to be heard at all.
    this.tank.tune(lossDb, damping * damping * (LOOP_DAMPING_DB + lossDb), damping * INPUT_DAMPING_DB);
  }
}
