import { expect, test } from "vitest";
import { newRing, QUANTUM_FRAMES, RingDevice, RingPlayer } from "../../../src/engine/audio/web-audio/ring.js";
import { SAMPLE_FORMATS } from "../../../src/engine/dsp.js";
import { peak, slice, steepest } from "../../support/measure.js";
import { rig, TONE_LEVEL, TONE_SLOPE } from "./rig.js";

const STEREO = { format: SAMPLE_FORMATS.float32, channels: 2 };

/** A worklet whose left output is wired to its one input. It asks for `quanta()` before each of the engine's. */
async function looped(quanta: () => number) {
  const { around, play } = await rig();
  const handover = { ring: newRing(4), periodFrames: QUANTUM_FRAMES, playback: STEREO, capture: STEREO };
  const [device, player] = [new RingDevice(handover, around), new RingPlayer(handover.ring)];
  const channels: number[][] = [[], []];
  const output = channels.map(() => new Float32Array(QUANTUM_FRAMES));
  const receive = () => {
    for (let count = quanta(); count > 0; count--) {
      player.exchange([output[0].slice()], output);
      for (const c of [0, 1]) channels[c].push(...output[c]);
    }
    return device.receive();
  };
  play({ receive, send: () => device.send() }, handover, 0.2);
  return { xruns: around.signals.xruns, channels: channels.map((samples) => Float32Array.from(samples)) };
}

test("both directions pass through the ring unbroken, although the system asks in bursts", async () => {
  let turn = 0;
  const { xruns, channels } = await looped(() => (turn++ % 4 === 0 ? 4 : 0));
  expect(xruns).toBe(0);
  for (const samples of channels) {
    expect(peak(slice(samples, 0.1))).toBeCloseTo(TONE_LEVEL, 1);
    expect(steepest(samples)).toBeLessThan(TONE_SLOPE);
  }
});

test("an empty ring plays silence, and counts as one xrun", async () => {
  let turn = 0;
  const { xruns, channels } = await looped(() => (turn++ === 20 ? 7 : 1));
  expect(xruns).toBe(1);
  expect(peak(channels[0].subarray(24 * QUANTUM_FRAMES, 27 * QUANTUM_FRAMES))).toBe(0);
  expect(peak(slice(channels[0], 0.1))).toBeCloseTo(TONE_LEVEL, 1);
});
