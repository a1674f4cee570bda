import { About, Input, Port } from "../core";
import { SpectrumIn } from "../core/spectrum";
import { exp2 } from "../dsp/math";
import { samplePeriod } from "../dsp/rate";
import { SineBank } from "../dsp/sine-bank";
import { Container } from "./container";

/** For when neither `pitch` nor the spectrum gives one. */
const FALLBACK_HZ: f32 = 220;

export class SpectrumToSignal extends Container {
  private readonly input: SpectrumIn = this.spectrumIn("spectrum_in", "The harmonics to play");
  private readonly pitch: Input = this.cvIn("pitch", "The fundamental; at 0 it is the HarmonicGenerator's", {
    max: 20000,
    unit: "Hz",
    taper: "square",
  });
  private readonly normalize: Input = this.cvIn("normalize", "At 1 the sum never passes full scale; 0 is off", {
    initial: 1,
  });
  private readonly out: Port = this.audioOut("signal_out", "The sum of the harmonics");

  private readonly antiAlias: bool = this.switchSetting(
    "anti_alias",
    "Fades harmonics out as they near half the sample rate",
    true,
  );

  private readonly bank: SineBank = new SineBank(this.room);
  private tunedHz: f32 = 0;
  /** By how many doublings the harmonics would pass full scale, if their peaks met. */
  private excess: f32 = 0;

  about(): About {
    return { family: "additive", summary: "Plays a spectrum, with a sine for each harmonic.", holdsSound: true };
  }

  protected reset(): void {
    this.bank.reset();
    this.tunedHz = 0;
  }

  process(): void {
    const s = this.input.spectrum;
    const hz = this.pitch.value > 0 ? this.pitch.value : s.hz > 0 ? s.hz : FALLBACK_HZ;
    if (this.input.changed() || hz !== this.tunedHz) {
      this.tunedHz = hz;
      const sum = this.bank.tune(hz * samplePeriod, s.levels, s.detunes, s.phases, s.count, this.antiAlias);
      this.excess = sum > 1 ? Mathf.log2(sum) : 0;
    }
    this.bank.render(this.out, exp2(-this.excess * this.normalize.value));
  }
}
