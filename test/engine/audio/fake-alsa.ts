// A model of libasound and of cards whose output is wired to their input. Time passes only while someone waits.
import { ERRORS } from "../../../src/engine/audio/alsa/library.js";

export const [S16, S24, S32, FLOAT, S24_3] = [2, 6, 10, 14, 32];
const SAMPLE_BYTES = { [S16]: 2, [S24]: 4, [S32]: 4, [FLOAT]: 4, [S24_3]: 3 };
const BAD_STATE = -77;
const WOULD_BLOCK = -11;

export class FakeCard {
  formats = [S16, S24, S32];
  rates = [44100, 48000];
  channels = 2;
  leastPeriod = 32;
  hasInput = true;
  canLink = true;
  /** How many frames its FIFOs hold capture behind playback. */
  captureLag = 40;
  /** What opening it returns, if not success. */
  refusal = 0;
  /** Its clock has stopped. */
  stalled = false;
  /** Every frame that it has played, as bytes. */
  played: Uint8Array[] = [];

  constructor(traits: Partial<FakeCard> = {}) {
    Object.assign(this, traits);
  }
}

class FakePcm {
  state = "setup";
  queue: Uint8Array[] = [];
  partner?: FakePcm;
  format = 0;
  period = 0;
  buffer = 0;
  availMin = 0;
  startThreshold = 1;
  framesRun = 0;

  constructor(
    readonly card: FakeCard,
    readonly captures: boolean,
    readonly converts: boolean,
  ) {}

  get frameBytes() {
    return SAMPLE_BYTES[this.format] * this.card.channels;
  }

  get error() {
    return { gone: ERRORS.noDevice, xrun: ERRORS.xrun, suspended: ERRORS.suspended, setup: BAD_STATE }[this.state] ?? 0;
  }

  get avail() {
    return this.error || (this.captures ? this.queue.length : this.buffer - this.queue.length);
  }

  /** Linked streams change state together. */
  become(state: string) {
    if (this.state === "gone") return ERRORS.noDevice;
    for (const pcm of this.partner ? [this, this.partner] : [this]) {
      pcm.state = state;
      if (state === "prepared") Object.assign(pcm, { queue: [], framesRun: 0 });
    }
    return 0;
  }
}

export class FakeAlsa {
  readonly pcms = new Map<bigint, FakePcm>();
  frames = 0;
  private handles = 0n;

  constructor(readonly cards: Record<string, FakeCard>) {}

  get ids() {
    return Object.keys(this.cards);
  }

  /** Puts every open stream into a state. */
  strike(state: "gone" | "suspended") {
    for (const pcm of this.pcms.values()) pcm.state = state;
  }

  pass(frames: number) {
    for (let i = 0; i < frames; i++, this.frames++) {
      for (const pcm of this.pcms.values()) {
        if (pcm.state !== "running" || pcm.card.stalled) continue;
        const { played, captureLag } = pcm.card;
        if (!pcm.captures) played.push(pcm.queue.shift() as Uint8Array);
        else if (pcm.framesRun++ >= captureLag)
          pcm.queue.push(played.at(-1 - captureLag) ?? new Uint8Array(pcm.frameBytes));
        if (pcm.avail >= pcm.buffer) pcm.become("xrun");
      }
    }
  }

  private at = (handle: bigint) => this.pcms.get(handle) as FakePcm;

  open = (opened, name, stream) => {
    const [, plug, id] = /^(plug)?hw:CARD=(.*)$/.exec(name) ?? [];
    const card = this.cards[id];
    if (!card) return id ? ERRORS.noDevice : ERRORS.noEntry;
    if (card.refusal) return card.refusal;
    if (stream === 1 && !card.hasInput) return ERRORS.noEntry;
    opened[0] = ++this.handles;
    this.pcms.set(this.handles, new FakePcm(card, stream === 1, plug !== undefined));
    return 0;
  };
  close = async (handle) => Number(!this.pcms.delete(handle));
  strerror = (error) => `error ${error}`;
  link = (first, second) => {
    if (!this.at(first).card.canLink) return ERRORS.invalid;
    [this.at(first).partner, this.at(second).partner] = [this.at(second), this.at(first)];
    return 0;
  };

  private set = (handle, values) => Object.assign(this.at(handle), values) && 0;
  hwSize = () => 8;
  hwAny = () => 0;
  setAccess = () => 0;
  setRate = (h, _, hz) => (this.at(h).converts || this.at(h).card.rates.includes(hz) ? 0 : ERRORS.invalid);
  testFormat = (h, _, format) => (this.at(h).card.formats.includes(format) ? 0 : ERRORS.invalid);
  setFormat = (h, _, format) => this.set(h, { format });
  setChannelsNear = (h, _, cell) => cell.fill(this.at(h).card.channels, 0, 1) && 0;
  setPeriodNear = (h, _, cell) => {
    cell[0] = Math.max(cell[0], this.at(h).card.leastPeriod);
    return this.set(h, { period: cell[0] });
  };
  setBufferNear = (h, _, cell) => this.set(h, { buffer: cell[0] });
  hwApply = (h) => this.at(h).become("prepared");
  swSize = () => 8;
  swCurrent = () => 0;
  setStartThreshold = (h, _, startThreshold) => this.set(h, { startThreshold });
  setAvailMin = (h, _, availMin) => this.set(h, { availMin });
  swApply = () => 0;

  avail = (h) => this.at(h).avail;
  drop = (h) => this.at(h).become("setup");
  prepare = (h) => (this.at(h).state === "running" ? ERRORS.busy : this.at(h).become("prepared"));
  start = (h) => {
    const pcm = this.at(h);
    if (pcm.state !== "prepared") return pcm.error || BAD_STATE;
    return !pcm.captures && pcm.queue.length === 0 ? ERRORS.xrun : pcm.become("running");
  };
  /** Wakes only at the end of a period, as interrupts do. */
  wait = (h, timeoutMs) => {
    const pcm = this.at(h);
    for (let frames = 0; frames < 48 * timeoutMs; frames += pcm.period) {
      if (pcm.error || pcm.avail >= pcm.availMin) return pcm.error || 1;
      this.pass(pcm.period - ((pcm.card.played.length - this.startedAt) % pcm.period));
    }
    return 0;
  };
  private startedAt = 0;
  writei = (h, bytes, frames) => {
    const pcm = this.at(h);
    if (pcm.avail <= 0) return pcm.error || WOULD_BLOCK;
    if (pcm.state === "prepared") this.startedAt = pcm.card.played.length;
    const count = Math.min(frames, pcm.avail);
    for (let i = 0; i < count; i++) pcm.queue.push(bytes.slice(i * pcm.frameBytes, (i + 1) * pcm.frameBytes));
    if (pcm.state === "prepared" && pcm.queue.length >= pcm.startThreshold) pcm.become("running");
    return count;
  };
  readi = (h, bytes, frames) => {
    const pcm = this.at(h);
    if (pcm.avail <= 0) return pcm.error || WOULD_BLOCK;
    const taken = pcm.queue.splice(0, frames);
    for (const [i, frame] of taken.entries()) bytes.set(frame, i * pcm.frameBytes);
    return taken.length;
  };
}

/** One channel of what a card has played. */
export function heard({ played }: FakeCard, format: number, channel = 0) {
  const size = SAMPLE_BYTES[format];
  return Float32Array.from(played, (frame) => {
    const sample = Buffer.from(frame.subarray(channel * size));
    if (format === FLOAT) return sample.readFloatLE();
    const bytes = format === S24 ? 3 : size;
    return sample.readIntLE(0, bytes) / 2 ** (8 * bytes - 1);
  });
}
