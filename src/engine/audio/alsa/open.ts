// The control thread's half of the ALSA back end.
import { printable, quote } from "../../../rack/names.js";
import { UserError } from "../../../rack/problems.js";
import { BLOCK_SIZE } from "../../dsp.js";
import { type Connection, type DeviceRequest, MOST_PERIOD_FRAMES } from "../device.js";
import { listCards, pcmNames } from "./cards.js";
import { type AlsaSetup, bindSetup, ERRORS } from "./library.js";
import { AlsaError, openStream, type Stream, type StreamWish, setWaking } from "./stream.js";

const CARD_DEFAULTS = { periodFrames: BLOCK_SIZE, periods: 3 };
/** Any other PCM is likely to lead to a sound server, which cannot keep up with a card's periods. */
const SERVER_DEFAULTS = { periodFrames: 256, periods: 4 };
/** The capture buffer is this many times as long. That adds no delay, and means that playback always runs out first. */
const CAPTURE_ROOM = 4;
/** `DEVICE_BUFFER_BYTES` in modules/core/device.ts, in samples of the widest format. */
const MOST_SAMPLES = 16384;

/** The whole blocks that fit both in the device's period and in the engine's buffers. */
function transferFrames(playback: Stream, capture: Stream | undefined): number {
  const channels = Math.max(playback.layout.channels, capture?.layout.channels ?? 0);
  const frames = Math.min(playback.periodFrames, MOST_PERIOD_FRAMES, MOST_SAMPLES / channels);
  return Math.max(1, Math.floor(frames / BLOCK_SIZE)) * BLOCK_SIZE;
}

/** Many cards have no input, and that is no reason not to play. */
async function openCapture(alsa: AlsaSetup, wish: StreamWish): Promise<Stream | undefined> {
  try {
    return await openStream(alsa, { ...wish, direction: "capture", periods: wish.periods * CAPTURE_ROOM });
  } catch (error) {
    if (error instanceof AlsaError) return undefined;
    throw error;
  }
}

async function openPcm(alsa: AlsaSetup, name: string, request: DeviceRequest): Promise<Connection> {
  const defaults = /^(plug)?hw(:|$)/.test(name) ? CARD_DEFAULTS : SERVER_DEFAULTS;
  const { sampleRate, periodFrames = defaults.periodFrames, periods = defaults.periods } = request;
  const wish: StreamWish = { name, direction: "playback", sampleRate, periodFrames, periods };
  const playback = await openStream(alsa, wish);
  const capture = request.input === false ? undefined : await openCapture(alsa, wish);
  const streams = capture ? [capture, playback] : [playback];
  const close = async (): Promise<void> => {
    for (const { pcm } of streams) await alsa.close(pcm);
  };
  const frames = transferFrames(playback, capture);
  try {
    for (const stream of streams) setWaking(alsa, stream, frames);
  } catch (error) {
    await close();
    throw error;
  }
  return {
    device: name,
    latencyFrames: playback.bufferFrames - frames,
    close,
    handover: {
      backend: "alsa",
      periodFrames: frames,
      bufferFrames: playback.bufferFrames,
      playback: playback.layout,
      capture: capture?.layout,
      playbackPcm: playback.pcm,
      capturePcm: capture?.pcm,
      linked: capture !== undefined && alsa.link(playback.pcm, capture.pcm) === 0,
    },
  };
}

function isAbsent({ code }: AlsaError): boolean {
  return code === ERRORS.noEntry || code === ERRORS.noDevice;
}

function explain(alsa: AlsaSetup, name: string, error: AlsaError): string {
  const subject = `The sound device ${quote(name)}`;
  if (error.code === ERRORS.busy)
    return `${subject} is in use. Stop the program that has it ("fuser -v /dev/snd/*" names it), or choose another with --device.`;
  if (error.code === ERRORS.denied)
    return `${subject} may not be opened by this user. Run "sudo usermod -aG audio $USER", and log in again.`;
  return `${subject} cannot ${error.step}: ${alsa.strerror(error.code)}.`;
}

function explainAbsence(device: string | undefined, cards: readonly string[]): string {
  const missing =
    device === undefined ? "ALSA has no device to play on." : `There is no sound device ${quote(device)}.`;
  if (cards.length === 0)
    return `${missing} No sound card is present: plug one in, or on a Raspberry Pi name the HAT's overlay in config.txt ("golem install" does).`;
  return `${missing} The cards present are ${printable(cards.join(", "))}: choose one with --device. Only members of the group "audio" can open them.`;
}

/** Throws a `UserError` that says what is missing. */
export async function openAlsa(request: DeviceRequest, alsa = bindSetup(), cards = listCards()): Promise<Connection> {
  let reason: string | undefined;
  for (const name of pcmNames(request.device, cards)) {
    try {
      return await openPcm(alsa, name, request);
    } catch (error) {
      if (!(error instanceof AlsaError)) throw error;
      if (!isAbsent(error)) reason ??= explain(alsa, name, error);
    }
  }
  throw new UserError(reason ?? explainAbsence(request.device, cards));
}
