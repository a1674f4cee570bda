import { About, GateIn, Input, Port, State, Stepped, TriggerOut } from "../core";
import { bitAt } from "../dsp/bits";
import { BLOCK_SIZE } from "../dsp/rate";
import { ClockedModule } from "./clocked-module";
import { ResetLatch } from "./reset-latch";

/** The register has yet to be filled from the seed. */
const EMPTY: i64 = -1;

/** After Tom Whitwell's Music Thing Modular Turing Machine. Bits enter at the top, and the top eight are the voltage. */
export class TuringMachine extends ClockedModule {
  private readonly clock: GateIn = this.gateIn("clock", "Takes a step");
  private readonly resetIn: GateIn = this.gateIn("reset", "Makes the next step the first of the loop");
  private readonly change: Input = this.param("change", "0 locks the loop, 0.5 is random, 1 mirrors it every pass", {
    initial: 0.3,
  });
  private readonly length: Stepped = this.integer("length", "Steps in the loop", { min: 2, max: 32, initial: 16 });
  private readonly scale: Input = this.param("scale", "Range of `pitch_out`", { max: 48, initial: 24, unit: "st" });
  private readonly base: Input = this.param("base", "Lowest pitch", { max: 127, initial: 48, unit: "note" });
  private readonly cvOutput: Port = this.cvOut("cv_out", "The step's voltage");
  private readonly pitchOut: Port = this.cvOut("pitch_out", "The step as a pitch, for a Quantizer", {
    max: 175,
    unit: "note",
  });
  private readonly gateOutput: Port = this.gateOut("gate_out", "High while the register's top bit is 1");
  private readonly trigger: TriggerOut = this.triggerOut("trigger", "Fires on every step");

  private readonly register: State<i64> = this.state<i64>("register", { min: -1, max: u32.MAX_VALUE, initial: -1 });
  /** How many steps of this pass have been played. */
  private readonly played: State<i32> = this.state<i32>("played", { max: 31 });
  private readonly latch: ResetLatch = this.resetLatch();

  about(): About {
    return { family: "sequencers", summary: "A random melody that can be locked into a loop, or left to drift." };
  }

  process(): void {
    if (this.register.value === EMPTY) this.register.value = i64(this.random.bits());
    const clocks = this.clock.rises();
    const latch = this.latch;
    latch.read(clocks, this.resetIn.rises());
    if (!(clocks | latch.lateResets)) this.cvOutput.fill(this.voltage);
    else {
      for (let i = 0; i < BLOCK_SIZE; i++) {
        const missedFirst = bitAt(latch.lateResets, i) && this.played.value !== 1;
        if (missedFirst || bitAt(latch.firsts, i)) while (this.played.value !== 0) this.step(false);
        if (missedFirst || bitAt(clocks, i)) this.step(this.random.chance(flipChance(this.change[i])));
        this.cvOutput[i] = this.voltage;
      }
    }
    this.pitchOut.copy(this.base);
    this.pitchOut.addProduct(this.cvOutput, this.scale);
    this.gateOutput.setBits(this.cvOutput.reaches(0.5));
    this.trigger.fire(clocks);
  }

  private get voltage(): f32 {
    return f32(u32(this.register.value) >>> 24) / 255;
  }

  private step(flip: bool): void {
    const length = this.length.index;
    const register = u32(this.register.value);
    const returning = (register >>> (32 - length)) ^ u32(flip);
    this.register.value = i64((register >>> 1) | (returning << 31));
    this.played.value = (this.played.value + 1) % length;
  }
}

/** A cubic at each end leaves most of the knob's travel to loops that almost repeat. */
function flipChance(change: f32): f32 {
  const fromEnd: f32 = change <= 0.5 ? change : 1 - change;
  const chance: f32 = 4 * fromEnd * fromEnd * fromEnd;
  return change <= 0.5 ? chance : 1 - chance;
}
