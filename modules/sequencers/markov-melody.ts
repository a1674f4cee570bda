import { About, GateIn, Input, Port, State, Stepped, TriggerOut } from "../core";
import { bitAt } from "../dsp/bits";
import { greater, lesser } from "../dsp/math";
import { BLOCK_SIZE } from "../dsp/rate";
import { ClockedModule } from "./clocked-module";
import { transitionWeight } from "./melody-tables";
import { ResetLatch } from "./reset-latch";
import { EMOTIONS, nearestNote, nearestOctave, noteAbove, pitchClass, scaleOn } from "./scales";

const WIDEST: i32 = 48;
const UNPLAYED: i32 = -1;
/**
 * A note takes the octave nearest to a point this far from the last note towards anywhere in the register. Without the
 * odd leap that this brings, a table that sinks or climbs would never leave one end.
 */
const ROAMING: f32 = 0.3;

export class MarkovMelody extends ClockedModule {
  private readonly clock: GateIn = this.gateIn("clock", "Plays the next note");
  private readonly resetIn: GateIn = this.gateIn("reset", "Makes the next note the root");
  private readonly emotion: Stepped = this.choice("emotion_index", "Picks the scale and its habits", EMOTIONS);
  private readonly weight: Input = this.param("transition_weight", "0 wanders, 1 always takes the likeliest note", {
    initial: 0.6,
  });
  private readonly register: Input = this.param("register", "How far above the base it may go", {
    max: WIDEST,
    initial: 24,
    unit: "st",
  });
  private readonly base: Stepped = this.integer("base", "The root, and the lowest note", {
    max: 127,
    initial: 48,
    unit: "note",
  });
  private readonly pitchOut: Port = this.cvOut("pitch_out", "The note", { max: 127 + WIDEST, unit: "note" });
  private readonly trigger: TriggerOut = this.triggerOut("trigger", "Fires on every note");

  /** The note in semitones above the root, and the root that it was played on. */
  private readonly height: State<i32> = this.state<i32>("height", { max: WIDEST });
  private readonly root: State<i32> = this.state<i32>("root", { min: UNPLAYED, max: 127, initial: UNPLAYED });
  private readonly latch: ResetLatch = this.resetLatch();

  about(): About {
    return {
      family: "sequencers",
      summary: "A melody in which each note picks the next, by the habits of an emotion.",
    };
  }

  process(): void {
    const clocks = this.clock.rises();
    const latch = this.latch;
    latch.read(clocks, this.resetIn.rises());
    const steps = clocks | latch.lateResets;
    if (!steps) this.pitchOut.fill(this.pitch);
    else {
      for (let i = 0; i < BLOCK_SIZE; i++) {
        if (bitAt(steps, i)) {
          const first = bitAt(latch.firsts | latch.lateResets, i) || this.root.value === UNPLAYED;
          this.height.value = first ? 0 : this.choose(this.weight[i], i32(nearest(this.register[i])));
          this.root.value = this.base.index;
        }
        this.pitchOut[i] = this.pitch;
      }
    }
    this.trigger.fire(clocks);
  }

  private get pitch(): f32 {
    return f32(this.root.value === UNPLAYED ? this.base.index : this.root.value + this.height.value);
  }

  /**
   * Draws a degree, with chances that go as the table's weights to the power of weight / (1 - weight): even at 0, as
   * written at 0.5, and all on the greatest at 1. That is a race, which the greatest log-weight plus Gumbel noise wins.
   */
  private choose(weight: f32, ceiling: i32): i32 {
    const emotion = this.emotion.index;
    const scale = scaleOn(emotion, 0);
    const height = f32(this.height.value);
    const from = i32(popcnt(scale & ((1 << pitchClass(nearestNote(scale, height))) - 1)));
    let best = -f32.MAX_VALUE;
    let chosen = 0;
    for (let to = 0, note = 0; note < 12 && note <= ceiling; to++, note = noteAbove(scale, note)) {
      const luck = -Mathf.log(-Mathf.log(greater(this.random.uniform(), f32.EPSILON)));
      const score = weight * Mathf.log(transitionWeight(emotion, from, to)) + (1 - weight) * luck;
      if (score <= best) continue;
      best = score;
      chosen = note;
    }
    const pull = (f32(ceiling) * this.random.uniform() - height) * lesser(ROAMING, 1 - weight);
    let next = max(chosen, nearestOctave(chosen, height + pull));
    while (next > ceiling) next -= 12;
    return next;
  }
}
