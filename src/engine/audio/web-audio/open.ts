// The control thread's half of the back end for macOS, Windows and JACK.
import fs from "node:fs";
import { createRequire } from "node:module";
import { packageFile } from "../../../paths.js";
import { printable, quote } from "../../../rack/names.js";
import { messageOf, UserError } from "../../../rack/problems.js";
import { SAMPLE_FORMATS } from "../../dsp.js";
import { silenceAlsa } from "../alsa/library.js";
import type { Connection, DeviceRequest } from "../device.js";
import { newRing, QUANTUM_FRAMES } from "./ring.js";

/** The package is optional, so its own types may be absent. It follows the browser's. */
interface WebAudio {
  AudioContext: new (options: AudioContextOptions & { sinkId: string }) => AudioContext;
  AudioWorkletNode: typeof AudioWorkletNode;
  mediaDevices: MediaDevices;
}

/** The system asks for a whole buffer of its own at once, commonly 512 frames, and the ring must hold more. */
const DEFAULTS = { periodFrames: 256, periods: 4 };
const STEREO = { format: SAMPLE_FORMATS.float32, channels: 2 };

function loadWebAudio(): WebAudio {
  try {
    if (process.platform === "linux") silenceAlsa();
    return createRequire(import.meta.url)("node-web-audio-api");
  } catch {
    const needs =
      process.platform === "linux" ? " It needs the ALSA and JACK libraries (libasound2, libjack-jackd2-0)." : "";
    throw new UserError(
      `The package node-web-audio-api cannot be loaded. Try "npm install --include=optional".${needs}`,
    );
  }
}

/** Whether a JACK server has left its socket (JACK 2) or folder (JACK 1) in the usual place. */
export function jackIsRunning(): boolean {
  const server = process.env.JACK_DEFAULT_SERVER ?? "default";
  const user = process.getuid?.();
  return [`/dev/shm/jack_${server}_${user}_0`, `/dev/shm/jack-${user}/${server}`].some((file) => fs.existsSync(file));
}

/** A device is named by its id or any part of its label. */
async function findSink({ mediaDevices }: WebAudio, device: string): Promise<string> {
  const outputs = (await mediaDevices.enumerateDevices()).filter(({ kind }) => kind === "audiooutput");
  const found =
    outputs.find(({ deviceId }) => deviceId === device) ??
    outputs.find(({ label }) => label.toLowerCase().includes(device.toLowerCase()));
  if (found) return found.deviceId;
  const present = outputs.map(({ label }) => quote(label)).join(", ") || "none";
  throw new UserError(`There is no sound device ${quote(device)}. Those present: ${present}.`);
}

/** There may be no input, or no permission to use it, and that is no reason not to play. */
async function connectInput(api: WebAudio, context: AudioContext, node: AudioNode): Promise<boolean> {
  try {
    const stream = await api.mediaDevices.getUserMedia({ audio: { sampleRate: context.sampleRate } });
    context.createMediaStreamSource(stream).connect(node);
    return true;
  } catch {
    return false;
  }
}

/** Throws a `UserError` that says what is missing. */
export async function openWebAudio(request: DeviceRequest): Promise<Connection> {
  const { sampleRate, device = "default", periodFrames = DEFAULTS.periodFrames, periods = DEFAULTS.periods } = request;
  const api = loadWebAudio();
  const sinkId = device === "default" ? "" : await findSink(api, device);
  const slots = periods * Math.ceil(periodFrames / QUANTUM_FRAMES);
  const ring = newRing(slots);
  let context: AudioContext | undefined;
  try {
    const opened = new api.AudioContext({ sampleRate, sinkId, latencyHint: "interactive" });
    context = opened;
    await opened.audioWorklet.addModule(packageFile("dist", "src", "engine", "audio", "web-audio", "worklet.js"));
    const node = new api.AudioWorkletNode(opened, "golem-ring", {
      outputChannelCount: [2],
      processorOptions: { ring },
    });
    node.connect(opened.destination);
    const hasInput = request.input !== false && (await connectInput(api, opened, node));
    const capture = hasInput ? STEREO : undefined;
    return {
      device,
      handover: { backend: "web-audio", ring, periodFrames: QUANTUM_FRAMES, playback: STEREO, capture },
      latencyFrames: slots * QUANTUM_FRAMES + Math.round(opened.outputLatency * sampleRate),
      close: () => opened.close(),
    };
  } catch (error) {
    context?.close().catch(() => {});
    const cause = printable(messageOf(error).split("\n")[0] ?? "");
    throw new UserError(`Web Audio cannot open a sound device (${cause}). Plug one in, or start a JACK server.`);
  }
}
