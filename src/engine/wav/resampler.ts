// Band-limited interpolation with a windowed sinc, after Smith and Gossett (ICASSP 1984).

type Source = (block: Float32Array) => void;

const ZERO_CROSSINGS = 32;
const STEPS_A_CROSSING = 512;
/** The cutoff as a share of the lower Nyquist frequency, which leaves the window room to roll off below it. */
const PASSBAND = 0.92;
const INPUT_CHUNK = 1024;

/** The right half of a sinc under a four-term Blackman-Harris window. */
function makeKernel(): Float64Array {
  const length = ZERO_CROSSINGS * STEPS_A_CROSSING;
  return Float64Array.from({ length: length + 2 }, (_, i) => {
    const x = (Math.PI * i) / STEPS_A_CROSSING;
    const w = (Math.PI * i) / length;
    const window = 0.35875 + 0.48829 * Math.cos(w) + 0.14128 * Math.cos(2 * w) + 0.01168 * Math.cos(3 * w);
    return i === 0 ? 1 : i >= length ? 0 : (window * Math.sin(x)) / x;
  });
}

/** The same signal at another rate, with no delay. */
export function resample(source: Source, fromRate: number, toRate: number): Source {
  if (fromRate === toRate) return source;
  const kernel = makeKernel();
  const cutoff = PASSBAND * Math.min(1, toRate / fromRate);
  const reach = Math.ceil(ZERO_CROSSINGS / cutoff);
  /** The input from sample `first` on. It starts with the silence before the signal. */
  const window = new Float32Array(2 * reach + 2 + INPUT_CHUNK);
  let first = -window.length;
  let produced = 0;

  return (block) => {
    for (let i = 0; i < block.length; i++) {
      const centre = (produced++ * fromRate) / toRate;
      while (centre + reach >= first + window.length) {
        window.copyWithin(0, INPUT_CHUNK);
        source(window.subarray(-INPUT_CHUNK));
        first += INPUT_CHUNK;
      }
      let sum = 0;
      for (let n = Math.ceil(centre - reach); n <= centre + reach; n++) {
        const at = Math.abs(n - centre) * cutoff * STEPS_A_CROSSING;
        const step = Math.floor(at);
        const near = kernel[step] ?? 0;
        sum += (window[n - first] as number) * (near + ((kernel[step + 1] ?? 0) - near) * (at - step));
      }
      block[i] = sum * cutoff;
    }
  };
}
