/** The words through which the two threads speak while sound is playing. */
const STOP = 0;
const OFFERED = 1;
const TAKEN = 2;
const LOST = 3;
const XRUNS = 4;
const LATE = 5;
const WORDS = 6;

/** The audio thread may not post messages, so it reports here, and the control thread looks from time to time. */
export class Signals {
  private readonly words: Int32Array;

  constructor(readonly memory = new SharedArrayBuffer(4 * WORDS)) {
    this.words = new Int32Array(memory);
  }

  get stopping(): boolean {
    return Atomics.load(this.words, STOP) !== 0;
  }

  /** Devices are numbered from 1 as they are handed over. These are the last one sent, played on, and lost. */
  get offered(): number {
    return Atomics.load(this.words, OFFERED);
  }

  get taken(): number {
    return Atomics.load(this.words, TAKEN);
  }

  get lost(): number {
    return Atomics.load(this.words, LOST);
  }

  get xruns(): number {
    return Atomics.load(this.words, XRUNS);
  }

  /** How often the "null" back end fell so far behind that a card with three periods would have dropped out. */
  get late(): number {
    return Atomics.load(this.words, LATE);
  }

  /** Control thread: a handover has been posted. */
  offer(): void {
    Atomics.add(this.words, OFFERED, 1);
    Atomics.notify(this.words, OFFERED);
  }

  stop(): void {
    Atomics.store(this.words, STOP, 1);
    this.offer();
  }

  awaitFirstOffer(): void {
    Atomics.wait(this.words, OFFERED, 0);
  }

  take(): void {
    Atomics.add(this.words, TAKEN, 1);
  }

  /** The audio thread will not touch its device again. */
  lose(): void {
    Atomics.store(this.words, LOST, this.taken);
  }

  countLate(): void {
    Atomics.add(this.words, LATE, 1);
  }

  countXrun(): void {
    Atomics.add(this.words, XRUNS, 1);
  }
}
