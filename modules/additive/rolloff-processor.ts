import { About, Input } from "../core";
import { SpectrumIn, SpectrumOut } from "../core/spectrum";
import { Row } from "../dsp/row";
import { Container } from "./container";

enum Curve {
  Power,
  Exponential,
  Custom,
}

/** The exponential curve halves over this many harmonics when `rolloff` is 1. */
const HALVING_HARMONICS: f32 = 2;
/** Stands for the logarithm of zero. */
const SILENT: f32 = -1e6;

export class RolloffProcessor extends Container {
  private readonly input: SpectrumIn = this.spectrumIn("spectrum_in", "The harmonics to shape");
  private readonly rolloff: Input = this.limitedIn(
    "rolloff",
    "How steeply the harmonics fall away; higher is darker",
    { min: 0.1, max: 3, initial: 0.6, minSetting: "rolloff_min", maxSetting: "rolloff_max" },
    0,
    100,
  );
  private readonly out: SpectrumOut = this.spectrumOut("spectrum_out", "The shaped harmonics");

  private readonly curve: i32 = this.choiceSetting("rolloff_curve", "The shape of the fall", [
    "power",
    "exponential",
    "custom",
  ]);
  private readonly custom: StaticArray<f32> = this.listSetting(
    "custom_curve",
    "For rolloff_curve custom: each harmonic's gain when rolloff is 1; the last goes for the rest",
    { max: 16 },
  );

  /** log2 of each gain when `rolloff` is 1. */
  private readonly slopes: Row = this.makeSlopes();
  private readonly gains: Row = new Row(this.room);
  /** What `gains` holds. */
  private gainCount: i32 = 0;
  private gainRolloff: f32 = f32.NaN;

  about(): About {
    return { family: "additive", summary: "Sets the brightness of a spectrum." };
  }

  protected reset(): void {
    this.gainRolloff = f32.NaN;
  }

  process(): void {
    const input = this.input.spectrum;
    const spectrum = this.out.spectrum;
    spectrum.hz = input.hz;
    const changed = this.input.changed();
    if (this.rolloff.value !== this.gainRolloff || input.count > this.gainCount) {
      this.gainRolloff = this.rolloff.value;
      this.gainCount = input.count;
      this.gains.exp2(this.slopes, this.gainRolloff, input.count);
    } else if (!changed) return;
    spectrum.copy(input);
    spectrum.levels.multiply(spectrum.levels, this.gains, spectrum.count);
    this.out.publish();
  }

  private makeSlopes(): Row {
    const room = this.room;
    const slopes = new Row(room);
    const drawn = this.curve === Curve.Custom ? this.custom.length : 0;
    for (let i = 0; i < room; i++) {
      if (drawn) slopes[i] = max(SILENT, Mathf.log2(this.custom[min(i, drawn - 1)]));
      else slopes[i] = this.curve === Curve.Exponential ? -f32(i) / HALVING_HARMONICS : -Mathf.log2(f32(i + 1));
    }
    return slopes;
  }
}
