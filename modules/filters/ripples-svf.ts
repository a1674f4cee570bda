import { About, Input, Module, Port } from "../core";
import { Block } from "../dsp/block";
import { fromLanes } from "../dsp/lanes";
import { overdrive, ResonantSvf } from "../dsp/resonant-svf";
import { HIGHEST_HZ, LOWEST_HZ, movesGently } from "../dsp/resonant-tuning";

/** Below this resonance it cannot start by itself, so silence need not be filtered. */
const QUIET_RESONANCE: f32 = 0.9;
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
  private readonly scratch: Block = new Block();
  /** The settings that the filter is tuned to, while they hold still. No cutoff is 0 Hz. */
  private tunedHz: f32 = 0;
  private tunedSweep: f32 = 0;
  private tunedResonance: f32 = 0;
  private outOnly: bool = false;
  private modulated: bool = false;
  /** It is a plain low-pass that nothing modulates, so while it is `calm` the controls need not be read. */
  private coasting: bool = false;

  about(): About {
    return { family: "filters", summary: "A resonant filter that sings at full resonance.", holdsSound: true };
  }

  configure(): void {
    this.modulated = this.patchedBesides(this.input);
    this.outOnly = !(this.lp.patched || this.bp.patched || this.hp.patched || this.notch.patched);
  }

  protected reset(): void {
    this.filter.reset();
  }

  @inline process(): void {
    const filter = this.filter;
    if (this.coasting && this.calm && !filter.atRest && filter.lowPassHeld(this.input, this.out)) return;
    this.followControls();
  }

  private followControls(): void {
    const filter = this.filter;
    this.coasting = false;
    const resonance = this.baseResonance.value + this.resonance.value;
    if (filter.atRest && resonance < QUIET_RESONANCE && this.input.peak === 0) {
      for (let i = 0; i < this.outputs.length; i++) if (this.outputs[i].patched) this.outputs[i].fill(0);
      return;
    }
    this.retune(resonance);
    const clean = this.drive.value === 0 && this.drive.still;
    if (!clean) overdrive(this.scratch, this.input, this.drive, FULL_DRIVE_GAIN);
    const input: Block = clean ? this.input : this.scratch;
    const lowPassOnly = this.outOnly && this.mode.value === 0 && this.mode.still;
    this.coasting = lowPassOnly && clean && !this.modulated;
    if (lowPassOnly && filter.lowPassHeld(input, this.out)) return;

    filter.process(input);
    if (lowPassOnly) fromLanes(this.out, filter.low);
    else this.writeAll();
  }

  @inline private retune(resonance: f32): void {
    const hz = this.baseCutoff;
    const sweep = this.cutoff;
    const hzStill = hz.still;
    const resonanceStill = this.baseResonance.still && this.resonance.still;
    const still = hzStill && resonanceStill && sweep.still;
    if (still && hz.value === this.tunedHz && sweep.value === this.tunedSweep && resonance === this.tunedResonance) {
      return;
    }
    this.tunedHz = still ? hz.value : 0;
    this.tunedSweep = sweep.value;
    this.tunedResonance = resonance;
    const resonances = this.scratch;
    if (resonanceStill) resonances.fill(resonance);
    else {
      resonances.copy(this.baseResonance);
      resonances.add(this.resonance);
    }
    const gently =
      movesGently(sweep, 1) && (hzStill || movesGently(hz, hz.value)) && (resonanceStill || movesGently(resonances, 1));
    this.filter.tuning.tune(hz, sweep, resonances, gently);
    this.filter.retuned(still);
  }

  private writeAll(): void {
    const filter = this.filter;
    const scratch = this.scratch;
    const out = this.out;
    fromLanes(this.lp, filter.low);
    fromLanes(this.bp, filter.band);
    scratch.multiply(filter.band, filter.tuning.damping);
    filter.input.add(scratch, -1);
    fromLanes(this.notch, filter.input);
    this.hp.copy(this.notch);
    this.hp.add(this.lp, -1);
    if (!out.patched) return;
    // The first half of `mode` goes from low to band, and the second from there to high.
    scratch.scaleWithin(this.mode, 2, 0, 1);
    out.blend(this.lp, this.bp, scratch);
    scratch.scale(this.mode, 2, -1);
    scratch.scaleWithin(scratch, 1, 0, 1);
    out.blend(out, this.hp, scratch);
  }
}
