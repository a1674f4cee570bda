import { About, Input, Port, Stepped } from "../core";
import { Block } from "../dsp/block";
import { decayPerSample, flush } from "../dsp/math";
import { BLOCK_SIZE } from "../dsp/rate";
import { Container } from "./container";
import { Easing, ease, easingNames, Mode, modeNames } from "./easing";
import { Library, withCustom } from "./library";

/** The time constant with which it passes from one curve to another. */
const CHANGE_SECONDS: f32 = 0.004;

export class EasingApplicator extends Container {
  private readonly start: Input = this.cvIn("start_value", "Where the transition begins", { min: -1, open: true });
  private readonly end: Input = this.cvIn("end_value", "Where it ends", { min: -1, initial: 1, open: true });
  private readonly progress: Input = this.cvIn("progress", "How far along it is");
  private readonly select: Stepped = this.selector("easing_select", "The curve", withCustom(easingNames()));
  private readonly modeSelect: Stepped = this.choice("mode", "Which end is eased", ["default"].concat(modeNames()));
  private readonly out: Port = this.cvOut("eased_value", "The value on its way", { carries: "end_value" });

  private readonly drawn: Library = this.library(
    "easing_library",
    "easing_length",
    "Your own curves: evenly spaced points, from 0 for the start to 1 for the end",
    { min: -4, max: 4 },
  );
  private readonly defaultEasing: i32 = this.choiceSetting(
    "default_easing",
    "The curve while easing_select is unpatched and left on its first choice",
    withCustom(easingNames()),
  );
  private readonly defaultMode: i32 = this.choiceSetting(
    "default_mode",
    "Which end is eased while mode is default",
    modeNames(),
    Mode.InOut,
  );

  private readonly shaped: Block = new Block();
  private readonly kept: f32 = decayPerSample(CHANGE_SECONDS);
  private easing: i32 = -1;
  private mode: i32 = 0;
  /** What is left of the gap between this curve and the one before. */
  private gap: f32 = 0;

  about(): About {
    return { family: "additive", summary: "Shapes the passage from one value to another." };
  }

  protected reset(): void {
    this.easing = -1;
    this.gap = 0;
  }

  process(): void {
    const progress = this.progress;
    const shaped = this.shaped;
    this.choose();
    let gap = flush(this.gap);
    if (gap === 0 && progress.steady) shaped.fill(this.curveAt(progress.value));
    else {
      for (let i = 0; i < BLOCK_SIZE; i++) {
        gap *= this.kept;
        shaped[i] = this.curveAt(progress[i]) + gap;
      }
    }
    this.gap = gap;
    this.out.blend(this.start, this.end, shaped);
  }

  private choose(): void {
    const easing = this.select.patched || this.select.index > 0 ? this.select.index : this.defaultEasing;
    const mode = this.modeSelect.index > 0 ? this.modeSelect.index - 1 : this.defaultMode;
    if (easing === this.easing && mode === this.mode) return;
    const fresh = this.easing < 0;
    const before = this.curveAt(this.progress[0]);
    this.easing = easing;
    this.mode = mode;
    if (!fresh) this.gap += before - this.curveAt(this.progress[0]);
  }

  private curveAt(t: f32): f32 {
    return this.easing < Easing.Custom
      ? ease(this.easing, this.mode, t)
      : this.drawn.curve(this.easing - Easing.Custom, t);
  }
}
