import { About, GateIn, Input, Module, Port, Stepped } from "../core";
import { dropFirstBit, firstBit } from "../dsp/bits";
import { Block } from "../dsp/block";
import { Glide } from "../dsp/glide";
import { clamp, greater, lesser, semitonesToRatio } from "../dsp/math";
import { BLOCK_SIZE } from "../dsp/rate";
import { Tape } from "../dsp/tape";
import { Diffusion, Filter, Room } from "./granular/colour";
import { Feedback, Limiter } from "./granular/feedback";
import { BELL } from "./granular/grains";
import { equalPower, Mode, Modes } from "./granular/modes";
import { Controls } from "./granular/player";
import { Knob } from "./knob";

const MOST_SEMITONES: f32 = 48;
/** Less than this is no transposition, so that a pot near its centre leaves the sound unspliced. */
const LEAST_SEMITONES: f32 = 0.03;
/** Louder sound is clipped on its way to the tape, and softer (-160 dB) is dropped, as its square could be denormal. */
const LOUDEST: f32 = 4;
const SOFTEST: f32 = 1e-8;

/** After Émilie Gillet's Clouds: tape, one of four players, diffusion, filters, feedback and reverb. */
export class CloudsGranular extends Module {
  private readonly inLeft: Input = this.audioIn("in_l", "Left input");
  private readonly inRight: Input = this.audioIn("in_r", "Right input", "in_l");
  private readonly trigger: GateIn = this.gateIn("trigger", "Starts a grain; sweeps, taps or glitches in other modes");
  private readonly freeze: GateIn = this.gateIn("freeze", "Stops the recording while high");
  private readonly position: Input = this.cvIn("position", "Where to play, from the newest sound to the oldest");
  private readonly size: Input = this.cvIn("size", "Length of a grain, window or loop; spectral warp", {
    initial: 0.5,
  });
  private readonly pitch: Input = this.cvIn("pitch", "Transposition; cables reach twice as far", {
    min: -24,
    max: 24,
    unit: "st",
    open: true,
  });
  private readonly density: Input = this.cvIn("density", "Grains: regular below 0.5, none at it, random above", {
    initial: 0.7,
  });
  private readonly texture: Input = this.cvIn("texture", "Shape of a grain; a filter in other modes", { initial: 0.5 });
  private readonly outLeft: Port = this.audioOut("out_l", "Left output, dry and wet mixed");
  private readonly outRight: Port = this.audioOut("out_r", "Right output, dry and wet mixed");
  private readonly mode: Stepped = this.choice("mode", "How the recording is played", [
    "granular",
    "stretch",
    "looping-delay",
    "spectral",
  ]);
  private readonly dryWet: Input = this.param("dry_wet", "From the input alone to the effect alone", { initial: 0.5 });
  private readonly feedbackAmount: Input = this.param("feedback", "Records the effect again; adds reverb when frozen");
  private readonly reverb: Input = this.param("reverb", "Amount and length of the reverb");
  private readonly spread: Input = this.param("stereo_spread", "Pans each grain at random");

  private readonly tape: Tape = new Tape(
    f32(this.setting("buffer_seconds", "Length of the recording", { min: 0.5, max: 120, initial: 4, unit: "s" })),
  );
  private readonly controls: Controls = new Controls();
  private readonly modes: Modes = new Modes(this.tape, this.controls, this.random);
  private readonly diffusion: Diffusion = new Diffusion();
  private readonly lowPass: Filter = new Filter(false);
  private readonly highPass: Filter = new Filter(true);
  private readonly limiter: Limiter = new Limiter(1);
  private readonly feedback: Feedback = new Feedback();
  private readonly room: Room = new Room();
  private readonly mix: Knob = new Knob(0.005);
  private readonly dry: Glide = new Glide();
  private readonly wet: Glide = new Glide();
  private started: bool = false;

  about(): About {
    const summary = "Records its input, and plays it back as grains, stretched, looped or as a spectrum.";
    return { family: "effects", summary, holdsSound: true };
  }

  protected reset(): void {
    this.tape.reset();
    this.modes.reset();
    this.diffusion.reset();
    this.lowPass.reset();
    this.highPass.reset();
    this.limiter.reset();
    this.feedback.reset();
    this.room.reset();
    this.mix.reset();
    this.controls.sinceTrigger = this.tape.length;
    this.controls.period = this.tape.length;
    this.started = false;
  }

  process(): void {
    this.readControls();
    // The players' blocks are free until they render.
    const left = this.modes.left;
    const right = this.modes.right;
    prepare(left, this.inLeft, this.feedback.left);
    prepare(right, this.inRight, this.feedback.right);
    this.tape.record(left, right, this.freeze.highs !== 0);
    this.modes.render(this.mode.index);
    this.colour(left, right);

    this.mix.follow(this.dryWet.value);
    this.dry.to(equalPower(1 - this.mix.value), !this.started);
    this.wet.to(equalPower(this.mix.value), !this.started);
    this.started = true;
    this.mixInto(this.outLeft, this.inLeft, left);
    this.mixInto(this.outRight, this.inRight, right);
  }

  private readControls(): void {
    const controls = this.controls;
    const semitones = clamp(this.pitch.value, -MOST_SEMITONES, MOST_SEMITONES);
    controls.ratio = abs(semitones) < LEAST_SEMITONES ? 1 : semitonesToRatio(semitones);
    controls.position = this.position.value;
    controls.size = this.size.value;
    controls.density = this.density.value;
    controls.texture = this.texture.value;
    controls.spread = this.spread.value;
    controls.triggers = this.trigger.rises();
    controls.triggerHigh = this.trigger.highs !== 0;
    for (let left = controls.triggers; left; left = dropFirstBit(left)) {
      const sample = f32(firstBit(left));
      controls.period = lesser(controls.sinceTrigger + sample, this.tape.length);
      controls.sinceTrigger = -sample;
    }
    controls.sinceTrigger = lesser(controls.sinceTrigger + f32(BLOCK_SIZE), this.tape.length);
  }

  private colour(left: Block, right: Block): void {
    const mode = this.mode.index;
    const texture = this.controls.texture;
    const splicing = mode === Mode.Stretch || mode === Mode.LoopingDelay;
    const smear: f32 = mode === Mode.Granular ? greater(0, texture - BELL) / (1 - BELL) : 0;
    const tilt: f32 = splicing ? 2 * texture - 1 : 0;
    this.diffusion.process(left, right, splicing ? this.controls.density : smear);
    this.lowPass.process(left, right, greater(0, -tilt));
    this.highPass.process(left, right, greater(0, tilt));
    this.limiter.process(left, right);

    const feedback = this.feedbackAmount.value;
    const frozen = this.tape.frozen;
    this.feedback.take(left, right, frozen ? 0 : feedback);
    this.room.brightness = feedback;
    this.room.process(left, right, lesser(1, this.reverb.value + (frozen ? feedback * (2 - feedback) : 0)));
  }

  private mixInto(out: Block, dry: Block, wet: Block): void {
    out.multiply(wet, this.wet);
    out.flush();
    out.addProduct(dry, this.dry);
  }
}

/** Makes what goes on the tape. */
function prepare(out: Block, input: Block, feedback: Block): void {
  out.scaleWithin(input, 1, -LOUDEST, LOUDEST);
  out.add(feedback);
  if (out.peak < SOFTEST) out.fill(0);
}
