// Cards are found by id, never by number: a USB device that is plugged in at boot can take any number.
import fs from "node:fs";

/** HiFiBerry, Raspberry Pi DAC+, IQaudIO, Codec Zero, Terminal Tedium and Pisound. */
const HAT_IDS = /^(sndrpi.*|RPi.*|DAC|IQaudIO.*|Zero|pisound)$/;

/** The ids in the text of /proc/asound/cards, whose entries begin like ` 1 [Zero           ]: `. */
export function parseCards(text: string): string[] {
  return [...text.matchAll(/^ *\d+ \[(\S+?) *\]:/gm)].map((match) => match[1] as string);
}

export function listCards(): string[] {
  try {
    return parseCards(fs.readFileSync("/proc/asound/cards", "utf8"));
  } catch {
    return [];
  }
}

/** The card itself, and then through ALSA's converters, for one that lacks our rate or formats. */
function namesOfCard(id: string): string[] {
  return [`hw:CARD=${id}`, `plughw:CARD=${id}`];
}

/** The PCM names to try, in order, for what the user asked for. */
export function pcmNames(device: string | undefined, cards: readonly string[]): string[] {
  if (device === undefined) {
    const hats = cards.filter((id) => HAT_IDS.test(id));
    const others = cards.filter((id) => !hats.includes(id) && !/hdmi/i.test(id));
    return [...hats.flatMap(namesOfCard), "default", ...others.flatMap(namesOfCard)];
  }
  const card = cards.find((id) => id === device) ?? cards.find((id) => id.toLowerCase() === device.toLowerCase());
  if (card) return namesOfCard(card);
  // A sandbox may hide the list of cards, so a plain word that is no PCM's name may still be a card's.
  return /^[\w-]+$/.test(device) && device !== "default" ? [device, ...namesOfCard(device)] : [device];
}
