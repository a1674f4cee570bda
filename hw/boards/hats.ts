export interface Hat {
  /** As it is written in a board file. */
  readonly name: string;
  readonly title: string;
  /** For config.txt; the first is the usual one. */
  readonly overlays: readonly string[];
  /** The sound card's ALSA id. */
  readonly card: string;
  /** What it takes besides the I2S pins: pins, and addresses on I2C bus 1. */
  readonly pins: readonly number[];
  readonly addresses: readonly number[];
  readonly note?: string;
}

/** Every audio HAT takes these. */
export const I2S_PINS: readonly number[] = [18, 19, 20, 21];

const HIFIBERRY_DAC = {
  overlays: ["hifiberry-dacplus-std", "hifiberry-dacplus-pro"],
  card: "sndrpihifiberry",
  pins: [],
};

export const HATS: readonly Hat[] = [
  { name: "hifiberry-dacplus", title: "HiFiBerry DAC+", ...HIFIBERRY_DAC, addresses: [0x4d] },
  {
    name: "hifiberry-dacplus-headphone",
    title: "HiFiBerry DAC+ with a headphone amplifier",
    ...HIFIBERRY_DAC,
    addresses: [0x4d, 0x60],
  },
  {
    name: "hifiberry-dacplusadc",
    title: "HiFiBerry DAC+ADC",
    overlays: ["hifiberry-dacplusadc"],
    card: "sndrpihifiberry",
    pins: [],
    addresses: [0x4d],
  },
  {
    name: "hifiberry-dacplusadc-pro",
    title: "HiFiBerry DAC+ADC Pro",
    overlays: ["hifiberry-dacplusadcpro"],
    card: "sndrpihifiberry",
    pins: [],
    addresses: [0x4d, 0x4a],
  },
  {
    name: "rpi-dacplus",
    title: "Raspberry Pi DAC+",
    overlays: ["rpi-dacplus"],
    card: "DAC",
    pins: [],
    addresses: [0x4c],
  },
  {
    name: "iqaudio-dacplus",
    title: "IQaudIO DAC+",
    overlays: ["iqaudio-dacplus"],
    card: "IQaudIODAC",
    pins: [22],
    addresses: [0x4c],
  },
  {
    name: "codec-zero",
    title: "Codec Zero",
    overlays: ["rpi-codeczero"],
    card: "Zero",
    pins: [23, 24, 27],
    addresses: [0x1a],
    note: "It is silent until its mixer has been set.",
  },
  {
    name: "terminal-tedium",
    title: "Terminal Tedium",
    overlays: ["proto-codec", "rpi-proto"],
    card: "sndrpiproto",
    pins: [],
    addresses: [0x1a],
    note: 'It plays 16 bits, and is silent until the mixer switch "Output Mixer HiFi" is on.',
  },
  {
    name: "pisound",
    title: "Pisound",
    overlays: ["pisound"],
    card: "pisound",
    pins: [7, 8, 9, 10, 11, 12, 13, 16, 17, 24, 25, 26],
    addresses: [],
  },
];

export function findHat(name: string | undefined): Hat | undefined {
  return HATS.find((hat) => hat.name === name);
}
