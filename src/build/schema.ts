// The JSON Schema of a preset: its structure from the shapes that check it, and each module's from its declarations.
import { type JsonSchema, toJsonSchema } from "@valibot/to-json-schema";
import type { Library } from "../rack/library.js";
import type { ModuleSpec, ValueSpec } from "../rack/module-spec.js";
import { presetShape } from "../rack/preset-shape.js";
import { describeValues } from "../rack/values.js";

function valueSchema(spec: ValueSpec & { type?: string; minSetting?: string; maxSetting?: string }): JsonSchema {
  const bounded = !(spec.open || spec.minSetting || spec.maxSetting);
  const number: JsonSchema = {
    type: spec.stepped ? "integer" : "number",
    ...(bounded && { minimum: spec.min, maximum: spec.max }),
  };
  const description = `${spec.description} (${describeValues(spec)})`;
  if (spec.type === "list") return { description, type: "array", items: number };
  if (spec.type === "file") return { description: spec.description, type: "string" };
  const written: JsonSchema = spec.choices ? { enum: [...spec.choices] } : { $ref: "#/definitions/quantity" };
  const asSwitch: JsonSchema[] =
    spec.min === 0 && spec.max === 1 && (spec.stepped || spec.type === "gate") ? [{ type: "boolean" }] : [];
  return { description, anyOf: [number, written, ...asSwitch] };
}

function tableSchema(specs: readonly ValueSpec[]): JsonSchema {
  return {
    type: "object",
    properties: Object.fromEntries(specs.map((spec) => [spec.name, valueSchema(spec)])),
    additionalProperties: false,
  };
}

function moduleSchema({ type, summary, inputs, config }: ModuleSpec): JsonSchema {
  const properties = { params: tableSchema(inputs), config: tableSchema(config) };
  // biome-ignore lint/suspicious/noThenProperty: it is a keyword of JSON Schema
  return { if: { properties: { type: { const: type } } }, then: { description: summary, properties } };
}

export function presetSchema(library: Library): JsonSchema {
  const schema = toJsonSchema(presetShape, { typeMode: "output" });
  const modules = schema.properties?.modules as JsonSchema;
  const module = modules.additionalProperties as JsonSchema;
  module.properties = { ...module.properties, type: { enum: library.map(({ type }) => type) } };
  module.allOf = library.map(moduleSchema);
  return {
    title: "Golem Rack preset",
    description: "For editors. It knows names in their declared spelling only, and `golem check` has the last word.",
    ...schema,
    definitions: {
      quantity: { description: 'With a unit or as a note: "250ms", "C3"', type: "string", pattern: "[0-9]" },
    },
  };
}
