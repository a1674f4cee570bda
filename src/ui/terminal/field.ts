// A value on screen and the keys that change it, be it a module's parameter or a cable's attenuation.
import { positionOf, type ValueSpec } from "../../rack/module-spec.js";
import { type Stride, stepValue } from "../../rack/steps.js";
import { describeRange, formatValue, readValue } from "../../rack/values.js";
import { Entry } from "./dialogs/entry.js";
import { pick } from "./dialogs/picker.js";
import { prompt } from "./dialogs/prompt.js";
import { slider } from "./draw/gauges.js";
import { type Line, pad } from "./draw/text.js";
import type { Action, Host } from "./pane.js";

export interface Field {
  readonly spec: ValueSpec;
  readonly value: number;
  /** Where cables and routings have taken it. */
  readonly modulated?: number | undefined;
  /** A `gesture` is one step of many, which are undone together. */
  set(value: number, gesture: boolean): unknown;
}

const VALUE_WIDTH = 9;

export const sliderWidth = (width: number): number => Math.max(5, Math.min(30, width - 2 * VALUE_WIDTH - 3));

export function fieldLine({ spec, value, modulated }: Field, width: number): Line {
  const moved = modulated === undefined ? "" : ` ◆${formatValue(spec, modulated)}`;
  if (spec.choices)
    return [
      ["‹ ", "dim"],
      [formatValue(spec, value), "cv"],
      [" ›", "dim"],
      [moved, "live"],
    ];
  const position = modulated === undefined ? undefined : positionOf(spec, modulated);
  return [
    ...slider(sliderWidth(width), positionOf(spec, value), position),
    [` ${pad(formatValue(spec, value), VALUE_WIDTH)}`],
    [moved, "live"],
  ];
}

export function fieldAbout({ spec }: Field): string {
  const range = spec.choices ? `${spec.choices.length} choices` : describeRange(spec);
  return `${spec.description} (${range}; default ${formatValue(spec, spec.default)})`;
}

const STEPS: Record<string, [steps: number, stride: Stride]> = {
  left: [-1, "normal"],
  right: [1, "normal"],
  "shift-left": [-1, "coarse"],
  "shift-right": [1, "coarse"],
  "<": [-1, "coarse"],
  ">": [1, "coarse"],
  ",": [-1, "fine"],
  ".": [1, "fine"],
};

const EXAMPLES: Record<string, string> = {
  Hz: "440hz, 1.2k or C3",
  note: "C3, F#4, 60 or 440hz",
  s: "250ms or 1.5s",
  st: "7, -1oct or 15ct",
};

function enter(host: Host, { spec, value, set }: Field, typed?: string): void {
  const shown = formatValue(spec, value);
  if (spec.choices && typed === undefined) {
    const choices = spec.choices.map((name, i) => ({ name, about: spec.description, choose: () => set(i, false) }));
    pick(host, spec.name, choices, shown);
    return;
  }
  const examples = EXAMPLES[spec.unit] ?? (spec.unit === "" && spec.max === 1 ? "0.5, 0,5 or 50%" : undefined);
  prompt(host, {
    title: spec.name,
    about: `A value ${describeRange(spec)}${examples ? `, such as ${examples}` : ""}.`,
    entry: new Entry(typed ?? shown, typed === undefined),
    // What is shown has been rounded, so accepting it as it stands must not round the value.
    accept: (text) => (text === shown && typed === undefined ? undefined : set(readValue(spec, text), false)),
  });
}

export function fieldActions(host: Host, field: Field): Action[] {
  const { spec, value, set } = field;
  const step = (key: string): unknown => {
    const [steps, stride] = STEPS[key] ?? [0];
    const next = stepValue(spec, value, steps, stride);
    return next === value ? undefined : set(next, true);
  };
  return [
    { keys: Object.keys(STEPS), cap: "←→", label: "adjust", run: step },
    { keys: ["enter"], label: spec.choices ? "list" : "type", run: () => enter(host, field) },
    { keys: [..."0123456789-"], run: (key) => enter(host, field, key) },
    { keys: ["backspace"], run: () => set(spec.default, false) },
  ];
}
