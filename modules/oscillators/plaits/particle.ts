import { Block } from "../../dsp/block";
import { BIAS, BlockDelay } from "../../dsp/block-delay";
import { delaySamples } from "../../dsp/diffuser";
import { Glide } from "../../dsp/glide";
import { exp2, greater, lesser } from "../../dsp/math";
import { Random } from "../../dsp/random";
import { BLOCK_SIZE, samplePeriod, sampleRate } from "../../dsp/rate";
import { ResonatorBank } from "../../dsp/resonator-bank";
import { Svf } from "../../dsp/svf";
import { Controls, Engine } from "./engine";
import { noiseGain } from "./struck";

const FILTERS: i32 = 6;
const DRIVE: f32 = 10;
/** Four all-passes, then the delay that closes the loop. */
const ROOM_MS: StaticArray<f32> = [2.9, 5.3, 11.9, 21.7, 43.1];
const ROOM_STAGES: i32 = 4;

/** The gap between two events that come independently of each other, once in 1 on average. */
function interval(random: Random): f32 {
  return -Mathf.LN2 * Mathf.log2(1 - random.uniform());
}

/** A small reverb that blurs the particles into a wash. */
class Room {
  private readonly lines: StaticArray<BlockDelay> = new StaticArray<BlockDelay>(ROOM_MS.length);
  private readonly wet: Block = new Block();
  readonly mix: Glide = new Glide();

  constructor() {
    for (let n = 0; n < ROOM_MS.length; n++) this.lines[n] = new BlockDelay(delaySamples(ROOM_MS[n]));
  }

  reset(): void {
    for (let n = 0; n < ROOM_MS.length; n++) this.lines[n].reset();
  }

  process(signal: Block, feedback: f32): void {
    const wet = this.wet;
    const loop = this.lines[ROOM_STAGES];
    wet.scale(loop.at(delaySamples(ROOM_MS[ROOM_STAGES])), feedback, BIAS);
    wet.add(signal, sqrt<f32>(1 - feedback * feedback));
    for (let n = 0; n < ROOM_STAGES; n++) this.lines[n].allPass(wet, wet, delaySamples(ROOM_MS[n]), 0.625, 1);
    loop.next.copy(wet);
    loop.advance();
    signal.blend(signal, wet, this.mix);
  }
}

/** Random impulses, each of which rings one of six band-passes at a random pitch. */
export class Particle extends Engine {
  private readonly filters: ResonatorBank = new ResonatorBank(FILTERS);
  private readonly silence: Block = new Block();
  private readonly lowPass: Svf = new Svf();
  private readonly room: Room = new Room();
  /** Until the next impulse, in mean intervals. */
  private wait: f32 = 0;

  constructor() {
    super({ gain: 2, limited: true }, { gain: 1 });
    for (let n = 0; n < FILTERS; n++) this.filters.gains[n] = 1;
  }

  reset(): void {
    this.filters.reset();
    this.lowPass.reset();
    this.room.mix.fill(0);
    this.wait = 0;
  }

  render(controls: Controls, out: Block, aux: Block): void {
    const random = controls.random;
    const perSecond: f32 = 1.43 * exp2(12 * controls.timbre * controls.timbre);
    const perSample = perSecond * samplePeriod;
    if (controls.fresh) this.wait = interval(random);
    aux.fill(0);
    let done = 0;
    if (controls.rise >= 0 || this.wait <= perSample * f32(BLOCK_SIZE)) {
      for (let i = 0; i < BLOCK_SIZE; i++) {
        this.wait -= perSample;
        if (this.wait > 0 && i !== controls.rise) continue;
        this.filters.process(this.silence, out, done, i);
        done = i;
        if (i === controls.rise) {
          for (let n = 0; n < FILTERS; n++) this.fire(controls, n, 1, perSecond);
          aux[i] = 1;
        } else {
          aux[i] = random.uniform();
          this.fire(controls, random.below(FILTERS), aux[i], perSecond);
          this.wait += interval(random);
        }
      }
    } else this.wait -= perSample * f32(BLOCK_SIZE);
    this.filters.process(this.silence, out, done);
    this.lowPass.tune(controls.frequency, 0.5);
    this.lowPass.lowPass(out, out);

    const room = this.room;
    const blur = greater(1 - 2 * controls.morph, 0);
    if (room.mix.value === 0) {
      if (blur === 0) return;
      room.reset();
    }
    room.mix.to(0.8 * blur * blur * blur * blur, false);
    room.process(out, 0.25 + 0.5 * blur * blur);
  }

  private fire(controls: Controls, filter: i32, height: f32, perSecond: f32): void {
    const octaves: f32 = 4 * controls.harmonics * controls.harmonics * controls.random.bipolar();
    const frequency = lesser(controls.frequency * exp2(octaves), lesser(12000 / sampleRate, 0.4));
    const q: f32 = 0.5 + exp2(greater(20 * controls.morph - 10, 0));
    const filters = this.filters;
    filters.frequencies[filter] = frequency;
    filters.qs[filter] = q;
    filters.tune();
    // Each particle gets the same energy whatever its pitch and length, and less in a crowd.
    filters.kick(filter, (height * DRIVE * noiseGain()) / sqrt(q * frequency * sqrt(perSecond)));
  }
}
