import { moduleLibrary } from "../engine/catalog.js";
import { findType, type Library } from "../rack/library.js";
import type { ModuleSpec, PortSpec, ValueSpec } from "../rack/module-spec.js";
import { describeRange, formatValue } from "../rack/values.js";
import { table } from "./output.js";

/** The shape that `--json` promises. */
function published({ type, family, summary, inputs, outputs, config }: ModuleSpec): object {
  const params = inputs.filter(({ param }) => param);
  return { type, family, summary, ports: [...inputs.filter(({ param }) => !param), ...outputs], params, config };
}

function listing(library: Library): string {
  const families = [...new Set(library.map(({ family }) => family))].sort();
  const rows = families.flatMap((family) => [
    [family, ""],
    ...library.filter((spec) => spec.family === family).map(({ type, summary }) => [`  ${type}`, summary]),
  ]);
  return `${table(rows)}\n\nFor a module's ports and parameters: golem modules TYPE`;
}

function describe({ type, summary, inputs, outputs, config }: ModuleSpec): string {
  const values = (spec: ValueSpec): string =>
    `${spec.choices?.join(", ") ?? describeRange(spec)}; default ${formatValue(spec, spec.default)}`;
  const valueRows = (spec: ValueSpec, kind: string): string[][] => [
    [spec.name, kind, spec.description],
    ["", "", values(spec)],
  ];
  const portRows = (port: PortSpec): string[][] =>
    port.type === "cv" && port.direction === "input"
      ? valueRows(port, port.type)
      : [[port.name, port.type, port.description]];
  const sections = {
    Inputs: inputs.filter(({ param }) => !param).flatMap(portRows),
    Outputs: outputs.flatMap(portRows),
    Parameters: inputs.filter(({ param }) => param).flatMap((param) => valueRows(param, "")),
    Config: config.flatMap((setting) => valueRows(setting, setting.type === "list" ? "list" : "")),
  };
  const filled = Object.entries(sections).filter(([, rows]) => rows.length > 0);
  return [`${type}: ${summary}`, ...filled.map(([title, rows]) => `${title}\n${table(rows, "  ")}`)].join("\n\n");
}

export function modules(type: string | undefined, { json }: { json?: boolean }): void {
  const library = moduleLibrary();
  const one = type === undefined ? undefined : findType(library, type);
  if (json) console.log(JSON.stringify((one ? [one] : library).map(published), null, 2));
  else console.log(one ? describe(one) : listing(library));
}
