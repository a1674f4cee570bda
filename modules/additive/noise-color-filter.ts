import { About, Input, Port } from "../core";
import { Fader } from "../dsp/fader";
import { whiteNoise } from "../dsp/noise";
import { blocksIn } from "../dsp/rate";
import { Container } from "./container";
import { Pass, SweptFilter } from "./swept-filter";

/** As long as a cable takes to fade in. */
const HANDOVER_SECONDS: f32 = 0.02;

export class NoiseColorFilter extends Container {
  private readonly input: Input = this.audioIn("noise_in", "Takes the place of its own white noise");
  private readonly color: Input = this.frequencyIn(
    "color",
    "The cutoff: 100 is breath, 2000 SH and 8000 S",
    100,
    12000,
    2000,
  );
  private readonly filterQ: Input = this.cvIn("filter_q", "Resonance", { min: 0.1, max: 50, initial: 1, taper: "log" });
  private readonly out: Port = this.audioOut("noise_out", "The coloured noise");

  private readonly useInternal: bool = this.switchSetting(
    "use_internal",
    "Makes white noise while noise_in is unpatched",
    true,
  );
  private readonly pass: i32 = this.choiceSetting(
    "filter_type",
    "What the filter lets through",
    ["lowpass", "highpass", "bandpass"],
    Pass.High,
  );

  private readonly filter: SweptFilter = new SweptFilter();
  private readonly internal: Fader = new Fader(0);
  private started: bool = false;

  about(): About {
    return { family: "additive", summary: "Colours noise, from a dark breath to a hiss.", holdsSound: true };
  }

  configure(): void {
    this.internal.moveTo(f32(this.useInternal && !this.input.patched), this.started ? blocksIn(HANDOVER_SECONDS) : 0);
  }

  protected reset(): void {
    this.filter.reset();
  }

  process(): void {
    const out = this.out;
    this.started = true;
    this.internal.advance();
    whiteNoise(out, this.random);
    out.multiply(out, this.internal);
    out.add(this.input);
    this.filter.process(out, out, this.pass, this.color.value, this.filterQ.value);
  }
}
