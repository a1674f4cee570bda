import { declareChoice, declareNumber, declareText } from "./host";

/** What a port, parameter or setting may hold, and how to show it. Write one as an object literal. */
export class Range {
  min: f64 = 0;
  max: f64 = 1;
  /** The default; for an input, the value it rests at. */
  initial: f64 = 0;
  /** "Hz", "s", "note" (a MIDI note number), "st" (an interval), "oct", "bpm", "dB", or none. */
  unit: string = "";
  /** How a knob travels over the range: "linear", "log" (needs a positive `min`) or "square". */
  taper: string = "linear";
  /** The range is only the knob's: cables may go beyond it. For utilities that serve any signal. */
  open: bool = false;
  /** The settings that replace `min` and `max`, where `config` may widen the range. */
  minSetting: string = "";
  maxSetting: string = "";
  /** For an output, the input whose signal it hands on, and whose unit it therefore has. */
  carries: string = "";
}

export function declareRange(range: Range): void {
  declareNumber("min", range.min);
  declareNumber("max", range.max);
  declareNumber("default", range.initial);
  declareNumber("open", f64(range.open));
  declareText("unit", range.unit);
  declareText("taper", range.taper);
  declareText("minSetting", range.minSetting);
  declareText("maxSetting", range.maxSetting);
  declareText("carries", range.carries);
}

export function declareChoices(names: string[], initial: i32): void {
  declareRange({ max: names.length - 1, initial });
  declareNumber("stepped", 1);
  for (let i = 0; i < names.length; i++) declareChoice(names[i]);
}
