import { Block } from "../../dsp/block";
import { Glide } from "../../dsp/glide";
import { clamp, cosine, exp2, greater, lerp, lesser } from "../../dsp/math";
import { Random } from "../../dsp/random";
import { BLOCK_SIZE, samplePeriod } from "../../dsp/rate";
import { Tone } from "../../dsp/tone";
import { Controls, Engine } from "./engine";

const VOICES: i32 = 8;
/** How many times faster the grains come just after a trigger. */
const BURST: f32 = 16;
/** Grains are shaped once a block, so each lasts two at least. */
const FASTEST_GRAINS: f32 = 0.5;

/** One oscillator of the swarm, and the grain that it is playing. */
class SwarmVoice {
  readonly tone: Tone = new Tone();
  readonly gain: Glide = new Glide();
  /** How far it is through the grain, from 0 to 1. */
  progress: f32 = 0;
  /** Its own multiple of the grain rate. */
  pace: f32 = 0;
  /** The grain's pitch within the voice's range, from 0 to 1, and the last grain's. */
  pitch: f32 = 0;
  lastPitch: f32 = 0;

  startGrain(random: Random): void {
    const bursting = this.pace > 2;
    this.pace = bursting ? this.pace * (1 - 0.2 * random.uniform()) : 0.5 + 1.5 * random.uniform();
    this.lastPitch = this.pitch;
    this.pitch = random.uniform();
  }
}

/** Eight oscillators that each play a stream of grains at random pitches: saws on `out`, sines on `aux`. */
export class Swarm extends Engine {
  private readonly voices: StaticArray<SwarmVoice> = new StaticArray<SwarmVoice>(VOICES);

  constructor() {
    super({ gain: 3, limited: true }, { gain: 1 });
    for (let n = 0; n < VOICES; n++) this.voices[n] = new SwarmVoice();
  }

  reset(): void {
    for (let n = 0; n < VOICES; n++) {
      this.voices[n].pace = 0;
      this.voices[n].pitch = 0.5;
    }
  }

  render(controls: Controls, out: Block, aux: Block): void {
    const random = controls.random;
    const spread = controls.harmonics * controls.harmonics * controls.harmonics;
    const rate: f32 = 0.2 * exp2(10 * controls.timbre) * samplePeriod * f32(BLOCK_SIZE);
    const size = exp2(7 * controls.morph - 4);
    // Once the windows are twice the interval, the grains join up into gliding tones.
    const joined = clamp(4 * size - 7.6, 0, 1);
    out.fill(0);
    aux.fill(0);
    for (let n = 0; n < VOICES; n++) {
      const voice = this.voices[n];
      if (voice.pace === 0) {
        voice.startGrain(random);
        voice.progress = random.uniform();
        voice.tone.reset(random.uniform());
      }
      if (controls.rise >= 0) {
        voice.startGrain(random);
        voice.pace = BURST;
        voice.progress = 0.5;
      } else voice.progress += lesser(rate * voice.pace, FASTEST_GRAINS);
      if (voice.progress >= 1) {
        voice.progress -= 1;
        voice.startGrain(random);
      }

      const window: f32 = 0.5 + 0.5 * cosine(clamp((voice.progress - 0.5) / size, -0.5, 0.5));
      const gain = window > 1e-6 || joined > 0 ? lerp(window, 1, joined) / f32(VOICES) : 0;
      const wasSilent = voice.gain.value === 0;
      voice.gain.to(gain, controls.fresh);
      if (gain === 0 && wasSilent) continue;

      const rank = f32(n - 3) / 3;
      const pitch = lerp(voice.pitch, 2 * lerp(voice.lastPitch, voice.pitch, voice.progress) - 1, joined);
      const frequency = controls.frequency * exp2(4 * spread * rank * pitch) * (1 + 0.25 * spread * rank * rank);
      voice.tone.advance(lesser(greater(frequency, 1e-6), 0.25));
      voice.tone.addSaw(out, voice.gain);
      if (controls.wantsAux) voice.tone.addSine(aux, voice.gain, 1);
    }
  }
}
