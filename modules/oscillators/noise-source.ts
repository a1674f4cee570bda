import { About, Input, Module, Port, Stepped } from "../core";
import { dropFirstBit, firstBit } from "../dsp/bits";
import { Block } from "../dsp/block";
import { ChoiceFade } from "../dsp/choice-fade";
import { exp2 } from "../dsp/math";
import { whiteNoise } from "../dsp/noise";
import { PinkFilter } from "../dsp/pink";
import { samplePeriod } from "../dsp/rate";

enum Mode {
  White,
  Pink,
  Dust,
}

/** log2(10001): `density` goes from no clicks, through 100 a second, to 10,000. */
const DENSITY_OCTAVES: f32 = 13.28786;
/** Clicks vary in size, but none is too small to hear. */
const SMALLEST_CLICK: f32 = 0.25;
const MODE_FADE_SECONDS: f32 = 0.01;

export class NoiseSource extends Module {
  private readonly density: Input = this.cvIn("density", "Clicks of dust: none, 100 a second at 0.5, 10,000 at 1", {
    initial: 0.5,
  });
  private readonly mode: Stepped = this.choice("mode", "Flat, warm, or random clicks", ["white", "pink", "dust"]);
  private readonly out: Port = this.audioOut("out", "The noise");

  private readonly pink: PinkFilter = new PinkFilter();
  private readonly fade: ChoiceFade = new ChoiceFade(MODE_FADE_SECONDS);
  private readonly leaving: Block = new Block();

  about(): About {
    return { family: "oscillators", summary: "White noise, pink noise, or dust.", holdsSound: true };
  }

  protected reset(): void {
    this.pink.reset();
    this.fade.reset();
  }

  process(): void {
    const fading = this.fade.follow(this.mode.index);
    this.draw(this.fade.to, this.out);
    if (!fading) return;
    this.draw(this.fade.from, this.leaving);
    this.out.blend(this.leaving, this.out, this.fade);
  }

  private draw(mode: Mode, out: Block): void {
    whiteNoise(out, this.random);
    if (mode === Mode.Pink) {
      this.pink.process(out, out);
      out.scaleWithin(out, 1, -1, 1);
    } else if (mode === Mode.Dust) {
      const chance = (exp2(DENSITY_OCTAVES * this.density.value) - 1) * samplePeriod;
      const clicks = ~out.reaches(2 * chance - 1);
      out.fill(0);
      for (let left = clicks; left; left = dropFirstBit(left)) {
        const size = this.random.bipolar();
        out[firstBit(left)] = copysign(SMALLEST_CLICK, size) + (1 - SMALLEST_CLICK) * size;
      }
    }
  }
}
