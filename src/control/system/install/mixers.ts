// Mixer settings, as commands for amixer. The names of the controls are those of the codecs' drivers in Linux 6.12.
import type { Hat } from "../../../../hw/boards/hats.js";

/** The digital volume goes up to +24 dB, which only clips. Auto mute clicks as a quiet rack comes and goes. */
const PCM512X = ["sset Digital 0dB unmute", "sset Analogue 0dB", "sset 'Auto Mute' off"];

const WM8731 = [
  "sset 'Output Mixer HiFi' on",
  "sset 'Output Mixer Line Bypass' off",
  "sset Master 0dB",
  "sset 'Input Mux' 'Line In'",
  "sset Line cap",
  "sset Capture 0dB",
];

/** From I2S to the AUX output, which is the headphone amplifier's, and from the AUX input to I2S. */
const DA7213 = [
  ...["Left", "Right"].flatMap((side) => [
    `sset 'DAC ${side} Source MUX' 'DAI Input ${side}'`,
    `sset 'Mixout ${side} DAC ${side}' on`,
    `sset 'Mixin ${side} Aux ${side}' on`,
    `sset 'DAI ${side} Source MUX' 'ADC ${side}'`,
  ]),
  "sset DAC 0dB",
  "sset 'DAC Soft Mute' off",
  ...["Headphone", "Aux", "'Mixin PGA'", "ADC"].map((control) => `sset ${control} 0dB on`),
];

/** By ALSA's id. Pisound has knobs instead. */
const BY_CARD: Readonly<Record<string, readonly string[]>> = {
  sndrpihifiberry: PCM512X,
  DAC: PCM512X,
  IQaudIODAC: PCM512X,
  sndrpiproto: WM8731,
  Zero: DA7213,
};

export function mixerScript({ card }: Hat): string | undefined {
  const heading = `# Golem Rack gives these to amixer whenever the card "${card}" appears. An upgrade keeps your changes.`;
  return BY_CARD[card] && `${[heading, ...BY_CARD[card]].join("\n")}\n`;
}
