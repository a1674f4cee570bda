/** A circular buffer. A delay of 1 reads the sample written last. */
export class DelayLine {
  private readonly samples: StaticArray<f32>;
  private readonly mask: i32;
  private head: i32 = 0;

  /** Makes room for delays of up to `longest` samples, interpolation included. */
  constructor(longest: i32) {
    const size = 1 << (32 - clz(longest + 3));
    this.samples = new StaticArray<f32>(size);
    this.mask = size - 1;
  }

  reset(): void {
    memory.fill(changetype<usize>(this.samples), 0, usize(this.mask + 1) << 2);
    this.head = 0;
  }

  @inline write(sample: f32): void {
    this.samples[this.head] = sample;
    this.head = (this.head + 1) & this.mask;
  }

  @inline read(delay: i32): f32 {
    return this.samples[(this.head - delay) & this.mask];
  }

  @inline readLinear(delay: f32): f32 {
    const whole = i32(delay);
    const near = this.read(whole);
    return near + (this.read(whole + 1) - near) * (delay - f32(whole));
  }

  /** Catmull-Rom interpolation, which dulls a moving tap far less. The delay is at least 2. */
  @inline readCubic(delay: f32): f32 {
    const whole = i32(delay);
    return cubic(
      this.read(whole - 1),
      this.read(whole),
      this.read(whole + 1),
      this.read(whole + 2),
      delay - f32(whole),
    );
  }
}

/** The Catmull-Rom curve through four samples, a fraction of the way from `b` to `c`. */
export function cubic(a: f32, b: f32, c: f32, d: f32, fraction: f32): f32 {
  const bend: f32 = 2 * a - 5 * b + 4 * c - d + fraction * (3 * (b - c) + d - a);
  return b + 0.5 * fraction * (c - a + fraction * bend);
}
