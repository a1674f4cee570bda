// The audio thread. Once it has said that it is ready it never returns to its event loop, until it ends.
import { once } from "node:events";
import { type MessagePort, parentPort, receiveMessageOnPort, workerData } from "node:worker_threads";
import { type DspImage, instantiateAudio } from "../dsp.js";
import { AlsaDevice } from "./alsa/device.js";
import { bindStreams } from "./alsa/library.js";
import { type Audit, startAudit } from "./audit.js";
import { BlockTimes } from "./block-times.js";
import { createClock } from "./clock.js";
import type { Device, Handover, Surroundings } from "./device.js";
import { AudioLoop } from "./loop.js";
import { loadLibc } from "./native.js";
import { NullDevice, nullHandover } from "./null.js";
import { lockAsUsed, requestRealtime } from "./priority.js";
import { Signals } from "./signals.js";
import { RingDevice } from "./web-audio/ring.js";

export interface WorkerSetup {
  readonly signals: SharedArrayBuffer;
  readonly blockTimes: SharedArrayBuffer;
  readonly audit: boolean;
  readonly paced: boolean;
}

/** The worker is sent a `DspImage` and answers with this. Then it is sent handovers. Its last word is an `Audit`. */
export interface Ready {
  readonly realtime: "granted" | "refused" | "not asked";
}

const setup = workerData as WorkerSetup;
const port = parentPort as MessagePort;
const signals = new Signals(setup.signals);
const libc = loadLibc();
const clock = createClock(libc);

const [image] = (await once(port, "message")) as [DspImage];
const dsp = instantiateAudio(image);
const memory = new Uint8Array(image.memory.buffer);
const bufferAt = (start: number): Uint8Array => memory.subarray(start, start + dsp.DEVICE_BUFFER_BYTES.value);
const around: Surroundings = {
  sampleRate: image.sampleRate | 0,
  clock,
  signals,
  playback: bufferAt(dsp.PLAYBACK_BUFFER.value),
  capture: bufferAt(dsp.CAPTURE_BUFFER.value),
};
const loop = new AudioLoop(dsp, around, new BlockTimes(setup.blockTimes), setup.paced);

function deviceFor(handover: Handover): Device {
  if (handover.backend === "alsa") return new AlsaDevice(bindStreams(), handover, around);
  if (handover.backend === "web-audio") return new RingDevice(handover, around);
  return setup.paced ? new NullDevice(handover, around) : { receive: () => true, send: () => true };
}

function settleIn(): Ready {
  if (!libc || !setup.paced) return { realtime: "not asked" };
  lockAsUsed(libc, memory);
  return { realtime: requestRealtime(libc) ? "granted" : "refused" };
}

function play(): Audit | undefined {
  signals.awaitFirstOffer();
  let endAudit: (() => Audit) | undefined;
  while (!signals.stopping) {
    const handover = receiveMessageOnPort(port)?.message as Handover;
    signals.take();
    const device = deviceFor(handover);
    if (setup.audit) endAudit ??= startAudit();
    if (loop.run(device, handover)) continue;
    signals.lose();
    const standIn = nullHandover(handover.periodFrames);
    loop.run(deviceFor(standIn), standIn);
  }
  return endAudit?.();
}

port.postMessage(settleIn());
port.postMessage(play());
