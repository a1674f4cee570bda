import { About, Input, State } from "../core";
import { SpectrumOut } from "../core/spectrum";
import { TWO_PI } from "../dsp/math";
import { BLOCK_SIZE, samplePeriod } from "../dsp/rate";
import { Pattern, WANDER_CYCLES, wander } from "../dsp/wander";
import { Container } from "./container";

/** A tenth of a cent. Until a harmonic may have moved this far, nothing downstream is made to retune. */
const UNHEARD: f32 = 6e-5;

export class DriftEngine extends Container {
  private readonly amount: Input = this.limitedIn(
    "amount",
    "How far a harmonic strays, as a share of its frequency",
    { max: 0.1, initial: 0.005, taper: "square", maxSetting: "amount_max" },
    0,
    0.5,
  );
  private readonly rate: Input = this.limitedIn(
    "rate",
    "How quickly it wanders",
    { max: 10, initial: 0.5, unit: "Hz", taper: "square", maxSetting: "rate_max" },
    0,
    200,
  );
  private readonly out: SpectrumOut = this.spectrumOut(
    "drift_out",
    "A multiplier near 1 for each harmonic's frequency",
  );

  private readonly pattern: i32 = this.choiceSetting(
    "drift_pattern",
    "The path that it takes",
    ["random", "sine", "perlin"],
    Pattern.Perlin,
  );
  private readonly perHarmonic: bool = this.switchSetting("per_harmonic", "Each harmonic goes its own way", true);

  private readonly cycles: State<f64> = this.state<f64>("cycles", { max: WANDER_CYCLES });
  private sentAmount: f32 = -1;
  private unsent: f32 = 0;

  about(): About {
    return { family: "additive", summary: "Detunes each harmonic a little, so that a held note breathes." };
  }

  protected reset(): void {
    this.sentAmount = -1;
    const spectrum = this.out.spectrum;
    spectrum.levels.fill(1, spectrum.resize(spectrum.capacity));
  }

  process(): void {
    const amount = this.amount.value;
    const advance = this.rate.value * samplePeriod * f32(BLOCK_SIZE);
    const cycles = this.cycles.value + advance;
    this.cycles.value = cycles < WANDER_CYCLES ? cycles : cycles - WANDER_CYCLES;
    this.unsent += TWO_PI * amount * advance;
    if (this.unsent < UNHEARD && amount === this.sentAmount) return;
    this.unsent = 0;
    this.sentAmount = amount;
    const spectrum = this.out.spectrum;
    wander(spectrum.detunes, spectrum.count, this.pattern, cycles, amount, this.random.state, this.perHarmonic);
    this.out.publish();
  }
}
