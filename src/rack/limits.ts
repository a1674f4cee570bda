import { refuse } from "./problems.js";

/** How much a preset or a MIDI file may ask for. The names are those of `limits` in the settings file. */
export interface Limits {
  readonly preset_megabytes: number;
  readonly nesting: number;
  readonly modules: number;
  /** Cables and routings together. */
  readonly cables: number;
  readonly pages: number;
  /** Of all pages together. */
  readonly pot_targets: number;
  readonly memory_megabytes: number;
  /** A MIDI file takes up to 200 times its size once it is parsed. */
  readonly midi_megabytes: number;
}

export type SizeLimit = "preset_megabytes" | "midi_megabytes";

export const DEFAULT_LIMITS: Limits = {
  preset_megabytes: 4,
  nesting: 64,
  modules: 1024,
  cables: 8192,
  pages: 256,
  pot_targets: 2048,
  memory_megabytes: 256,
  midi_megabytes: 1,
};

export const MEGABYTE = 1024 * 1024;

export function limitAdvice(name: keyof Limits): string {
  return `To allow more, raise "limits.${name}" in the settings.`;
}

export function checkCount(name: "modules" | "cables" | "pages" | "pot_targets", count: number, limits: Limits): void {
  if (count <= limits[name]) return;
  const cause = `${count} ${name.replace("_", " ")} are over the limit of ${limits[name]}.`;
  refuse(`${cause} ${limitAdvice(name)}`, name === "pot_targets" ? "pages" : name);
}
