import { About, Input, Port } from "../core";
import { Range } from "../core/range";
import { Block } from "../dsp/block";
import { Container } from "./container";
import { Pass, SweptFilter } from "./swept-filter";

function resonance(initial: f64): Range {
  return { min: 1, max: 20, initial, taper: "log", minSetting: "q_min", maxSetting: "q_max" };
}

export class FormantBody extends Container {
  private readonly input: Input = this.audioIn("signal_in", "The sound to give a throat");
  private readonly f1Freq: Input = this.frequencyIn(
    "f1_freq",
    "The first formant: how open the mouth is",
    200,
    1000,
    500,
  );
  private readonly f2Freq: Input = this.frequencyIn(
    "f2_freq",
    "The second: how far forward the tongue is",
    500,
    3000,
    1500,
  );
  private readonly f1Q: Input = this.limitedIn("f1_q", "The first formant's resonance", resonance(8), 0.1, 1000);
  private readonly f2Q: Input = this.cvIn("f2_q", "The second formant's resonance", resonance(10));
  private readonly directMix: Input = this.cvIn("direct_mix", "0 is all filtered, and 1 all direct", { initial: 0.3 });
  private readonly balance: Input = this.cvIn("f1_f2_balance", "0 is the second formant alone, and 1 the first", {
    initial: 0.6,
  });
  private readonly out: Port = this.audioOut("signal_out", "The vowel");

  private readonly first: SweptFilter = new SweptFilter();
  private readonly second: SweptFilter = new SweptFilter();
  private readonly firstBand: Block = new Block();

  about(): About {
    return { family: "additive", summary: "Two resonances that make a sound into a vowel.", holdsSound: true };
  }

  protected reset(): void {
    this.first.reset();
    this.second.reset();
  }

  process(): void {
    const out = this.out;
    this.first.process(this.input, this.firstBand, Pass.Band, this.f1Freq.value, this.f1Q.value);
    this.second.process(this.input, out, Pass.Band, this.f2Freq.value, this.f2Q.value);
    out.blend(out, this.firstBand, this.balance);
    out.blend(out, this.input, this.directMix);
  }
}
