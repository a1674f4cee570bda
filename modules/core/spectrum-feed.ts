import { Block } from "../dsp/block";
import { lerp } from "../dsp/math";
import { Spectrum, SpectrumIn, SpectrumOut } from "./spectrum";
import { Combine, Echo, Wire } from "./wire";

/** The source of a spectrum's feedback cable. */
export class SpectrumEcho extends Echo {
  readonly spectrum: Spectrum;
  private readonly original: Spectrum;

  constructor(source: SpectrumOut) {
    super(source, 0);
    this.original = source.spectrum;
    this.spectrum = new Spectrum(source.spectrum.capacity);
  }

  capture(): void {
    const spectrum = this.spectrum;
    spectrum.hz = this.original.hz;
    if (spectrum.revision === this.original.revision) return;
    spectrum.copy(this.original);
    spectrum.revision = this.original.revision;
  }
}

function spectrumOf(wire: Wire): Spectrum {
  const source: Block = wire.source;
  return source instanceof SpectrumEcho ? (source as SpectrumEcho).spectrum : (source as SpectrumOut).spectrum;
}

/** The fundamental of the first cable that has one, since the last that replaced all before it. */
function fundamentalOf(wires: Wire[]): f32 {
  let hz: f32 = 0;
  for (let i = 0; i < wires.length; i++) {
    if (hz === 0 || wires[i].combine === Combine.Set) hz = spectrumOf(wires[i]).hz;
  }
  return hz;
}

function combine(wires: Wire[], result: Spectrum): void {
  if (wires.length === 0 || wires[0].combine !== Combine.Set) result.resize(0);
  for (let i = 0; i < wires.length; i++) {
    const how = wires[i].combine;
    const weight = wires[i].weight;
    const source = spectrumOf(wires[i]);
    if (how === Combine.Set) result.copy(source, weight);
    else if (how === Combine.Multiply) result.multiply(source, weight);
    else if (how === Combine.Modulate) result.modulate(source, weight);
    else result.mix(how === Combine.Replace ? 1 - weight : 1, source, weight);
  }
  result.settle();
}

/** Fills a spectrum input from its cables, in the blocks in which one of them has changed. */
export class SpectrumFeed {
  private readonly old: Spectrum;
  private stale: bool = true;
  private revisions: u32 = 0;

  constructor(
    private readonly input: SpectrumIn,
    private readonly wires: Wire[],
  ) {
    this.old = new Spectrum(input.spectrum.capacity);
  }

  run(): void {
    const wires = this.wires;
    const spectrum = this.input.spectrum;
    spectrum.hz = fundamentalOf(wires);
    // Revisions only go up, so their sum changes when any does.
    let revisions: u32 = 0;
    for (let i = 0; i < wires.length; i++) revisions += spectrumOf(wires[i]).revision;
    if (!this.stale && revisions === this.revisions) return;
    this.stale = false;
    this.revisions = revisions;
    combine(wires, spectrum);
    this.input.fill(spectrum.levels[0]);
  }

  /** Follows `run` while an edit fades in, and blends in what the earlier cables give. */
  fadeFrom(before: Wire[], progress: f32): void {
    if (progress >= 1) return;
    const spectrum = this.input.spectrum;
    combine(before, this.old);
    spectrum.mix(progress, this.old, 1 - progress);
    spectrum.settle();
    const hz = fundamentalOf(before);
    if (hz > 0) spectrum.hz = spectrum.hz > 0 ? lerp(hz, spectrum.hz, progress) : hz;
    this.stale = true;
  }
}
