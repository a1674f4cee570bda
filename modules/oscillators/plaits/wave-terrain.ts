import { Block } from "../../dsp/block";
import { Decimator } from "../../dsp/decimator";
import { Glide, Scan } from "../../dsp/glide";
import { Phasor } from "../../dsp/phasor";
import { sampleRate } from "../../dsp/rate";
import { Controls, Engine } from "./engine";
import { TERRAINS, Terrains } from "./terrains";

/** At this pitch the orbit grows only half as far, which keeps high notes from aliasing. */
const HALF_REACH_HZ: f32 = 1500;

/** The height of a surface along an ellipse, traced once a period at twice the sample rate. */
export class WaveTerrain extends Engine {
  private readonly terrains: Terrains = new Terrains();
  private readonly terrain: Scan = new Scan(TERRAINS);
  private readonly phasor: Phasor = new Phasor();
  private readonly centre: Glide = new Glide();
  private readonly xRadius: Glide = new Glide();
  private readonly yRadius: Glide = new Glide();
  private readonly x: Block = new Block();
  private readonly y: Block = new Block();
  private readonly outDecimator: Decimator = new Decimator();
  private readonly auxDecimator: Decimator = new Decimator();

  constructor() {
    super({ gain: 0.7 }, { gain: 0.7 });
  }

  reset(): void {
    this.phasor.reset();
    this.outDecimator.reset();
    this.auxDecimator.reset();
  }

  render(controls: Controls, out: Block, aux: Block): void {
    const terrain = this.terrain;
    for (let half = 0; half < 2; half++) {
      this.traceOrbit(controls, half);
      terrain.to(controls.harmonics, controls.fresh);
      this.terrains.heights(terrain.first, out, this.x, this.y);
      this.terrains.heights(terrain.first + 1, aux, this.x, this.y);
      out.blend(out, aux, terrain);
      if (controls.wantsAux) {
        aux.scale(out, 0.5);
        aux.add(this.y, 0.5);
        aux.sine(aux);
        this.auxDecimator.process(half, aux, aux);
      }
      this.outDecimator.process(half, out, out);
    }
  }

  private traceOrbit(controls: Controls, half: i32): void {
    const fresh = controls.fresh;
    const height = (controls.frequency * sampleRate) / HALF_REACH_HZ;
    const radius: f32 = 0.1 + (0.9 * controls.timbre) / (1 + height * height);
    const centre: f32 = 1.9 * controls.morph - 1;
    this.centre.toInHalves(half, centre, fresh);
    this.xRadius.toInHalves(half, radius * (1 - abs(centre)), fresh);
    this.yRadius.toInHalves(half, radius, fresh);
    this.phasor.advance(0.5 * controls.frequency, fresh);

    const x = this.x;
    x.scale(this.phasor, 1, 0.25);
    x.sine(x);
    x.multiply(x, this.xRadius);
    x.add(this.centre);
    this.y.sine(this.phasor);
    this.y.multiply(this.y, this.yRadius);
  }
}
