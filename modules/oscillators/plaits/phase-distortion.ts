import { Block } from "../../dsp/block";
import { Decimator } from "../../dsp/decimator";
import { Glide } from "../../dsp/glide";
import { lesser } from "../../dsp/math";
import { audibleWidth } from "../../dsp/outline";
import { Phasor, SyncedPhasor } from "../../dsp/phasor";
import { tent, wrap } from "../../dsp/shaping";
import { Controls, Engine, HIGHEST_FREQUENCY } from "./engine";
import { RatioKnob } from "./ratios";

/** A cosine whose phase is pushed about by a lopsided triangle, at twice the sample rate. */
export class PhaseDistortion extends Engine {
  private readonly ratio: RatioKnob = new RatioKnob();
  private readonly carrier: Phasor = new Phasor();
  private readonly synced: SyncedPhasor = new SyncedPhasor();
  private readonly free: Phasor = new Phasor();
  private readonly depth: Glide = new Glide();
  private readonly bend: Glide = new Glide();
  private readonly rise: Glide = new Glide();
  private readonly fall: Block = new Block();
  private readonly scratch: Block = new Block();
  private readonly outDecimator: Decimator = new Decimator();
  private readonly auxDecimator: Decimator = new Decimator();

  constructor() {
    super({ gain: 0.7, lopsided: true }, { gain: 0.7 });
  }

  reset(): void {
    this.carrier.reset();
    this.synced.reset();
    this.free.reset();
    this.outDecimator.reset();
    this.auxDecimator.reset();
  }

  render(controls: Controls, out: Block, aux: Block): void {
    const fresh = controls.fresh;
    const carrier: f32 = 0.5 * controls.frequency;
    const modulator = lesser(carrier * this.ratio.at(controls.harmonics), HIGHEST_FREQUENCY);
    for (let half = 0; half < 2; half++) {
      this.carrier.advance(carrier, fresh);
      this.depth.toInHalves(half, 8 * controls.timbre * controls.timbre, fresh);
      this.bend.toInHalves(half, 0.98 * controls.morph, fresh);
      this.rise.toInHalves(half, audibleWidth(0.5 + 0.49 * controls.morph, modulator), fresh);
      this.fall.scale(this.rise, -1, 1);

      this.renderSynced(out, modulator / carrier);
      this.outDecimator.process(half, out, out);
      if (!controls.wantsAux) continue;
      this.free.advance(modulator, fresh);
      tent(aux, this.free, this.rise, this.fall);
      this.distort(aux, this.carrier);
      this.auxDecimator.process(half, aux, aux);
    }
  }

  private renderSynced(out: Block, ratio: f32): void {
    const carrier = this.carrier;
    this.synced.follow(carrier, ratio);
    wrap(out, this.synced, 1);
    tent(out, out, this.rise, this.fall);

    // The window, 1 - (2φ - 1)⁴, hides the triangle's restart.
    const window = this.scratch;
    window.scale(carrier, 2, -1);
    window.multiply(window, window);
    window.multiply(window, window);
    window.scale(window, -1, 1);
    out.multiply(out, window);

    const bent = this.scratch;
    bent.multiply(carrier, carrier);
    bent.multiply(bent, bent);
    bent.blend(carrier, bent, this.bend);
    this.distort(out, bent);
  }

  /** Turns a triangle into the cosine of `phases`, pushed by it. */
  private distort(triangle: Block, phases: Block): void {
    triangle.multiply(triangle, this.depth);
    triangle.add(phases);
    triangle.scale(triangle, 1, 0.25);
    triangle.sine(triangle);
  }
}
