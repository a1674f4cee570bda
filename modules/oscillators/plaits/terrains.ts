import { Block } from "../../dsp/block";
import { HarmonicWave } from "../../dsp/harmonic-wave";
import { heightsOf, Landscape } from "../../dsp/landscape";
import { BLOCK_SIZE } from "../../dsp/rate";
import { wrap } from "../../dsp/shaping";
import { Table } from "../../dsp/table";
import { Bank, WAVE_HARMONICS, waveBanks } from "./wave-banks";
import { SIDE } from "./wave-recipes";

const LANDSCAPES: i32 = 5;
export const TERRAINS: i32 = LANDSCAPES + Bank.Shuffled;

/** Points across one wave, from y = -1 up to 1. One more, the first of the next wave, closes it: all start at zero. */
const WAVE_POINTS: i32 = 512;
/** The waves lose the harmonics that this pitch would, since an orbit crosses them several times a period. */
const DULLING_FREQUENCY: f32 = 0.02;

/** A bank's diagonal, laid side by side along x, with each wave running along y. */
function relief(bank: Bank): Table {
  const table = new Table(SIDE * WAVE_POINTS);
  const player = new HarmonicWave(WAVE_HARMONICS);
  const points = new Block();
  for (let start = 0; start < table.size; start += BLOCK_SIZE) {
    const wave = start / WAVE_POINTS;
    const phase = f32((start % WAVE_POINTS) - 1) / f32(WAVE_POINTS) - 0.5;
    points.ramp(phase, phase + f32(BLOCK_SIZE) / f32(WAVE_POINTS));
    player.render(points, points, waveBanks().wave(bank, 2 + (5 * wave) / 7, wave), DULLING_FREQUENCY, true);
    table.write(start, points);
  }
  return table;
}

class Maps {
  readonly landscapes: Landscape[] = [
    // Dunes, a twisted saddle, a crater, a gorge and crags.
    { slope: 0.55, ridges: 0.3, ridgeRate: 0.4, ripples: 0.08, rippleRate: 0.5, twist: 0.7 },
    { slope: 0.35, ridges: 0.15, ridgeRate: 0.25, ripples: 0.45, rippleRate: 0.3, twist: 1.3 },
    { slope: 0.6, ridges: 0.45, ridgeRate: 0.9, bowl: 1.4 },
    { slope: 2.6, bowl: 2.5, pinch: 14, ripples: 0.12, rippleRate: 1, twist: -0.8 },
    { slope: 0.7, ridges: 0.7, ridgeRate: 1.7, bowl: 0.5, pinch: 1, ripples: 0.35, rippleRate: 1.8, twist: 1.2 },
  ];
  readonly reliefs: Table[] = [relief(Bank.Organ), relief(Bank.Vowel), relief(Bank.Digital)];
}

let shared: Maps | null = null;

function maps(): Maps {
  if (!shared) shared = new Maps();
  return shared as Maps;
}

/** Eight surfaces over x and y from -1 to 1: five from a formula, then three made of the wavetables. */
export class Terrains {
  private readonly maps: Maps = maps();
  private readonly places: Block = new Block();
  private readonly share: Block = new Block();

  heights(terrain: i32, out: Block, x: Block, y: Block): void {
    if (terrain < LANDSCAPES) {
      heightsOf(this.maps.landscapes[terrain], out, x, y);
      return;
    }
    const table = this.maps.reliefs[terrain - LANDSCAPES];
    const places = this.places;
    const middle: f32 = 0.5 * f32(SIDE - 1);
    places.scaleWithin(x, middle, -middle, middle);
    places.scale(places, 1, middle);
    wrap(this.share, places, 1);
    places.add(this.share, -1);
    places.add(y, 0.5);
    table.read(out, places, f32(WAVE_POINTS), 0.5 * f32(WAVE_POINTS));
    table.read(places, places, f32(WAVE_POINTS), 1.5 * f32(WAVE_POINTS));
    out.blend(out, places, this.share);
  }
}
