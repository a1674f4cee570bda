import { About, GateIn, State, Stepped, TriggerOut } from "../core";
import { bitAt, dropFirstBit, firstBit } from "../dsp/bits";
import { BLOCK_SIZE } from "../dsp/rate";
import { ClockedModule } from "./clocked-module";
import { PulseMeter } from "./pulse-meter";
import { ResetLatch } from "./reset-latch";

const LARGEST: i32 = 16;
/** The least common multiple of the divisions: after this many pulses, all coincide again. */
const CYCLE: i32 = 720720;

export class ClockDivider extends ClockedModule {
  private readonly input: GateIn = this.gateIn("in", "The clock");
  private readonly resetIn: GateIn = this.gateIn("reset", "Makes the next pulse the first, which fires every output");
  private readonly multiplier: Stepped = this.integer("multiplier", "Triggers at `mult` for each pulse", {
    min: 1,
    max: LARGEST,
    initial: 2,
  });
  private readonly divisions: TriggerOut[] = this.divisionOuts();
  private readonly mult: TriggerOut = this.triggerOut("mult", "The clock multiplied, from its second pulse on");

  /** The number of the last pulse, from 0. */
  private readonly count: State<i32> = this.state<i32>("count", { max: CYCLE - 1, initial: CYCLE - 1 });
  private readonly latch: ResetLatch = this.resetLatch();
  private readonly meter: PulseMeter = this.pulseMeter();
  /** This block's events, by divisor. */
  private readonly events: StaticArray<u32> = new StaticArray<u32>(LARGEST + 1);

  about(): About {
    return { family: "sequencers", summary: "Makes slower and faster clocks from one." };
  }

  process(): void {
    const pulses = this.input.rises();
    const latch = this.latch;
    const events = this.events;
    latch.read(pulses, this.resetIn.rises());
    for (let left = pulses | latch.lateResets; left; left = dropFirstBit(left)) {
      const at = firstBit(left);
      const late = bitAt(latch.lateResets, at);
      const before = this.count.value;
      const count = late || bitAt(latch.firsts, at) ? 0 : (before + 1) % CYCLE;
      // A late reset fires only the divisions that its pulse has not.
      for (let by = 2; by <= LARGEST; by++) if (late ? before % by !== 0 : count % by === 0) events[by] |= 1 << at;
      this.count.value = count;
    }
    for (let by = 2; by <= LARGEST; by++) {
      this.divisions[by - 2].fire(events[by]);
      events[by] = 0;
    }
    this.mult.fire(pulses | this.subdivisions(pulses));
  }

  /** The events between the pulses. They stop with the last period, so a stopped clock leaves nothing running. */
  private subdivisions(pulses: u32): u32 {
    const meter = this.meter;
    const parts = this.multiplier.index;
    let events: u32 = 0;
    let from = 0;
    for (let left = pulses; ; left = dropFirstBit(left)) {
      const until = firstBit(left);
      const period = meter.period;
      if (meter.elapsed(from) < period) {
        for (let part = max(1, (meter.elapsed(from) * parts) / period); part < parts; part++) {
          const at = (part * period + parts / 2) / parts - meter.elapsed(0);
          if (at >= until) break;
          if (at >= from) events |= 1 << at;
        }
      }
      if (until === BLOCK_SIZE) break;
      meter.pulse(until);
      from = until;
    }
    meter.endBlock();
    return events;
  }

  private divisionOuts(): TriggerOut[] {
    const outs: TriggerOut[] = [];
    for (let by = 2; by <= LARGEST; by++) outs.push(this.triggerOut(`div${by}`, `One pulse in ${by}`));
    return outs;
  }
}
