import { Block } from "../dsp/block";
import { Fader } from "../dsp/fader";
import { blocksIn } from "../dsp/rate";
import { CHANNELS, masterBus, mixBus } from "./buses";
import { clearJackOutputs } from "./jacks";
import { Plan } from "./plan";

const CROSSFADE_SECONDS: f32 = 0.05;
/** Each half of a fade out and in. */
const DIP_SECONDS: f32 = 0.015;
/** Blocks for which both racks run, the new one unheard, to learn whether they fit together. */
const AUDITION_BLOCKS: i32 = 4;
const AUDITION_LOAD: f32 = 0.85;

enum Phase {
  Playing,
  Audition,
  Crossfade,
  FadeOut,
  FadeIn,
}

/** Runs the current plan into the master bus, and hands over from one rack to the next. */
export class Deck {
  faults: i32 = 0;
  /** How often two racks did not fit together. */
  dips: i32 = 0;

  private current: Plan | null = null;
  private outgoing: Plan | null = null;
  private phase: Phase = Phase.Playing;
  private auditioned: i32 = 0;
  private auditionLoad: f32 = 0;
  /** From 0 to 1 over a phase. */
  private readonly progress: Fader = new Fader(0);
  private readonly gain: Block = new Block();

  /** Whether every fade is over, so that nothing of the plan before is in use. */
  get settled(): bool {
    const current = this.current;
    return this.phase === Phase.Playing && !(current !== null && current.fading);
  }

  /** A rack that is not `heard` is dropped without a fade. */
  take(plan: Plan, heard: bool): void {
    plan.configure();
    if (plan.replaces && heard && this.current !== null) {
      this.outgoing = this.current;
      this.phase = Phase.Audition;
      this.auditioned = 0;
      this.auditionLoad = 0;
    }
    this.current = plan;
  }

  /** `lastLoad` is the share of its deadline that the block before took. */
  run(lastLoad: f32): void {
    if (this.phase === Phase.Audition) this.judgeAudition(lastLoad);
    const phase = this.phase;
    if (phase === Phase.Playing) {
      this.play(this.current, null);
      return;
    }
    if (phase === Phase.Audition) this.progress.moveTo(0, 0);
    this.progress.advance();
    // The two racks are unrelated, so equal power (a quarter cycle of cosine and of sine) keeps the loudness.
    if (phase !== Phase.FadeIn) this.play(this.outgoing, this.gainFrom(0.25));
    if (phase !== Phase.FadeOut) this.play(this.current, this.gainFrom(0));

    if (phase === Phase.Audition || this.progress.moving) return;
    if (phase === Phase.FadeOut) this.begin(Phase.FadeIn, DIP_SECONDS);
    else {
      this.phase = Phase.Playing;
      this.outgoing = null;
    }
  }

  /** Call it when a module of either rack has started to ramp. */
  startRamps(): void {
    const current = this.current;
    const outgoing = this.outgoing;
    if (current) current.ramping = true;
    if (outgoing) outgoing.ramping = true;
  }

  recordProbes(): void {
    const current = this.current;
    if (current) current.recordProbes();
  }

  private judgeAudition(lastLoad: f32): void {
    if (this.auditioned++ === 0) return;
    this.auditionLoad += lastLoad;
    // Stop as soon as the audition has put the thread a whole block behind: the device has only two in hand.
    const behind = this.auditionLoad - f32(this.auditioned - 1);
    if (behind < 1 && this.auditioned <= AUDITION_BLOCKS) return;
    if (behind < 1 && this.auditionLoad < AUDITION_LOAD * f32(AUDITION_BLOCKS)) {
      this.begin(Phase.Crossfade, CROSSFADE_SECONDS);
    } else {
      this.dips++;
      this.begin(Phase.FadeOut, DIP_SECONDS);
    }
  }

  private begin(phase: Phase, seconds: f32): void {
    this.phase = phase;
    this.progress.moveTo(0, 0);
    this.progress.moveTo(1, blocksIn(seconds));
  }

  private gainFrom(startCycles: f32): Block {
    this.gain.scale(this.progress, 0.25, startCycles);
    this.gain.sine(this.gain);
    return this.gain;
  }

  private play(plan: Plan | null, gain: Block | null): void {
    if (!plan) return;
    // Whichever rack runs last has the jacks to itself.
    clearJackOutputs();
    for (let c = 0; c < CHANNELS; c++) mixBus(c).fill(0);
    this.faults += plan.run();
    for (let c = 0; c < CHANNELS; c++) {
      if (gain) masterBus(c).addProduct(mixBus(c), gain);
      else masterBus(c).add(mixBus(c));
    }
  }
}
