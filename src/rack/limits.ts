import { refuse } from "./problems.js";

/** How much a preset may ask for. The names are those of `limits` in the settings file. */
export interface Limits {
  readonly preset_megabytes: number;
  readonly nesting: number;
  readonly modules: number;
  /** Cables and routings together. */
  readonly cables: number;
  readonly memory_megabytes: number;
}

export const DEFAULT_LIMITS: Limits = {
  preset_megabytes: 4,
  nesting: 64,
  modules: 1024,
  cables: 8192,
  memory_megabytes: 256,
};

export const MEGABYTE = 1024 * 1024;

export function limitAdvice(name: keyof Limits): string {
  return `To allow more, raise "limits.${name}" in the settings.`;
}

export function checkCount(name: "modules" | "cables", count: number, limits: Limits): void {
  if (count > limits[name])
    refuse(`${count} ${name} are over the limit of ${limits[name]}. ${limitAdvice(name)}`, name);
}
