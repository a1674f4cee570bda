import { Input, Stepped } from "../core";
import { declareChoices, Range } from "../core/range";
import { SpectralModule } from "../core/spectral-module";
import { Library } from "./library";

function logRange(name: string, unit: string, min: f64, max: f64, initial: f64): Range {
  return { min, max, initial, unit, taper: "log", minSetting: `${name}_min`, maxSetting: `${name}_max` };
}

/** Ways of declaring that the modules of the additive voice share. */
export abstract class Container extends SpectralModule {
  /** A choice that is shown as a jack. */
  protected selector(name: string, description: string, choices: string[]): Stepped {
    const input = this.addInput(new Stepped(), "input", "cv", name, description);
    declareChoices(choices, 0);
    return input;
  }

  /** An input, with the settings that its range names. They can move its ends as far as `lowest` and `highest`. */
  protected limitedIn(name: string, description: string, range: Range, lowest: f64, highest: f64): Input {
    const widest: Range = { min: lowest, max: highest, unit: range.unit, taper: range.taper };
    widest.initial = range.min;
    if (range.minSetting.length) this.setting(range.minSetting, `The least that ${name} can be`, widest);
    widest.initial = range.max;
    this.setting(range.maxSetting, `The most that ${name} can be`, widest);
    return this.cvIn(name, description, range);
  }

  /** A frequency, whose ends the settings `NAME_min` and `NAME_max` move. */
  protected frequencyIn(name: string, description: string, min: f64, max: f64, initial: f64): Input {
    return this.limitedIn(name, description, logRange(name, "Hz", min, max, initial), 1, 96000);
  }

  /** A duration, likewise. */
  protected timeIn(name: string, description: string, min: f64, max: f64, initial: f64): Input {
    return this.limitedIn(name, description, logRange(name, "s", min, max, initial), 1e-5, 86400);
  }

  /** A list of the player's own sequences, with the setting that says where each ends. */
  protected library(name: string, lengthName: string, description: string, range: Range): Library {
    const values = this.listSetting(name, description, range);
    const length = this.setting(
      lengthName,
      `Cuts ${name} into entries this long; 0 keeps it whole`,
      { max: 1e6 },
      true,
    );
    return new Library(values, i32(length));
  }
}
