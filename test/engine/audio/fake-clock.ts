/** A clock on which time passes only by sleeping, or by hand. */
export class FakeClock {
  nowNs = 5e9;
  seconds = 0;
  nanoseconds = 0;

  read() {
    this.seconds = Math.floor(this.nowNs / 1e9);
    this.nanoseconds = this.nowNs % 1e9;
  }

  busyNs() {
    return 0;
  }

  sleep(ns: number) {
    this.nowNs += ns;
  }
}
