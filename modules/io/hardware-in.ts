import { About, Module, Port } from "../core";
import { JACK_COUNT, NOTE_AT_ZERO_VOLTS, readGate, readPot, readVolts, VOLTS_AT_FULL_SCALE } from "../core/jacks";
import { Block } from "../dsp/block";
import { clamp, greater } from "../dsp/math";
import { BLOCK_SIZE, sampleRate } from "../dsp/rate";

/** Long enough to hide the steps of a pot that is flung. */
const POT_SECONDS: f32 = 0.01;
/** One scan, so that the readings are joined by straight lines, and a step has settled before its gate arrives. */
const CV_SECONDS: f32 = 0.001;

/** Travels in a straight line to each new reading. */
class Follower {
  private target: f32 = 0;
  private step: f32 = 0;
  private samplesLeft: f32 = 0;
  /** While it is not following, it has nowhere to come from. */
  following: bool = false;

  follow(reading: f32, seconds: f32, out: Block): void {
    if (!this.following) this.samplesLeft = 0;
    else if (reading !== this.target) {
      const distance = reading - (this.target - this.step * this.samplesLeft);
      let samples = seconds * sampleRate;
      // It keeps up its pace, or else the noise that follows a leap would drag out the end of it.
      if (this.samplesLeft > 0 && abs(distance) < abs(this.step) * samples) samples = abs(distance / this.step);
      this.samplesLeft = greater(samples, 1);
      this.step = distance / this.samplesLeft;
    }
    this.target = reading;
    this.following = true;

    let left = this.samplesLeft;
    if (left === 0) {
      out.fill(reading);
      return;
    }
    const step = this.step;
    for (let i = 0; i < BLOCK_SIZE; i++) {
      left = greater(left - 1, 0);
      out[i] = reading - step * left;
    }
    this.samplesLeft = left;
  }
}

function followers(): StaticArray<Follower> {
  const all = new StaticArray<Follower>(JACK_COUNT);
  for (let i = 0; i < JACK_COUNT; i++) all[i] = new Follower();
  return all;
}

export class HardwareIn extends Module {
  private readonly pots: StaticArray<Port> = this.row("pot");
  private readonly cvs: StaticArray<Port> = this.row("cv");
  private readonly pitches: StaticArray<Port> = this.row("pitch");
  private readonly gates: StaticArray<Port> = this.row("gate");

  private readonly potFollowers: StaticArray<Follower> = followers();
  private readonly cvFollowers: StaticArray<Follower> = followers();

  about(): About {
    return { family: "io", summary: "The panel's pots and input jacks. Those that the board lacks read zero." };
  }

  configure(): void {
    for (let i = 0; i < JACK_COUNT; i++) {
      if (!this.pots[i].patched) this.potFollowers[i].following = false;
      if (!this.cvs[i].patched) this.cvFollowers[i].following = false;
    }
  }

  protected reset(): void {
    for (let i = 0; i < JACK_COUNT; i++) {
      this.potFollowers[i].following = false;
      this.cvFollowers[i].following = false;
    }
  }

  process(): void {
    for (let i = 0; i < JACK_COUNT; i++) {
      const volts = readVolts(i);
      if (this.pots[i].patched) this.potFollowers[i].follow(readPot(i), POT_SECONDS, this.pots[i]);
      if (this.cvs[i].patched) {
        this.cvFollowers[i].follow(clamp(volts / VOLTS_AT_FULL_SCALE, -1, 1), CV_SECONDS, this.cvs[i]);
      }
      if (this.pitches[i].patched) this.pitches[i].fill(clamp(NOTE_AT_ZERO_VOLTS + 12 * volts, 0, 127));
      if (this.gates[i].patched) this.gates[i].setBits(readGate(i));
    }
  }

  private row(kind: string): StaticArray<Port> {
    const ports = new StaticArray<Port>(JACK_COUNT);
    for (let i = 0; i < JACK_COUNT; i++) ports[i] = this.jack(kind, String.fromCharCode(0x31 + i));
    return ports;
  }

  private jack(kind: string, number: string): Port {
    const name = `${kind}_${number}`;
    if (kind === "pot") return this.cvOut(name, `Pot ${number}`);
    if (kind === "gate") return this.gateOut(name, `Gate input ${number}`);
    if (kind === "cv") return this.cvOut(name, `CV input ${number}; ±5 V is ±1`, { min: -1 });
    const description = `CV input ${number} at 1 V an octave; 0 V is note 60`;
    return this.cvOut(name, description, { max: 127, initial: NOTE_AT_ZERO_VOLTS, unit: "note" });
  }
}
