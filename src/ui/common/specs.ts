// Declares what is no module's parameter as if it were one, so that the editors show it alike.
import type { ValueSpec } from "../../rack/module-spec.js";

export function numberSpec(name: string, description: string, rest: Partial<ValueSpec> = {}): ValueSpec {
  return { name, description, min: 0, max: 1, default: 0, unit: "", taper: "linear", ...rest };
}

export function choiceSpec(name: string, description: string, choices: readonly string[]): ValueSpec {
  return numberSpec(name, description, { max: choices.length - 1, stepped: true, choices });
}
