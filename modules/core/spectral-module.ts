import { configValue } from "./host";
import { Module } from "./module";
import { declareRange } from "./range";
import { Spectrum, SpectrumIn, SpectrumOut } from "./spectrum";

/** What a spectrum has room for when nothing asks for more. */
const USUAL_HARMONICS: i32 = 64;

/** The base of the modules that have spectrum ports. */
export abstract class SpectralModule extends Module {
  /**
   * For field initializers: how many harmonics to make room for. It is the largest `max_harmonics` among the modules
   * that spectrum cables join this one to; when an edit raises that, a new module is faded in for this one.
   */
  protected get room(): i32 {
    return max(USUAL_HARMONICS, i32(configValue("#room", 0)));
  }

  protected spectrumIn(name: string, description: string): SpectrumIn {
    const input = this.addInput(new SpectrumIn(new Spectrum(this.room)), "input", "spectrum", name, description);
    declareRange({});
    return input;
  }

  protected spectrumOut(name: string, description: string): SpectrumOut {
    return this.addOutput(new SpectrumOut(new Spectrum(this.room)), "spectrum", name, description, {});
  }
}
