// Follows the MIDI clock that comes in. It belongs to the bus, so a rack that is loaded in mid-song is in step at once.
import { BLOCK_SIZE, sampleRate } from "../dsp/rate";

/** Ticks are played this late, which is the room for moving each to where it should have been. */
const MARGIN_SECONDS: f64 = 0.002;
/** How many ticks the tempo is judged from, once it is steady: two beats. */
const MEMORY_TICKS: i32 = 48;
/** Slower than 5 beats a minute, a clock has stopped. */
const LONGEST_TICK_SECONDS: f64 = 0.5;
const TICKS_IN_SIXTEENTH: i32 = 6;
/** A flood of ticks is not played out for longer than a bar. */
const MOST_OWED: i32 = 96;

/** Times are in samples from the start of this block. */
export class ClockFollower {
  /** The sample at which this block's tick falls, as a bit, or 0 if it has none. */
  tick: u32 = 0;
  /** The latest tick's place in the song, from 0. */
  position: i32 = -1;
  /** 0 until two ticks have come. */
  periodSamples: f64 = 0;

  /** A clock that has never said Start or Stop is taken to be playing. */
  private started: bool = true;
  /** When the latest tick should have come, and from how many ticks that is known. */
  private idealTime: f64 = -1e9;
  private known: i32 = 0;
  /** Ticks that have come and are yet to be played. */
  private owed: i32 = 0;
  /** Where in this block a tick came. */
  private arrival: f64 = 0;

  get playing(): bool {
    return this.started && -this.idealTime < LONGEST_TICK_SECONDS * sampleRate;
  }

  /** Fits a line through the latest arrivals, with the gains of a least-squares fit to that many points. */
  hearTick(sample: i32): void {
    const time = f64(sample);
    const margin = MARGIN_SECONDS * sampleRate;
    const error = time - this.idealTime - this.periodSamples;
    if (time - this.idealTime > LONGEST_TICK_SECONDS * sampleRate) this.known = 1;
    // More than jitter is a new tempo, for which the past is a poor guide.
    else if (abs(error) > margin) this.known = max(2, this.known / 4);
    else this.known = min(this.known + 1, MEMORY_TICKS);

    const n = f64(this.known);
    const left = error * (1 - (4 * n - 2) / (n * (n + 1)));
    this.idealTime = time - max(-margin, min(margin, left));
    if (this.known > 1) this.periodSamples = max(1, this.periodSamples + (6 * error) / (n * (n + 1)));
    this.arrival = time;
    if (this.started) this.owed = min(this.owed + 1, MOST_OWED);
  }

  /** The next tick is that many sixteenth notes into the song. */
  locate(sixteenths: i32): void {
    this.position = sixteenths * TICKS_IN_SIXTEENTH - 1;
    this.owed = 0;
  }

  setStarted(started: bool): void {
    this.started = started;
  }

  /** Call it once a block, after the block's messages. Ticks that came in a bunch are played a block apart. */
  advance(): void {
    const due = this.owed > 1 ? this.arrival : this.idealTime + MARGIN_SECONDS * sampleRate + 0.5;
    this.tick = 0;
    this.arrival = 0;
    if (this.owed > 0 && due < f64(BLOCK_SIZE)) {
      this.tick = 1 << i32(max(0, due));
      this.position++;
      this.owed--;
    }
    this.idealTime -= f64(BLOCK_SIZE);
  }
}
