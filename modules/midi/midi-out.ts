import { About, GateIn, Input, Module, Stepped } from "../core";
import { MIDI_CHANNELS } from "../core/midi-bus";
import { midiSender } from "../core/midi-sender";
import { bitsFrom, firstBit } from "../dsp/bits";
import { clamp } from "../dsp/math";
import { BLOCK_SIZE, sampleRate } from "../dsp/rate";

const NO_KEY: i32 = -1;

export class MidiOut extends Module {
  private readonly gate: GateIn = this.gateIn("gate", "Sends a note as it rises, and holds it while high");
  private readonly pitch: Input = this.cvIn("pitch", "Read as the gate rises, to the nearest note", {
    max: 127,
    initial: 60,
    unit: "note",
  });
  private readonly velocity: Input = this.cvIn("velocity", "How hard the note is struck", { initial: 0.8 });
  private readonly length: Input = this.param("length", "The shortest note, which is what a trigger plays", {
    min: 0.001,
    max: 10,
    initial: 0.1,
    unit: "s",
    taper: "log",
  });
  private readonly channel: Stepped = this.integer("channel", "The MIDI channel", {
    min: 1,
    max: MIDI_CHANNELS,
    initial: 1,
  });

  private key: i32 = NO_KEY;
  /** When `length` is over, in samples from the start of the block. */
  private earliestEnd: i32 = 0;

  about(): About {
    return { family: "midi", summary: "Plays another instrument, in time with the audio." };
  }

  protected reset(): void {
    this.key = NO_KEY;
    this.earliestEnd = 0;
  }

  process(): void {
    const sender = midiSender();
    const rises = this.gate.rises();
    // A cable could not carry more than a note a block.
    if (rises) this.strike(firstBit(rises));
    if (this.key === NO_KEY) return;

    const lows = this.earliestEnd < BLOCK_SIZE ? ~this.gate.highs & bitsFrom(this.earliestEnd) : 0;
    this.earliestEnd = max(0, this.earliestEnd - BLOCK_SIZE);
    if (!lows) sender.hold(this.key);
    else {
      sender.release(this.key, firstBit(lows));
      this.key = NO_KEY;
    }
  }

  private strike(sample: i32): void {
    const sender = midiSender();
    if (this.key !== NO_KEY) sender.release(this.key, sample);
    this.key = (this.channel.index - 1) * 128 + i32(clamp(this.pitch[sample], 0, 127) + 0.5);
    this.earliestEnd = sample + i32(this.length.value * sampleRate + 0.5);
    sender.strike(this.key, i32(clamp(this.velocity[sample] * 127, 1, 127) + 0.5), sample);
  }
}
