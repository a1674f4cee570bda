import { exp2 } from "../../../dsp/math";
import { TableReader } from "../table-reader";

/**
 * The sounds of English, by their ARPAbet names. A phoneme of several rows goes through them in turn: a diphthong's two
 * vowels, or a stop's closure, burst and breath. The vowels start from Peterson and Barney's averages for men (1952).
 *
 * - F1 to F3: the formants in Hz. With zeros it takes those of the next sound.
 * - blur: how many times wider than a vowel's they are.
 * - peak, width: one more resonance. At 0 Hz it is the slope of the voice; higher up it is the hiss of a consonant.
 * - voice, noise: their levels in dB, where -99 is none.
 * - ms: its length. glide: how much of that, at each end, its formants spend moving from and to their neighbours'.
 */
const PHONEMES: string = `
"      F1   F2   F3  blur  peak width  voice noise   ms glide"
iy    280 2270 3000 |  1 |    0 4500 |  -2 -99 | 130 45
ih    400 1950 2550 |  1 |    0 4000 |  -1 -99 |  95 40
eh    540 1820 2480 |  1 |    0 3500 |   0 -99 | 110 45
ae    680 1700 2410 |  1 |    0 3500 |   0 -99 | 150 45
aa    730 1100 2440 |  1 |    0 3500 |   0 -99 | 150 45
ao    570  850 2410 |  1 |    0 3500 |   0 -99 | 150 45
ah    630 1200 2390 |  1 |    0 3500 |   0 -99 | 105 40
uh    440 1020 2240 |  1 |    0 3500 |  -1 -99 |  95 40
uw    310  880 2240 |  1 |    0 3500 |  -2 -99 | 150 55
er    480 1350 1690 |  1 |    0 3000 |  -2 -99 | 140 45
ax    520 1400 2450 |  1 |    0 3000 |  -4 -99 |  65 30
ey    490 1900 2520 |  1 |    0 3500 |   0 -99 | 110 45
ey    330 2200 2750 |  1 |    0 4000 |  -3 -99 |  75 35
ay    720 1200 2500 |  1 |    0 3500 |   0 -99 | 140 55
ay    400 1980 2600 |  1 |    0 4000 |  -3 -99 |  85 42
oy    540  880 2400 |  1 |    0 3500 |   0 -99 | 140 55
oy    380 1900 2500 |  1 |    0 4000 |  -3 -99 |  90 45
ow    540 1000 2350 |  1 |    0 3500 |   0 -99 | 110 45
ow    390  790 2300 |  1 |    0 3000 |  -3 -99 |  75 35
aw    720 1280 2500 |  1 |    0 3500 |   0 -99 | 140 55
aw    430  880 2350 |  1 |    0 3000 |  -3 -99 |  85 42

w     300  620 2200 |  1 |    0 2000 |  -7 -99 |  70 22
y     260 2150 3020 |  1 |    0 3500 |  -6 -99 |  70 22
r     330 1060 1380 |  1 |    0 2500 |  -5 -99 |  75 22
l     350 1000 2850 |  1 |    0 2200 |  -6 -99 |  75 10
m     260 1000 2200 |  2 |    0  900 |  -8 -99 |  85  3
n     260 1550 2600 |  2 |    0  900 |  -8 -99 |  80  3
ng    270 2000 2600 |  2 |    0  900 |  -8 -99 |  95  3

hh      0    0    0 |  3 | 3000 3000 | -99 -14 |  70  0
f     340 1100 2100 | 14 | 3300  900 | -99 -19 | 105  3
th    320 1400 2550 | 14 | 3600  800 | -99 -19 | 100  3
s     320 1450 2650 | 30 | 3750  250 | -99  -5 | 115  3
sh    300 1850 2600 |  7 | 2650  400 | -99  -9 | 115  3
v     240 1100 2100 |  3 | 3000 3500 | -14 -22 |  65  3
z     250 1450 2650 |  7 | 3750  400 | -15 -12 |  90  3

p     350  900 2150 |  4 |    0 3000 | -99 -99 |  65  3
p     350  900 2150 |  6 |  700 2000 | -99  -9 |  12  3
p       0    0    0 |  4 | 3000 4000 | -99 -15 |  35  0
t     350 1700 2650 |  4 |    0 3000 | -99 -99 |  60  3
t     350 1700 2650 |  9 | 3550  500 | -99  -5 |  22  3
t       0    0    0 |  4 | 3200 1200 | -99 -13 |  35  0
k     300 1900 2400 |  4 |    0 3000 | -99 -99 |  60  3
k     300 1900 2400 |  5 | 1950  300 | -99  -9 |  22  3
k       0    0    0 |  4 | 2500 2000 | -99 -14 |  40  0
ch    300 1850 2650 |  4 |    0 3000 | -99 -99 |  55  3
ch    300 1850 2650 |  7 | 2700  400 | -99  -7 |  85  3
b     200  850 2150 |  2 |    0  400 | -19 -99 |  60  3
b     280  850 2150 |  4 |  700 2000 | -10 -13 |  10  3
d     200 1700 2650 |  2 |    0  400 | -19 -99 |  55  3
d     280 1700 2650 |  7 | 3450  700 | -14  -9 |  14  3
g     200 1900 2350 |  2 |    0  400 | -19 -99 |  55  3
g     260 1900 2350 |  4 | 1900  400 | -14 -11 |  20  3
jh    220 1850 2650 |  2 |    0  400 | -19 -99 |  45  3
jh    260 1850 2650 |  5 | 2700  500 | -14 -11 |  65  3
`;

function amplitude(decibels: f32): f32 {
  return decibels <= -99 ? 0 : exp2(decibels / 6.02);
}

/** One row of the table. */
export class Sound {
  readonly name: i32;
  readonly formantsHz: StaticArray<f32> = new StaticArray<f32>(FORMANTS);
  readonly blur: f32;
  readonly peakHz: f32;
  readonly peakWidthHz: f32;
  readonly voice: f32;
  readonly noise: f32;
  readonly seconds: f32;
  readonly glideSeconds: f32;

  constructor(table: TableReader) {
    this.name = table.name();
    for (let n = 0; n < FORMANTS; n++) this.formantsHz[n] = table.number();
    this.blur = table.number();
    this.peakHz = table.number();
    this.peakWidthHz = table.number();
    this.voice = amplitude(table.number());
    this.noise = amplitude(table.number());
    this.seconds = table.number() / 1000;
    this.glideSeconds = table.number() / 1000;
  }

  get silent(): bool {
    return this.voice === 0 && this.noise === 0;
  }
}

export const FORMANTS: i32 = 3;

const sounds: Sound[] = [];

/** Adds the sounds of the phoneme that `spelling` names next. Control thread only. */
export function readPhoneme(spelling: TableReader, into: Sound[]): void {
  if (sounds.length === 0) for (const table = new TableReader(PHONEMES); !table.done; ) sounds.push(new Sound(table));
  const name = spelling.name();
  const before = into.length;
  for (let n = 0; n < sounds.length; n++) if (sounds[n].name === name) into.push(sounds[n]);
  if (into.length === before) throw new Error("A built-in word has an unknown phoneme.");
}

/** The sounds of a row of phonemes. Control thread only. */
export function soundsOf(spelling: string): Sound[] {
  const row: Sound[] = [];
  for (const table = new TableReader(spelling); !table.done; ) readPhoneme(table, row);
  return row;
}
