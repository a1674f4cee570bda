import { About, GateIn, Input, Module, Port, State } from "../core";
import { bitAt, bitsFrom, firstBit } from "../dsp/bits";
import { Block } from "../dsp/block";
import { clamp, exp2, greater } from "../dsp/math";
import { BLOCK_SIZE, sampleRate } from "../dsp/rate";
import { drawSegment } from "../dsp/segment";

/** In the order in which they follow each other. */
enum Leg {
  Attack,
  Hold,
  Decay,
  Sustain,
  Release,
  Rest,
}

/** At full `curve`, a fall leaves 2^5 times as fast as a line. An attack bent that far would be heard as a click. */
const FALL_OCTAVES: f32 = 5;
const RISE_OCTAVES: f32 = 1.5;

export class AHDSR extends Module {
  private readonly gate: GateIn = this.gateIn("gate", "Starts the attack as it rises, and the release as it falls");
  private readonly trigger: GateIn = this.gateIn("trigger", "Starts the attack; with no gate, every stage follows");
  private readonly attack: Input = this.time("attack", "Time to reach the peak", 0.005);
  private readonly hold: Input = this.param("hold", "Time at the peak", { max: 10, unit: "s", taper: "square" });
  private readonly decay: Input = this.time("decay", "Time from the peak to the sustain level", 0.3);
  private readonly sustain: Input = this.param("sustain", "Level while the gate stays high", { initial: 0.7 });
  private readonly release: Input = this.time("release", "Time to fall to zero", 0.3);
  private readonly curve: Input = this.param("curve", "0 is straight; 1 starts each stage fast, like a struck string", {
    initial: 0.6,
  });
  private readonly out: Port = this.cvOut("out", "The envelope");

  private readonly leg: State<i32> = this.state<i32>("stage", { max: Leg.Rest, initial: Leg.Rest });
  /** The share of the stage that is over. */
  private readonly done: State<f64> = this.state<f64>("elapsed");
  /** Where the stage began, and its curve, which is fixed then so that turning `curve` makes no step. */
  private readonly origin: State<f32> = this.state<f32>("from");
  private readonly bend: State<f32> = this.state<f32>("bend", { min: 0.5, max: 64, initial: 1 });
  private readonly level: State<f32> = this.state<f32>("level");

  private readonly scratch: Block = new Block();

  about(): About {
    return { family: "envelopes", summary: "Attack, hold, decay, sustain and release: the envelope for a keyboard." };
  }

  process(): void {
    const strikes = this.gate.rises() | this.trigger.rises();
    const changes = strikes | this.gate.falls;
    // Where a voice spends most of its time.
    if (!changes && this.leg.value === Leg.Sustain) {
      this.out.copy(this.sustain);
      this.level.value = this.sustain.value;
      return;
    }
    let at = 0;
    do {
      if (bitAt(changes, at)) this.begin(bitAt(strikes, at) ? Leg.Attack : Leg.Release);
      at = this.travel(at, firstBit(changes & (bitsFrom(at) << 1)));
    } while (at < BLOCK_SIZE);
  }

  private begin(leg: Leg): void {
    this.leg.value = leg;
    this.done.value = 0;
    this.origin.value = this.level.value;
    this.bend.value = exp2(this.curve.value * (leg === Leg.Attack ? RISE_OCTAVES : FALL_OCTAVES));
  }

  /** Follows the stage from sample `first` to `limit`, or to its end if that is sooner. Returns how far it got. */
  private travel(first: i32, limit: i32): i32 {
    const leg = this.leg.value;
    const drawn: Block = first === 0 ? this.out : this.scratch;
    if (leg === Leg.Decay || leg === Leg.Sustain) drawn.copy(this.sustain);
    else drawn.fill(f32(leg < Leg.Decay));
    if (leg === Leg.Sustain || leg === Leg.Rest) return this.keep(drawn, first, limit);

    const samples = f64(greater(1, this.timeOf(leg).value * sampleRate));
    const gone = this.done.value * samples;
    const firstShare = f32((gone + f64(1 - first)) / samples);
    drawSegment(drawn, this.origin.value, drawn, firstShare, f32(1 / samples), this.bend.value);
    if (samples - gone > f64(limit - first)) {
      this.done.value = (gone + f64(limit - first)) / samples;
      return this.keep(drawn, first, limit);
    }
    const end = this.keep(drawn, first, first + max(1, i32(ceil(samples - gone))));
    this.begin(leg === Leg.Decay && !bitAt(this.gate.highs, end - 1) ? Leg.Release : leg + 1);
    return end;
  }

  private keep(drawn: Block, first: i32, end: i32): i32 {
    if (first > 0) for (let i = first; i < end; i++) this.out[i] = drawn[i];
    this.level.value = clamp(drawn[end - 1], 0, 1);
    return end;
  }

  private timeOf(leg: Leg): Input {
    if (leg === Leg.Attack) return this.attack;
    if (leg === Leg.Hold) return this.hold;
    return leg === Leg.Decay ? this.decay : this.release;
  }

  private time(name: string, description: string, initial: f64): Input {
    return this.param(name, description, { min: 0.001, max: 30, initial, unit: "s", taper: "log" });
  }
}
