// The settings of cables, routings and voice groups, declared like a module's parameters so that editors show them alike.
import type { ValueSpec } from "../../rack/module-spec.js";
import { CONNECTION_FUNCTIONS, ROUTING_MODES, VOICE_MODES } from "../../rack/patch.js";

export function numberSpec(name: string, description: string, rest: Partial<ValueSpec> = {}): ValueSpec {
  return { name, description, min: 0, max: 1, default: 0, unit: "", taper: "linear", ...rest };
}

export function choiceSpec(name: string, description: string, choices: readonly string[]): ValueSpec {
  return numberSpec(name, description, { max: choices.length - 1, stepped: true, choices });
}

export const FUNCTIONS = [undefined, ...CONNECTION_FUNCTIONS];
export const ATTENUATION = numberSpec("attenuation", "How much of the signal gets through", { default: 1 });
export const FUNCTION = choiceSpec(
  "function",
  "How it combines with what the input has so far. Of plain cables, the first takes over and the rest add",
  FUNCTIONS.map((name) => name ?? "plain"),
);
export const FEEDBACK = choiceSpec("feedback", "Arrives one block late, and so may close a loop", ["off", "on"]);

export const DEPTH = numberSpec("depth", "How far it moves the target, as a share of its range", { min: -1 });
export const CURVE = numberSpec("curve", "Bends the response; 0 is straight", { min: -1 });
export const ROUTING_MODE = choiceSpec("mode", "Whether it adds to the target's value or scales it", ROUTING_MODES);
export const BOUNDED = choiceSpec(
  "bounded",
  "Takes its depth from the room that is left, so the target never runs into an end",
  ["off", "on"],
);

export const COUNT = numberSpec("count", "How many notes can sound at once", {
  min: 1,
  max: 64,
  default: 8,
  stepped: true,
});
export const VOICE_MODE = choiceSpec(
  "mode",
  "Chords; one note at a time; or one note, not struck again while keys overlap",
  VOICE_MODES,
);
export const GLIDE = numberSpec("glide", "The time from one pitch to the next", {
  max: 10,
  unit: "s",
  taper: "square",
});
export const CHANNEL = choiceSpec("channel", "The MIDI channel that plays it", [
  "all",
  ...Array.from({ length: 16 }, (_, index) => String(index + 1)),
]);
