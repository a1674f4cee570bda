import { About, Input, Stepped } from "../core";
import { SpectrumIn, SpectrumOut } from "../core/spectrum";
import { Row } from "../dsp/row";
import { Container } from "./container";
import { Library, withCustom } from "./library";

enum Dna {
  All,
  Odd,
  Even,
  OddDominant,
  FundamentalPlus,
  Octaves,
  Custom,
}

enum PhaseMode {
  Zero,
  Random,
  Custom,
}

/** The even harmonics of `odd-dominant`, and the overtones of `fundamental-plus`. */
const SUBDUED: f32 = 0.3;
const FAINT: f32 = 0.1;

export class HarmonicGenerator extends Container {
  private readonly pitch: Input = this.cvIn("pitch", "The fundamental, which travels with the spectrum", {
    min: 1,
    max: 20000,
    initial: 220,
    unit: "Hz",
    taper: "log",
  });
  private readonly numHarmonics: Input = this.cvIn(
    "num_harmonics",
    "How many harmonics; a fraction fades the last in",
    {
      min: 1,
      max: 64,
      initial: 64,
      taper: "log",
      maxSetting: "max_harmonics",
    },
  );
  private readonly dnaSelect: Stepped = this.selector(
    "dna_select",
    "Which harmonics sound",
    withCustom(["all", "odd", "even", "odd-dominant", "fundamental-plus", "octaves"]),
  );
  private readonly purity: Input = this.cvIn("purity", "1 is the DNA alone, and 0 is every harmonic", { initial: 1 });
  private readonly drift: SpectrumIn = this.spectrumIn("drift", "Detuning for each harmonic, from a DriftEngine");
  private readonly out: SpectrumOut = this.spectrumOut("spectrum", "The level of each harmonic");

  private readonly maxHarmonics: i32 = i32(
    this.setting("max_harmonics", "The most that num_harmonics can be", { min: 2, max: 65536, initial: 64 }, true),
  );
  private readonly presets: Library = this.library(
    "dna_presets",
    "dna_length",
    "Your own DNA, after the six built in: a weight for each harmonic",
    {},
  );
  private readonly phaseMode: i32 = this.choiceSetting(
    "phase_mode",
    "Where each harmonic starts in its cycle",
    ["zero", "random", "custom"],
    PhaseMode.Random,
  );
  private readonly customPhases: StaticArray<f32> = this.listSetting(
    "custom_phases",
    "For phase_mode custom: each harmonic's start, in cycles; the list repeats",
    {},
  );

  private readonly weights: Row = new Row(this.maxHarmonics);
  /** What the spectrum was last made from. */
  private dna: i32 = -1;
  private madeCount: f32 = 0;
  private madePurity: f32 = 0;

  about(): About {
    return { family: "additive", summary: "Makes a spectrum of harmonics, the bones of an additive voice." };
  }

  protected reset(): void {
    this.dna = -1;
    // The sequence is left where it was, so that a saved preset keeps its phases.
    const state = this.random.state;
    const custom = this.phaseMode === PhaseMode.Custom ? this.customPhases.length : 0;
    const phases = this.out.spectrum.phases;
    for (let i = 0; i < this.out.spectrum.capacity; i++) {
      if (this.phaseMode === PhaseMode.Random) phases[i] = this.random.uniform();
      else phases[i] = custom ? this.customPhases[i % custom] : 0;
    }
    this.random.state = state;
  }

  process(): void {
    const spectrum = this.out.spectrum;
    spectrum.hz = this.pitch.value;
    const wanted = this.numHarmonics.value;
    const purity = this.purity.value;
    const drifted = this.drift.changed();
    if (this.dna !== this.dnaSelect.index) {
      this.dna = this.dnaSelect.index;
      for (let i = 0; i < this.maxHarmonics; i++) this.weights[i] = this.weightOf(i + 1);
    } else if (!drifted && wanted === this.madeCount && purity === this.madePurity) return;
    this.madeCount = wanted;
    this.madePurity = purity;

    const count = spectrum.resize(min(i32(ceil(wanted)), this.maxHarmonics));
    spectrum.levels.scale(this.weights, count, purity, 1 - purity);
    spectrum.levels[count - 1] *= wanted - f32(count - 1);
    // The drift's levels are its depth, so that a cable's attenuation lessens it and two cables add up.
    spectrum.detunes.multiply(this.drift.spectrum.detunes, this.drift.spectrum.levels, count);
    this.out.publish();
  }

  private weightOf(harmonic: i32): f32 {
    const odd = (harmonic & 1) === 1;
    switch (this.dna) {
      case Dna.All:
        return 1;
      case Dna.Odd:
        return f32(odd);
      case Dna.Even:
        // Without its fundamental this would only be `all`, an octave up.
        return f32(!odd || harmonic === 1);
      case Dna.OddDominant:
        return odd ? 1 : SUBDUED;
      case Dna.FundamentalPlus:
        return harmonic === 1 ? 1 : FAINT;
      case Dna.Octaves:
        return f32(popcnt(harmonic) === 1);
      default:
        return this.presets.length ? this.presets.value(this.dna - Dna.Custom, harmonic - 1) : f32(harmonic === 1);
    }
  }
}
