import { About, GateIn, Input, Module, Port, Stepped } from "../core";
import { bitAt, firstBit } from "../dsp/bits";
import { Block } from "../dsp/block";
import { Fader } from "../dsp/fader";
import { clamp, exp, lesser, noteToHz } from "../dsp/math";
import { BLOCK_SIZE, blocksIn, samplePeriod } from "../dsp/rate";
import { HIGHEST_FREQUENCY, MORPH_AMOUNT, PITCH_AMOUNT, TIMBRE_AMOUNT } from "./plaits/engine";
import { Engines } from "./plaits/engines";
import { CHANGE_SECONDS, Layer } from "./plaits/layer";
import { fastFallRate, openingFor } from "./plaits/low-pass-gate";

const ENVELOPE_SEMITONES: f32 = 48;
/** Ending it there lets the engines see that their controls have come to rest. */
const ENVELOPE_END: f32 = 1e-4;
/** How hard an engine is struck while `level` is unpatched. */
const PLAIN_ACCENT: f32 = 0.8;

/** A macro oscillator after Émilie Gillet's Mutable Instruments Plaits. */
export class PlaitsOscillator extends Module {
  private readonly engines: Engines = new Engines(
    this.fileSetting("bank", "A DX7 bank (.syx) for the six-operator engines to play instead of their own", "dx7-bank"),
  );

  private readonly pitch: Input = this.cvIn("pitch", "The note to play", { max: 127, initial: 60, unit: "note" });
  private readonly harmonics: Input = this.cvIn("harmonics", "Spread or balance of the tone; depends on the engine", {
    initial: 0.5,
  });
  private readonly timbre: Input = this.cvIn("timbre", "Dark to bright, in most engines", { initial: 0.5 });
  private readonly morph: Input = this.cvIn("morph", "Wave shape or decay; depends on the engine", { initial: 0.5 });
  private readonly trigger: GateIn = this.gateIn("trigger", "Strikes a note; unpatched, the engine drones");
  private readonly level: Input = this.cvIn("level", "Opens the low-pass gate and sets the accent; unpatched, volume", {
    initial: 1,
  });
  private readonly engine: Stepped = this.choice("engine", "The way of making sound", this.engines.names);
  private readonly decay: Input = this.param("decay", "Length of the low-pass gate and the internal envelope", {
    initial: 0.5,
  });
  private readonly colour: Input = this.param("lpg_colour", "From a plain VCA (0) to a full low-pass gate (1)", {
    initial: 0.5,
  });
  private readonly pitchAmount: Input = this.param("pitch_amount", "Internal envelope to pitch; 1 is four octaves", {
    min: -1,
  });
  private readonly timbreAmount: Input = this.param("timbre_amount", "Internal envelope to timbre", { min: -1 });
  private readonly morphAmount: Input = this.param("morph_amount", "Internal envelope to morph", { min: -1 });
  private readonly out: Port = this.audioOut("out", "The engine's main sound");
  private readonly aux: Port = this.audioOut("aux", "A variant or by-product of it");

  private playing: Layer = new Layer(this.engines.all[0], this.random);
  private leaving: Layer = new Layer(this.engines.all[0], this.random);
  private started: bool = false;
  /** Whether the cables may have changed since the last block that was worked out. */
  private edited: bool = false;
  private envelope: f32 = 0;
  /** 1 while `level` is patched and works the gate, 0 while it is a volume. */
  private readonly levelPatched: Fader = new Fader(0);
  private readonly volume: Block = new Block();

  about(): About {
    return {
      family: "oscillators",
      summary: "A voice with 24 synthesis engines, a low-pass gate and a decay envelope.",
      holdsSound: true,
    };
  }

  configure(): void {
    this.edited = true;
    this.levelPatched.moveTo(f32(this.level.patched), this.started ? blocksIn(CHANGE_SECONDS) : 0);
  }

  protected reset(): void {
    this.started = false;
    this.envelope = 0;
    this.playing.stop(0);
    this.leaving.stop(0);
  }

