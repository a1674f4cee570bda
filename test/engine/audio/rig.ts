// The audio thread's loop on this thread, around a real rack.
import { BlockTimes } from "../../../src/engine/audio/block-times.js";
import { AudioLoop } from "../../../src/engine/audio/loop.js";
import { Signals } from "../../../src/engine/audio/signals.js";
import { OfflineEngine } from "../../../src/engine/offline.js";
import { patchOf, RATE } from "../../support/rack.js";
import { FakeClock } from "./fake-clock.js";

export const TONE_HZ = 440;
export const TONE_LEVEL = 0.4;
/** The steepest step of that tone, with a little to spare. */
export const TONE_SLOPE = (1.05 * TONE_LEVEL * 2 * Math.PI * TONE_HZ) / RATE;

/** A tone on the left, and on the right whatever comes in on the left. */
export const TONE_AND_ECHO = {
  modules: {
    tone: { type: "SineOsc", params: { frequency: TONE_HZ } },
    in: { type: "AudioIn" },
    out: { type: "Output" },
  },
  cables: [
    { from: "tone.out", to: "out.in_l", attenuation: TONE_LEVEL },
    { from: "in.out_l", to: "out.in_r" },
  ],
};

export async function rig(preset: object = TONE_AND_ECHO) {
  const { engine, audio } = await OfflineEngine.create({ memoryMegabytes: 32 });
  engine.apply(patchOf(preset));
  engine.pump();
  const bufferAt = ({ value }) => new Uint8Array(engine.jacks.place.memory, value, audio.DEVICE_BUFFER_BYTES.value);
  const around = {
    sampleRate: RATE,
    clock: new FakeClock(),
    signals: new Signals(),
    playback: bufferAt(audio.PLAYBACK_BUFFER),
    capture: bufferAt(audio.CAPTURE_BUFFER),
  };
  const loop = new AudioLoop(audio, around, new BlockTimes());

  /** Returns false if the device was lost. */
  const play = (device, transfer, seconds: number) => {
    const end = engine.jacks.timebase.frame + seconds * RATE;
    const send = () => {
      if (engine.jacks.timebase.frame >= end) around.signals.offer();
      return device.send();
    };
    const kept = loop.run({ receive: () => device.receive(), send }, transfer);
    if (kept) around.signals.take();
    return kept;
  };
  return { engine, audio, around, play };
}
