// The audio thread's half of the ALSA back end.
import { type Device, STALL_MS, type Surroundings, type Transfer } from "../device.js";
import { type AlsaStreams, ERRORS, type Pcm } from "./library.js";

export interface AlsaHandover extends Transfer {
  readonly backend: "alsa";
  readonly bufferFrames: number;
  readonly playbackPcm: Pcm;
  readonly capturePcm: Pcm | undefined;
  /** Whether the two start and stop as one. */
  readonly linked: boolean;
}

/** A device that fails this often without playing one buffer through is taken for lost. */
const MOST_RESTARTS = 20;
/** Plug-ins wake us now and then with nothing to do. If that goes on we sleep instead, for this long at a time. */
const NAP_NS = 250_000;
const MOST_NAPS = (STALL_MS * (1_000_000 / NAP_NS)) | 0;
const WIDEST_SAMPLE_BYTES = 4;

/**
 * Playback alone sets the pace, and input is taken without waiting. On I2S the FIFOs put capture up to a period or
 * more behind playback, so waiting for it would use up most of a three-period buffer. Instead a period of silence
 * stands in while input is not yet there; that happens in the first turns after a start, and from then on the two
 * stay a fixed distance apart.
 */
export class AlsaDevice implements Device {
  private running = false;
  private capturing = false;
  private restarts = 0;
  private framesSinceStart = 0;

  constructor(
    private readonly alsa: AlsaStreams,
    private readonly pcms: AlsaHandover,
    private readonly around: Surroundings,
  ) {}

  receive(): boolean {
    for (;;) {
      let result = this.running ? 0 : this.start();
      if (result >= 0) result = this.awaitRoom();
      if (result >= 0) break;
      if (!this.survive(result)) return false;
    }
    this.takeInput();
    return true;
  }

  send(): boolean {
    const { playbackPcm, periodFrames, bufferFrames } = this.pcms;
    const written = this.alsa.writei(playbackPcm, this.around.playback, periodFrames);
    if (written !== periodFrames) return this.survive(written < 0 ? written : ERRORS.xrun);
    if (this.framesSinceStart < bufferFrames) this.framesSinceStart += periodFrames;
    else this.restarts = 0;
    return true;
  }

  /** Whether starting again may cure this error. Preparing also wakes a device that was suspended. */
  private survive(error: number): boolean {
    if (error !== ERRORS.xrun && error !== ERRORS.suspended) return false;
    this.running = false;
    this.around.signals.countXrun();
    return ++this.restarts < MOST_RESTARTS;
  }

  /** Starts both directions afresh, with a full buffer of silence to play. */
  private start(): number {
    const { alsa } = this;
    const { playbackPcm, capturePcm, linked } = this.pcms;
    // Capture is prepared before the silence is written, since preparing a linked stream empties both.
    alsa.drop(playbackPcm);
    this.capturing = this.prepareCapture();
    let result = alsa.prepare(playbackPcm);
    if (result >= 0) result = this.prefill();
    if (result >= 0) result = alsa.start(playbackPcm);
    if (result < 0) return result;
    if (this.capturing && !linked) this.capturing = alsa.start(capturePcm as Pcm) >= 0;
    this.running = true;
    this.framesSinceStart = 0;
    return 0;
  }

  private prepareCapture(): boolean {
    const { capturePcm } = this.pcms;
    if (capturePcm === undefined) return false;
    this.alsa.drop(capturePcm);
    return this.alsa.prepare(capturePcm) >= 0;
  }

  private prefill(): number {
    const { playbackPcm, playback, periodFrames, bufferFrames } = this.pcms;
    const silence = this.around.playback.fill(0, 0, periodFrames * playback.channels * WIDEST_SAMPLE_BYTES);
    for (let left = bufferFrames; left > 0; left -= periodFrames) {
      const written = this.alsa.writei(playbackPcm, silence, Math.min(left, periodFrames));
      // A converter may find its buffer full a little early.
      if (written < 0) return left < bufferFrames ? 0 : written;
    }
    return 0;
  }

  private awaitRoom(): number {
    const { playbackPcm, periodFrames } = this.pcms;
    for (let wakes = 0; wakes < MOST_NAPS; wakes++) {
      const room = this.alsa.avail(playbackPcm);
      if (room < 0 || room >= periodFrames) return room;
      if (wakes > 1) this.around.clock.sleep(NAP_NS);
      const woken = this.alsa.wait(playbackPcm, STALL_MS);
      if (woken < 0) return woken;
      if (woken === 0) break;
    }
    return ERRORS.io;
  }

  private takeInput(): void {
    const { alsa } = this;
    const { capturePcm, capture, periodFrames, linked } = this.pcms;
    if (capturePcm === undefined || capture === undefined) return;
    let frames = this.capturing ? alsa.avail(capturePcm) : 0;
    if (frames >= periodFrames) frames = alsa.readi(capturePcm, this.around.capture, periodFrames);
    if (frames === periodFrames) return;
    this.around.capture.fill(0, 0, periodFrames * capture.channels * WIDEST_SAMPLE_BYTES);
    // When a linked stream fails, playback does too and restarts both. One on its own must not disturb playback.
    if (frames < 0 && !linked) this.capturing = this.prepareCapture() && alsa.start(capturePcm) >= 0;
  }
}
