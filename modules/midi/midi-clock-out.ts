import { About, GateIn, Input, Stepped } from "../core";
import { midiSender } from "../core/midi-sender";
import { firstBit } from "../dsp/bits";
import { BLOCK_SIZE, sampleRate } from "../dsp/rate";
import { ClockedModule } from "../sequencers/clocked-module";
import { PulseMeter } from "../sequencers/pulse-meter";
import { ResetLatch } from "../sequencers/reset-latch";
import { DIVISIONS, QUARTER, TICK_SECONDS_AT_ONE_BPM, ticksIn } from "./divisions";

/** Pulses that come faster than their ticks can be sent are not made up for beyond a bar. */
const MOST_OWED: i32 = 96;

export class MidiClockOut extends ClockedModule {
  private readonly clock: GateIn = this.gateIn("clock", "The rack's clock, to which the ticks are locked");
  private readonly resetIn: GateIn = this.gateIn("reset", "Starts the song afresh with the next pulse");
  private readonly division: Stepped = this.choice("division", "The note value of a pulse", DIVISIONS, QUARTER);
  private readonly bpm: Input = this.param("bpm", "The tempo while `clock` is unpatched, or has yet to pulse twice", {
    min: 10,
    max: 400,
    initial: 120,
    unit: "bpm",
    taper: "log",
  });
  private readonly transport: Stepped = this.choice(
    "transport",
    "Stops at once, or starts with the next pulse",
    ["stop", "play"],
    1,
  );

  private readonly meter: PulseMeter = this.pulseMeter();
  private readonly latch: ResetLatch = this.resetLatch();
  private started: bool = false;
  /** The ticks that this pulse has yet to send, and those that earlier ones had no time for. */
  private left: i32 = 0;
  private owed: i32 = 0;
  /** In samples from the start of the block. */
  private nextTick: f64 = 0;

  about(): About {
    return { family: "midi", summary: "Sends MIDI clock, start and stop, so that other instruments keep time." };
  }

  protected reset(): void {
    this.started = false;
    this.left = 0;
    this.owed = 0;
    this.nextTick = 0;
  }

  process(): void {
    const sender = midiSender();
    const pulses = this.readPulses();
    this.latch.read(pulses, this.resetIn.rises());
    this.started = this.started && sender.playing && this.transport.index === 1;
    const firsts = this.transport.index === 0 ? 0 : this.started ? this.latch.firsts | this.latch.lateResets : pulses;
    if (pulses | firsts) {
      this.owed = firsts ? 0 : min(this.owed + this.left, MOST_OWED);
      this.left = ticksIn(this.division.index);
      if (this.clock.patched || !pulses) this.nextTick = f64(firstBit(pulses | firsts));
      if (firsts) this.started = true;
    }
    sender.clock(this.takeTick(), firsts !== 0, this.started);
    this.nextTick -= f64(BLOCK_SIZE);
    this.meter.endBlock();
  }

  private readPulses(): u32 {
    const pulses = this.clock.rises();
    if (pulses) this.meter.pulse(firstBit(pulses));
    if (this.clock.patched) return pulses;
    if (this.left > 0 || this.nextTick >= f64(BLOCK_SIZE)) return 0;
    this.nextTick = max(0, this.nextTick);
    return 1 << i32(this.nextTick);
  }

  /** Every pulse is worth its exact number of ticks, however the tempo moves, so a follower never slips. */
  private takeTick(): u32 {
    if (this.owed > 0) {
      this.owed--;
      return 1;
    }
    const due = this.nextTick;
    if (this.left === 0 || due >= f64(BLOCK_SIZE)) return 0;
    const period = this.clock.patched ? f64(this.meter.period) / f64(ticksIn(this.division.index)) : 0;
    this.nextTick += period > 0 ? period : f64(TICK_SECONDS_AT_ONE_BPM * sampleRate) / f64(this.bpm.value);
    this.left--;
    return 1 << i32(max(0, due));
  }
}
