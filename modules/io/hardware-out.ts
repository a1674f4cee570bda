import { About, GateIn, Input, Module } from "../core";
import { JACK_COUNT, NOTE_AT_ZERO_VOLTS, VOLTS_AT_FULL_SCALE, writeGate, writeVolts } from "../core/jacks";

export class HardwareOut extends Module {
  private readonly gates: StaticArray<Input> = this.row("gate");
  private readonly cvs: StaticArray<Input> = this.row("cv");
  private readonly pitches: StaticArray<Input> = this.row("pitch");

  about(): About {
    return { family: "io", summary: "The panel's output jacks, in time with the audio. A jack's cv and pitch add up." };
  }

  process(): void {
    for (let i = 0; i < JACK_COUNT; i++) {
      writeGate(i, changetype<GateIn>(this.gates[i]).highs);
      // The block's last sample, so that a pitch which changes with a gate is sent ahead of it.
      writeVolts(i, VOLTS_AT_FULL_SCALE * this.cvs[i].value + (this.pitches[i].value - NOTE_AT_ZERO_VOLTS) / 12);
    }
  }

  private row(kind: string): StaticArray<Input> {
    const inputs = new StaticArray<Input>(JACK_COUNT);
    for (let i = 0; i < JACK_COUNT; i++) inputs[i] = this.jack(kind, String.fromCharCode(0x31 + i));
    return inputs;
  }

  private jack(kind: string, number: string): Input {
    const name = `${kind}_${number}`;
    if (kind === "gate") return this.gateIn(name, `Gate output ${number}`);
    if (kind === "cv") return this.cvIn(name, `CV output ${number}; ±1 is ±5 V`, { min: -1 });
    const description = `CV output ${number} at 1 V an octave; note 60 is 0 V`;
    return this.cvIn(name, description, { max: 127, initial: NOTE_AT_ZERO_VOLTS, unit: "note" });
  }
}
