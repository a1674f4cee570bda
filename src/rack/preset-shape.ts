// The structure of a preset. Commands share these parts, and the JSON Schema is generated from them.
import * as v from "valibot";
import { CONNECTION_FUNCTIONS, ROUTING_MODES, VOICE_MODES } from "./patch.js";
import { dictionary, flag, formatVersion, list, number, oneOf, shape, text, whole } from "./shapes.js";

export const PRESET_FORMAT = 1;

export const valueShape = v.union([v.number(), v.string(), v.boolean()], "should be a number, or a choice in quotes.");
export const seedShape = whole(0, Number.MAX_SAFE_INTEGER);

export const settingShape = v.union(
  [...valueShape.options, v.array(v.number())],
  "should be a value, or a list of numbers.",
);

export const moduleEntries = {
  type: text,
  params: v.optional(dictionary(valueShape)),
  config: v.optional(dictionary(settingShape)),
  state: v.optional(dictionary(v.number("should be a number."))),
};

export const cableEntries = {
  from: text,
  to: text,
  attenuation: v.optional(number(0, 1)),
  function: v.optional(oneOf(CONNECTION_FUNCTIONS)),
  feedback: v.optional(flag),
};

export const routingEntries = {
  from: text,
  to: text,
  depth: v.optional(number(-1, 1)),
  curve: v.optional(number(-1, 1)),
  mode: v.optional(oneOf(ROUTING_MODES)),
  bounded: v.optional(flag),
};

const MOST_VOICES = 64;

export const groupEntries = {
  modules: list(text),
  count: v.optional(whole(1, MOST_VOICES)),
  mode: v.optional(oneOf(VOICE_MODES)),
  glide: v.optional(number(0, 10)),
  channel: v.optional(whole(0, 16)),
};

export const potTargetEntries = {
  to: text,
  min: v.optional(valueShape),
  max: v.optional(valueShape),
  curve: v.optional(number(-1, 1)),
  name: v.optional(text),
};

const pageShape = shape({ name: v.optional(text), pots: v.optional(dictionary(list(shape(potTargetEntries)))) });

export const presetShape = shape({
  $schema: v.optional(text),
  format: v.optional(formatVersion(PRESET_FORMAT)),
  name: v.optional(text),
  description: v.optional(text),
  seed: v.optional(seedShape),
  master_level: v.optional(number(0, 1)),
  modules: dictionary(shape(moduleEntries)),
  cables: v.optional(list(shape(cableEntries))),
  routings: v.optional(list(shape(routingEntries))),
  voices: v.optional(dictionary(shape(groupEntries))),
  pages: v.optional(list(pageShape)),
});

/** A preset as it stands in a file. */
export type Preset = v.InferOutput<typeof presetShape>;