  process(): void {
    const rises = this.trigger.rises();
    const rise = rises ? firstBit(rises) : -1;
    this.out.fill(0);
    this.aux.fill(0);
    this.chooseEngine(rise >= 0);
    this.advanceEnvelope(rise);
    if (rise < 0 && this.resting) return;
    this.edited = false;
    this.setControls(rise);
    this.workGate(rise);
    this.playing.addTo(this.out, this.aux);
    if (this.leaving.audible) this.leaving.addTo(this.out, this.aux);
    this.applyVolume();
  }

  private get resting(): bool {
    if (!this.playing.resting || this.leaving.audible || this.edited || this.levelPatched.moving) return false;
    return !this.level.patched || this.level.peak === 0;
  }

  private chooseEngine(struck: bool): void {
    const engine = this.engines.all[min(max(this.engine.index, 0), this.engines.all.length - 1)];
    if (this.started && engine === this.playing.engine) return;
    const next = this.leaving;
    if (next.audible) {
      // A change waits for the last to finish, unless a note needs it now.
      if (!struck) return;
      next.stop(1);
      next.addTo(this.out, this.aux);
    }
    const last = this.playing;
    // With a new note, the opening of the gate is the fade.
    next.start(engine, this.started && !struck);
    if (this.started) {
      if (!struck) next.gate.carryOnFrom(last.gate);
      last.stop();
    }
    this.playing = next;
    this.leaving = last;
    this.started = true;
  }

  private advanceEnvelope(rise: i32): void {
    if (rise >= 0) this.envelope = 1;
    else if (this.envelope > 0) {
      const seconds = f32(BLOCK_SIZE) * samplePeriod;
      this.envelope *= exp(-2 * fastFallRate(this.decay.value) * seconds);
      if (this.envelope < ENVELOPE_END) this.envelope = 0;
    }
  }

  private setControls(rise: i32): void {
    const controls = this.playing.controls;
    controls.triggered = this.trigger.patched;
    controls.rise = rise;
    controls.held = bitAt(this.trigger.highs, BLOCK_SIZE - 1);
    controls.accent = this.level.patched ? openingFor(this.level.value) : PLAIN_ACCENT;
    controls.wantsAux = this.aux.patched;
    controls.harmonics = this.harmonics.value;
    controls.pitchAmount = this.pitchAmount.value;
    controls.timbreAmount = this.timbreAmount.value;
    controls.morphAmount = this.morphAmount.value;

    const taken = this.playing.engine.takenAmounts(controls);
    const envelope = this.envelope;
    const bend: f32 = taken & PITCH_AMOUNT ? 0 : ENVELOPE_SEMITONES * controls.pitchAmount * envelope * envelope;
    controls.note = this.pitch.value + bend;
    controls.frequency = lesser(noteToHz(controls.note) * samplePeriod, HIGHEST_FREQUENCY);
    controls.timbre = clamp(this.timbre.value + (taken & TIMBRE_AMOUNT ? 0 : controls.timbreAmount * envelope), 0, 1);
    controls.morph = clamp(this.morph.value + (taken & MORPH_AMOUNT ? 0 : controls.morphAmount * envelope), 0, 1);
  }

  private workGate(rise: i32): void {
    const layer = this.playing;
    const gate = layer.gate;
    layer.gated = this.level.patched || this.trigger.patched;
    gate.decay = this.decay.value;
    gate.brightness = 1 - this.colour.value;
    if (this.level.patched) gate.follow(this.level);
    else gate.pluck(rise, layer.controls.frequency);
  }

  private applyVolume(): void {
    const patched = this.levelPatched;
    if (!patched.moving && (patched.value === 1 || (this.level[0] === 1 && this.level.value === 1))) return;
    patched.advance();
    const volume = this.volume;
    volume.fill(1);
    volume.blend(this.level, volume, patched);
    this.out.multiply(this.out, volume);
    this.aux.multiply(this.aux, volume);
  }
}
