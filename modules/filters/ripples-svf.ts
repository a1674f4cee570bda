import { About, Input, Module, Port } from "../core";
import { Block } from "../dsp/block";
import { BLOCK_SIZE } from "../dsp/rate";
import { overdrive, ResonantSvf } from "../dsp/resonant-svf";

const LOWEST_HZ: f32 = 20;
const HIGHEST_HZ: f32 = 20000;
/** log2(1000): a unit of `cutoff` spans the whole range. */
const CUTOFF_OCTAVES: f32 = 9.965784;
const FULL_DRIVE_GAIN: f32 = 6;

/** After Émilie Gillet's Ripples. */
export class RipplesSvf extends Module {
  private readonly input: Input = this.audioIn("in", "Signal to filter");
  private readonly cutoff: Input = this.cvIn("cutoff", "Moves the cutoff: 0.1 is an octave, 1 the whole range", {
    min: -1,
  });
  private readonly resonance: Input = this.cvIn("resonance", "Added to the base resonance", { min: -1 });
  private readonly baseCutoff: Input = this.param("base_cutoff", "Cutoff before modulation", {
    min: LOWEST_HZ,
    max: HIGHEST_HZ,
    initial: 1000,
    unit: "Hz",
    taper: "log",
  });
  private readonly baseResonance: Input = this.param("base_resonance", "Rings above 0.7, and sings by itself near 1");
  private readonly mode: Input = this.param("mode", "What `out` is: 0 low-pass, 0.5 band-pass, 1 high-pass");
  private readonly drive: Input = this.param("drive", "Saturates the input");
  private readonly out: Port = this.audioOut("out", "The blend that `mode` sets");
  private readonly lp: Port = this.audioOut("lp", "Low-pass, 12 dB an octave");
  private readonly bp: Port = this.audioOut("bp", "Band-pass");
  private readonly hp: Port = this.audioOut("hp", "High-pass, 12 dB an octave");
  private readonly notch: Port = this.audioOut("notch", "All but the cutoff");

  private readonly filter: ResonantSvf = new ResonantSvf();
  private readonly a: Block = new Block();
  private readonly b: Block = new Block();

  about(): About {
    return { family: "filters", summary: "A resonant filter that sings at full resonance.", holdsSound: true };
  }

  protected reset(): void {
    this.filter.reset();
  }

  process(): void {
    const filter = this.filter;
    const a = this.a;
    const b = this.b;
    a.exp2(this.cutoff, CUTOFF_OCTAVES, 0);
    a.multiply(a, this.baseCutoff);
    a.scaleWithin(a, 1, LOWEST_HZ, HIGHEST_HZ);
    b.copy(this.baseResonance);
    b.add(this.resonance);
    b.scaleWithin(b, 1, 0, 1);
    filter.tune(a, b);
    overdrive(a, this.input, this.drive, FULL_DRIVE_GAIN);
    filter.process(a);
    this.lp.copy(filter.low);
    this.bp.copy(filter.band);
    b.multiply(filter.band, filter.damping);
    this.notch.copy(a);
    this.notch.add(b, -1);
    this.hp.copy(this.notch);
    this.hp.add(filter.low, -1);
    for (let i = 0; i < BLOCK_SIZE; i++) {
      const side: f32 = 2 * this.mode[i] - 1;
      this.out[i] = this.bp[i] + abs(side) * ((side < 0 ? this.lp[i] : this.hp[i]) - this.bp[i]);
    }
  }
}
