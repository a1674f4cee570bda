// Values as people write and read them.
import type { ValueSpec } from "./module-spec.js";
import { matchName, quote, suggest } from "./names.js";
import { refuse } from "./problems.js";

/** A number, a choice's name, a switch, or text with a unit such as "250ms" or "C3". */
export type WrittenValue = number | string | boolean;

/** How far a value may lie beyond an open range. The DSP holds cables to the same. */
const OPEN_LIMIT = 100_000;

const NOTE_NAMES = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"];

const noteToHz = (note: number): number => 440 * 2 ** ((note - 69) / 12);
const hzToNote = (hz: number): number => 69 + 12 * Math.log2(hz / 440);

/** For each unit, the suffixes that it takes beside its own name. */
const SUFFIXES: Record<string, Record<string, (value: number) => number>> = {
  "": { "%": (x) => x / 100 },
  Hz: { k: (x) => x * 1000, khz: (x) => x * 1000 },
  s: { ms: (x) => x / 1000, sec: (x) => x, min: (x) => x * 60 },
  note: { hz: hzToNote, khz: (x) => hzToNote(x * 1000) },
  st: { oct: (x) => x * 12, ct: (x) => x / 100, cents: (x) => x / 100 },
};

/** Middle C, note 60, is C4. */
function parseNote(text: string): number | undefined {
  const [, letter, accidental, octave] = /^([a-g])([#b♯♭]?)(-?\d)$/.exec(text) ?? [];
  if (!letter) return undefined;
  const shift = !accidental ? 0 : "#♯".includes(accidental) ? 1 : -1;
  return NOTE_NAMES.indexOf(letter.toUpperCase()) + shift + 12 * (Number(octave) + 1);
}

function parseQuantity(spec: ValueSpec, written: string): number | undefined {
  const text = written.trim().toLowerCase().replace("−", "-");
  const note = parseNote(text);
  if (note !== undefined) return spec.unit === "note" ? note : spec.unit === "Hz" ? noteToHz(note) : undefined;

  const [, digits, rest] = /^([-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[-+]?\d+)?)(.*)$/s.exec(text) ?? [];
  if (digits === undefined) return undefined;
  if (/^[-+]?[1-9]\d{0,2},\d{3}$/.test(digits)) {
    refuse(`${quote(written)} could be ${digits.replace(",", "")} or ${digits.replace(",", ".")}. Write one of those.`);
  }
  const value = Number(digits.replace(",", "."));
  const suffix = rest?.trim() ?? "";
  if (suffix === "" || suffix === spec.unit.toLowerCase()) return value;
  const conversions = SUFFIXES[spec.unit] ?? {};
  return Object.hasOwn(conversions, suffix) ? conversions[suffix]?.(value) : undefined;
}

function parseText(spec: ValueSpec, text: string): number {
  const choice = spec.choices && matchName(text.trim(), spec.choices);
  if (spec.choices && choice !== undefined) return spec.choices.indexOf(choice);
  const value = parseQuantity(spec, text);
  if (value !== undefined) return value;
  const advice = spec.choices ? suggest(text, spec.choices) : `Give a number ${describeRange(spec)}.`;
  return refuse(`${quote(spec.name)} cannot be ${quote(text)}. ${advice}`);
}

export function describeRange({ min, max, unit }: ValueSpec): string {
  const short = (x: number): number => (Number.isInteger(x) ? x : Number(x.toPrecision(6)));
  return `from ${short(min)} to ${short(max)}${unit && unit !== "note" ? ` ${unit}` : ""}`;
}

/** What an item can hold and starts at, for a reference. Audio and gates need no telling. */
export function describeValues(spec: ValueSpec & { type?: string; direction?: string }): string {
  if (spec.type === "file") return "the path of a file, from the preset's folder";
  if (!["cv", "number", "list"].includes(spec.type ?? "")) return "";
  const range = spec.choices?.join(", ") ?? `${spec.unit === "note" ? "notes " : ""}${describeRange(spec)}`;
  if (spec.type === "list") return `a list, each ${range}`;
  return spec.direction === "output" ? range : `${range}; default ${formatValue(spec, spec.default)}`;
}

/** The number that a written value means. One out of range is refused, never clamped. */
export function readValue(spec: ValueSpec, written: WrittenValue): number {
  if ("type" in spec && spec.type === "spectrum") {
    refuse(`${quote(spec.name)} is a spectrum, so it has no value to set. Patch a spectrum output to it instead.`);
  }
  if (typeof written === "boolean" && !(spec.min === 0 && spec.max === 1)) {
    refuse(`${quote(spec.name)} cannot be ${written}. Give a number ${describeRange(spec)}.`);
  }
  const value = typeof written === "string" ? parseText(spec, written) : Number(written);
  const range = spec.open ? { ...spec, min: -OPEN_LIMIT, max: OPEN_LIMIT } : spec;
  if (!(value >= range.min && value <= range.max)) {
    refuse(`${quote(spec.name)} is ${value}, which is out of range. Give a number ${describeRange(range)}.`);
  }
  if (spec.stepped && !Number.isInteger(value)) refuse(`${quote(spec.name)} is ${value}. Give a whole number.`);
  return value;
}

/** A value as presets store it: a choice by its name. */
export function writeValue(spec: ValueSpec, value: number): number | string {
  return spec.choices?.[value] ?? value;
}

/** A value with its unit, to three figures, in ASCII. `readValue` reads it back. */
export function formatValue(spec: ValueSpec, value: number): string {
  const figures = (x: number): string => String(Number(x.toPrecision(Math.abs(x) >= 1000 ? 6 : 3)));
  if (spec.choices) return spec.choices[Math.round(value)] ?? figures(value);
  if (spec.unit === "note") {
    const note = Math.round(value);
    if (note < 0 || note > 131 || Math.abs(value - note) >= 0.005) return String(Number(value.toFixed(2)));
    return `${NOTE_NAMES[note % 12]}${Math.floor(note / 12) - 1}`;
  }
  if (spec.unit === "Hz" && Math.abs(value) >= 1000) return `${figures(value / 1000)} kHz`;
  if (spec.unit === "s" && value !== 0 && Math.abs(value) < 1) return `${figures(value * 1000)} ms`;
  const shown = spec.taper === "linear" && spec.max >= 1 ? Number(value.toFixed(3)) : value;
  return `${figures(shown)} ${spec.unit}`.trim();
}
