export const LOWEST_HZ = 30;
const HIGHEST_HZ = 20_000;

/** In place, for a length that is a power of two: Cooley and Tukey's transform, by decimation in time. */
function transform(re: Float64Array, im: Float64Array): void {
  const size = re.length;
  for (let i = 1, mirror = 0; i < size; i++) {
    let bit = size >> 1;
    for (; mirror & bit; bit >>= 1) mirror ^= bit;
    mirror |= bit;
    if (i < mirror) [re[i], re[mirror]] = [re[mirror] as number, re[i] as number];
  }
  for (let half = 1; half < size; half *= 2) {
    for (let k = 0; k < half; k++) {
      const cos = Math.cos((Math.PI * k) / half);
      const sin = -Math.sin((Math.PI * k) / half);
      for (let a = k, b = k + half; a < size; a += 2 * half, b += 2 * half) {
        const turnedRe = (re[b] as number) * cos - (im[b] as number) * sin;
        const turnedIm = (re[b] as number) * sin + (im[b] as number) * cos;
        re[b] = (re[a] as number) - turnedRe;
        im[b] = (im[a] as number) - turnedIm;
        re[a] = (re[a] as number) + turnedRe;
        im[a] = (im[a] as number) + turnedIm;
      }
    }
  }
}

/** Where a frequency lies between the lowest and the highest, by octaves. */
export const shareAt = (hz: number): number => Math.log(hz / LOWEST_HZ) / Math.log(HIGHEST_HZ / LOWEST_HZ);

/** The strongest level in each of `count` bands of equal width in octaves, in decibels from a full-scale sine. */
export function bandLevels(samples: Float32Array, sampleRate: number, count: number): number[] {
  const size = samples.length;
  // A Hann window, scaled so that a sine's bin holds its amplitude.
  const re = Float64Array.from(samples, (x, i) => (2 * x * (1 - Math.cos((2 * Math.PI * i) / size))) / size);
  const im = new Float64Array(size);
  transform(re, im);
  const levelOf = (bin: number): number => (bin < size / 2 ? Math.hypot(re[bin] ?? 0, im[bin] ?? 0) : 0);
  const binAt = (band: number): number =>
    ((LOWEST_HZ * (HIGHEST_HZ / LOWEST_HZ) ** (band / count)) / sampleRate) * size;
  return Array.from({ length: count }, (_, band) => {
    const first = Math.floor(binAt(band));
    const share = binAt(band) - first;
    // A low band is narrower than a bin, and lies between two.
    let level = levelOf(first) * (1 - share) + levelOf(first + 1) * share;
    for (let bin = first + 1; bin < binAt(band + 1); bin++) level = Math.max(level, levelOf(bin));
    return 20 * Math.log10(level);
  });
}
