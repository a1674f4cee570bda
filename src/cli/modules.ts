import { moduleLibrary } from "../engine/catalog.js";
import { byFamily, findType, type Library } from "../rack/library.js";
import type { ModuleSpec, PortSpec, SettingSpec } from "../rack/module-spec.js";
import { describeValues } from "../rack/values.js";
import { table } from "./output.js";

/** The shape that `--json` promises. */
function published({ type, family, summary, inputs, outputs, config }: ModuleSpec): object {
  const params = inputs.filter(({ param }) => param);
  return { type, family, summary, ports: [...inputs.filter(({ param }) => !param), ...outputs], params, config };
}

function listing(library: Library): string {
  const rows = [...byFamily(library)].flatMap(([family, specs]) => [
    [family, ""],
    ...specs.map(({ type, summary }) => [`  ${type}`, summary]),
  ]);
  return `${table(rows)}\n\nFor a module's ports and parameters: golem modules TYPE`;
}

function describe({ type, summary, inputs, outputs, config }: ModuleSpec): string {
  const rowsOf = (item: PortSpec | SettingSpec): string[][] => {
    const values = describeValues(item);
    const first = [item.name, "direction" in item && !item.param ? item.type : "", item.description];
    return values ? [first, ["", "", values]] : [first];
  };
  const sections = {
    Inputs: inputs.filter(({ param }) => !param),
    Outputs: outputs,
    Parameters: inputs.filter(({ param }) => param),
    Config: config,
  };
  const filled = Object.entries(sections).filter(([, items]) => items.length > 0);
  const text = filled.map(([title, items]) => `${title}\n${table(items.flatMap(rowsOf), "  ")}`);
  return [`${type}: ${summary}`, ...text].join("\n\n");
}

export function modules(type: string | undefined, { json }: { json?: boolean }): void {
  const library = moduleLibrary();
  const one = type === undefined ? undefined : findType(library, type);
  if (json) console.log(JSON.stringify((one ? [one] : library).map(published), null, 2));
  else console.log(one ? describe(one) : listing(library));
}
