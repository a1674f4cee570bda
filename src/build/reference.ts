// The module reference, written from the declarations.
import { byFamily, type Library } from "../rack/library.js";
import type { ModuleSpec, PortSpec, SettingSpec } from "../rack/module-spec.js";
import { describeValues } from "../rack/values.js";

function row(item: PortSpec | SettingSpec, kind: string): string {
  const cells = [`\`${item.name}\``, kind, describeValues(item), item.description];
  return `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
}

function section({ type, summary, inputs, outputs, config }: ModuleSpec): string {
  const rows = [
    ...inputs.filter(({ param }) => !param).map((port) => row(port, `${port.type} in`)),
    ...outputs.map((port) => row(port, `${port.type} out`)),
    ...inputs.filter(({ param }) => param).map((port) => row(port, "parameter")),
    ...config.map((setting) => row(setting, "config")),
  ];
  return [`### ${type}`, "", summary, "", "| Name | Kind | Values | What it does |", "|---|---|---|---|", ...rows].join(
    "\n",
  );
}

export function moduleReference(library: Library): string {
  const families = [...byFamily(library)];
  const link = ({ type }: ModuleSpec): string => `[${type}](#${type.toLowerCase()})`;
  return `${[
    "# Modules",
    "`npm run docs` writes this page from the modules' declarations; `golem modules TYPE` prints the same.\nEvery input and parameter can be set in `params`, and driven by a cable, a routing or a pot.",
    [
      "| Family | Modules |",
      "|---|---|",
      ...families.map(([family, specs]) => `| ${family} | ${specs.map(link).join(", ")} |`),
    ].join("\n"),
    ...families.flatMap(([family, specs]) => [`## ${family}`, ...specs.map(section)]),
  ].join("\n\n")}\n`;
}
