import { Block } from "../../dsp/block";
import { Fader } from "../../dsp/fader";
import { OnePole } from "../../dsp/one-pole";
import { PeakLimiter } from "../../dsp/peak-limiter";
import { Random } from "../../dsp/random";
import { blocksIn } from "../../dsp/rate";
import { SweptSvf } from "../../dsp/swept-svf";
import { Controls, Engine, Level } from "./engine";
import { LowPassGate } from "./low-pass-gate";

/** How long one engine takes to give way to another, and the gate to come into or out of the path. */
export const CHANGE_SECONDS: f32 = 0.008;

/** A struck engine that has stayed below -100 dB for longer than any pause in a word is left to rest. */
const SILENCE: f32 = 1e-5;
const REST_AFTER_SECONDS: f32 = 0.5;

const LIMITED_GAIN: f32 = 0.8;
/** The DC blocker's corner over the pitch. It settles within a few cycles, and takes 0.3 dB from two octaves below. */
const DC_CORNER: f32 = 1.0 / 16;

/** One of an engine's two outputs, on its way to the jack. */
class Channel extends Block {
  readonly filter: SweptSvf = new SweptSvf();
  private readonly dcBlocker: OnePole = new OnePole();
  private readonly limiter: PeakLimiter = new PeakLimiter(0.0004, 1);

  reset(): void {
    this.filter.reset();
    this.dcBlocker.reset();
    this.limiter.reset();
  }

  bringTo(level: Level, frequency: f32): void {
    if (level.lopsided) {
      this.dcBlocker.tune(DC_CORNER * frequency);
      this.dcBlocker.highPass(this, this);
    }
    if (level.limited) {
      this.scale(this, level.gain);
      this.limiter.process(this);
    }
    this.scaleWithin(this, level.limited ? LIMITED_GAIN : level.gain, -1, 1);
  }
}

/** An engine as it plays, with its own controls and gate, so that it can fade away untouched by the next note. */
export class Layer {
  readonly controls: Controls;
  readonly gate: LowPassGate = new LowPassGate();
  /** Whether a cable works the gate. */
  gated: bool = false;

  private readonly out: Channel = new Channel();
  private readonly aux: Channel = new Channel();
  private readonly fade: Fader = new Fader(0);
  private readonly gateShare: Fader = new Fader(0);
  private throughGate: bool = false;
  private started: bool = false;
  private silentBlocks: i32 = 0;
  private readonly changeBlocks: i32 = blocksIn(CHANGE_SECONDS);
  private readonly restBlocks: i32 = blocksIn(REST_AFTER_SECONDS);

  constructor(
    public engine: Engine,
    random: Random,
  ) {
    this.controls = new Controls(random);
  }

  get audible(): bool {
    return this.fade.moving || this.fade.value > 0;
  }

  /** Whether it will stay silent, with nothing to keep track of, until it is struck or its gate is opened. */
  get resting(): bool {
    return this.controls.fresh && this.started && this.gate.shut && !this.fade.moving && !this.gateShare.moving;
  }

  start(engine: Engine, fadeIn: bool): void {
    this.engine = engine;
    engine.reset();
    this.gate.reset();
    this.out.reset();
    this.aux.reset();
    this.controls.fresh = true;
    this.started = false;
    this.silentBlocks = 0;
    this.fade.moveTo(0, 0);
    this.fade.moveTo(1, fadeIn ? this.changeBlocks : 0);
  }

  /** Fades out over `blocks`, at the controls it last had. */
  stop(blocks: i32 = this.changeBlocks): void {
    this.controls.rise = -1;
    this.gate.hold();
    this.fade.moveTo(0, blocks);
  }

  /** Adds a block to the outputs. */
  addTo(out: Block, aux: Block): void {
    const controls = this.controls;
    const engine = this.engine;
    const ownEnvelope = engine.hasOwnEnvelope(controls);
    this.routeGate(this.gated && !ownEnvelope);
    const struck = ownEnvelope && controls.triggered;
    if (!struck || controls.rise >= 0 || controls.held) this.silentBlocks = 0;
    // A strike does not wait for the fade: the engine has been silent so far.
    if (struck && controls.rise >= 0) this.fade.moveTo(1, 0);
    else this.fade.advance();

    const share = this.gateShare;
    if ((share[0] === 1 && share.value === 1 && this.gate.shut) || this.silentBlocks > this.restBlocks) {
      controls.fresh = true;
      return;
    }
    engine.render(controls, this.out, this.aux);
    if (struck) {
      const silent = this.out.peak < SILENCE && (!controls.wantsAux || this.aux.peak < SILENCE);
      this.silentBlocks = silent ? this.silentBlocks + 1 : 0;
    }

    const gating = share[0] > 0 || share.value > 0;
    if (gating) this.gate.tune(controls.fresh);
    this.deliver(this.out, engine.outLevel, gating, out);
    if (controls.wantsAux) this.deliver(this.aux, engine.auxLevel, gating, aux);
    controls.fresh = false;
  }

  private routeGate(through: bool): void {
    if (through !== this.throughGate || !this.started) {
      const fromSilence = !this.started || (this.controls.fresh && this.controls.rise >= 0);
      this.gateShare.moveTo(f32(through), fromSilence ? 0 : this.changeBlocks);
    }
    this.gateShare.advance();
    this.throughGate = through;
    this.started = true;
  }

  private deliver(channel: Channel, level: Level, gating: bool, jack: Block): void {
    channel.bringTo(level, this.controls.frequency);
    if (gating) this.gate.apply(channel, channel.filter, this.gateShare);
    jack.addProduct(channel, this.fade);
  }
}
