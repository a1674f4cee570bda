import { About, GateIn, Input, Port, State, Stepped } from "../core";
import { bitAt } from "../dsp/bits";
import { decayPerSample, flush, lesser } from "../dsp/math";
import { BLOCK_SIZE, sampleRate } from "../dsp/rate";
import { Container } from "./container";
import { Shape, shapeAt, shapeNames } from "./envelope-shapes";
import { Library, withCustom } from "./library";

enum Loop {
  None,
  Loop,
  PingPong,
}

export class EnvelopeEngine extends Container {
  private readonly gate: GateIn = this.gateIn("gate", "Starts the curve afresh; unpatched, it runs from the outset");
  private readonly noteProgress: Input = this.cvIn(
    "note_progress",
    "The place in the note; a cable stops its own clock",
  );
  private readonly select: Stepped = this.selector("envelope_select", "The curve", withCustom(shapeNames()));
  private readonly timeScale: Input = this.cvIn("time_scale", "Multiplies the position: 2 is twice as fast", {
    min: 0.01,
    max: 100,
    initial: 1,
    taper: "log",
  });
  private readonly valueScale: Input = this.cvIn("value_scale", "Multiplies the curve", {
    min: -1,
    initial: 1,
    open: true,
  });
  private readonly valueOffset: Input = this.cvIn("value_offset", "Is added to it", { min: -1, open: true });
  private readonly duration: Input = this.param("duration", "How long a note lasts by its own clock", {
    min: 0.001,
    max: 3600,
    initial: 1,
    unit: "s",
    taper: "log",
  });
  private readonly smoothing: Input = this.param(
    "smoothing",
    "Rounds the jump at a restart, a loop or a change of curve",
    {
      max: 0.1,
      initial: 0.002,
      unit: "s",
      taper: "square",
    },
  );
  private readonly out: Port = this.cvOut("envelope_value", "The curve, scaled and offset", {
    carries: "value_offset",
  });

  private readonly drawn: Library = this.library(
    "envelope_library",
    "envelope_length",
    "Your own curves: evenly spaced points",
    { min: -1 },
  );
  private readonly loop: i32 = this.choiceSetting("loop_mode", "What it does at the end", ["none", "loop", "pingpong"]);

  private readonly triggered: State<bool> = this.state<bool>("triggered");
  /** Its own clock, in lengths of the curve; it wraps after there and back. */
  private readonly clock: State<f64> = this.state<f64>("clock", { max: 2 });
  /** The last sample's curve (-1 before the first), place on it, and value. */
  private readonly shape: State<i32> = this.state<i32>("shape", { min: -1, max: Shape.Custom + 3, initial: -1 });
  private readonly place: State<f32> = this.state<f32>("place");
  private readonly level: State<f32> = this.state<f32>("level", { min: -4, max: 4 });
  /** What is left of the last jump. */
  private readonly gap: State<f32> = this.state<f32>("gap", { min: -4, max: 4 });

  about(): About {
    return { family: "additive", summary: "Follows a built-in or drawn curve over the life of a note." };
  }

  process(): void {
    const rises = this.gate.rises();
    const out = this.out;
    const shape = this.select.index;
    const driven = this.noteProgress.patched;
    const speed = driven ? 0 : f64(this.timeScale.value) / (f64(this.duration.value) * sampleRate);
    const kept = decayPerSample(this.smoothing.value);
    const fresh = this.shape.value < 0;
    const jumps = rises | u32(shape !== this.shape.value);
    let running = this.triggered.value || !this.gate.patched;
    let clock = this.clock.value;
    let gap = flush(this.gap.value);
    let level = this.level.value;
    let last = this.place.value;
    let value = this.curveAt(shape, last);
    for (let i = 0; i < BLOCK_SIZE; i++) {
      if (bitAt(rises, i)) {
        clock = 0;
        running = true;
      }
      const place = this.fold(this.noteProgress[i] * this.timeScale[i] + (driven ? 0 : f32(clock)));
      if (place !== last) value = this.curveAt(shape, place);
      const looped = this.loop === Loop.Loop && abs(place - last) > 0.5;
      if ((bitAt(jumps, i) || looped) && !(fresh && i === 0)) gap = level - value;
      gap *= kept;
      level = value + gap;
      out[i] = level;
      last = place;
      if (running) clock += speed;
      if (clock >= 2) clock = this.loop === Loop.None ? 2 : clock - 2 * floor(clock / 2);
    }
    if (rises) this.triggered.value = true;
    this.shape.value = shape;
    this.clock.value = clock;
    this.gap.value = gap;
    this.level.value = level;
    this.place.value = last;
    out.multiply(out, this.valueScale);
    out.add(this.valueOffset);
  }

  /** Brings a position that has run past the end back onto the curve. */
  @inline private fold(position: f32): f32 {
    if (this.loop === Loop.None) return lesser(position, 1);
    return this.loop === Loop.Loop ? position - floor(position) : abs(position - nearest(position * 0.5) * 2);
  }

  private curveAt(shape: i32, t: f32): f32 {
    return shape < Shape.Custom ? shapeAt(shape, t) : this.drawn.curve(shape - Shape.Custom, t);
  }
}
