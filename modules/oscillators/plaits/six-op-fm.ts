import { Block } from "../../dsp/block";
import { OnePole } from "../../dsp/one-pole";
import { samplePeriod } from "../../dsp/rate";
import { Controls } from "./engine";
import { factoryBank } from "./six-op/factory-banks";
import { readPackedBank } from "./six-op/packed-bank";
import { Patch } from "./six-op/patch";
import { FmVoice } from "./six-op/voice";
import { StruckEngine } from "./struck";

/** Two notes ring together. The third is fading out, so that it is silent when its turn comes. */
const VOICES: i32 = 3;
/** How far into a neighbour's zone `harmonics` must go before a drone changes patch, in zones. */
const HYSTERESIS: f32 = 0.1;
/** Phase modulation leaves an offset wherever a sideband falls on zero. */
const DC_BLOCKER_HZ: f32 = 8;

/** The patches of engine 1, 2 or 3: the user's, if there are any. */
export function fmBank(number: i32, userBank: StaticArray<u8>): Patch[] {
  return userBank.length > 0 ? readPackedBank(userBank) : factoryBank(number);
}

/** Six-operator FM with the architecture of the Yamaha DX7, playing one bank of patches. */
export class SixOpFm extends StruckEngine {
  private readonly voices: StaticArray<FmVoice> = new StaticArray<FmVoice>(VOICES);
  private readonly patches: Patch[];
  private readonly dcBlocker: OnePole = new OnePole();
  private newest: i32 = 0;
  private chosen: i32 = 0;

  constructor(patches: Patch[]) {
    super({ gain: 1, limited: true }, { gain: 1, limited: true });
    this.patches = patches;
    for (let n = 0; n < VOICES; n++) this.voices[n] = new FmVoice(patches[0]);
  }

  reset(): void {
    for (let n = 0; n < VOICES; n++) this.voices[n].sounding = false;
    this.dcBlocker.reset();
    this.newest = 0;
  }

  render(controls: Controls, out: Block, aux: Block): void {
    const voices = this.voices;
    const zone = controls.harmonics * f32(this.patches.length);
    if (controls.rise >= 0 || (!controls.triggered && this.wantsNewDrone(zone))) {
      voices[this.newest].letGo();
      if (!controls.triggered) voices[this.newest].dismiss();
      this.newest = (this.newest + 1) % VOICES;
      this.chosen = min(i32(zone), this.patches.length - 1);
      voices[this.newest].start(this.patches[this.chosen], controls);
      voices[(this.newest + 1) % VOICES].dismiss();
    }
    const newest = voices[this.newest];
    if (newest.sounding) {
      newest.follow(controls);
      if (controls.triggered && !controls.held) newest.letGo();
    }

    out.fill(0);
    for (let n = 0; n < VOICES; n++) if (voices[n].sounding) voices[n].render(controls, out);
    this.dcBlocker.tune(DC_BLOCKER_HZ * samplePeriod);
    this.dcBlocker.highPass(out, out);
    aux.copy(out);
  }

  /** A drone changes patch by crossfading to another voice, once one is free. */
  private wantsNewDrone(zone: f32): bool {
    if (this.voices[(this.newest + 1) % VOICES].sounding) return false;
    return !this.voices[this.newest].droning || abs(zone - f32(this.chosen) - 0.5) > 0.5 + HYSTERESIS;
  }
}
